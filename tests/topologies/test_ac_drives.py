"""The synchronous drive and the slip-power cascade, against values derived here."""

import math

import pytest

import spicebench
from spicebench import bundled
from spicebench.casefile import find_case_files, make_case
from spicebench.checking.columns import exact_column, textbook_methods, topology_of
from spicebench.checking.roots import Curve
from spicebench.checking.unknown import Unknown
from spicebench.errors import InputError

SOURCE = {"line_voltage": 400, "frequency": 50}
MACHINE = {"line_voltage": 400, "frequency": 50, "reactance": 0.4, "speed": "1200 rpm"}
ROTOR = {"rotor_voltage": 280, "reactance": 0.5}
K = 3 * math.sqrt(2) / math.pi


def drive(**keys):
    usual = {"source": SOURCE, "alpha": 45, "alpha2": 140, "link": {"R": 0.2}, "machine": MACHINE}
    return make_case({"topology": "synchronous_drive", **usual, **keys})


def cascade(**keys):
    return make_case({"topology": "slip_power_cascade", "source": SOURCE, "link": {"R": 0.2}, **keys})


@pytest.mark.parametrize("path", find_case_files([bundled.CASES / "ac_drives"]), ids=lambda path: path.stem)
def test_bundled_claims_agree_and_every_formula_holds(path):
    result = spicebench.check(spicebench.load_case(path))
    assert result.claims
    assert (result.status, result.messages) == ("pass", ())


@pytest.mark.parametrize("slip", [0.38, 0.45])
def test_the_cascade_gives_the_torque_of_the_usual_formula(slip):
    current = K * (280 * slip + 400 * math.cos(math.radians(105))) / (0.2 + 3 * slip * 0.5 / math.pi)
    torque = (K * 280 - 3 * 0.5 / math.pi * current) * current / (50 * math.pi)
    case = cascade(alpha=105, machine={**ROTOR, "slip": slip})
    for values in (textbook_methods(case)[0].values, exact_column(case).values):
        assert values["torque"] == pytest.approx(torque, rel=1e-5)
        assert values["p_mech"] == pytest.approx((1 - slip) * values["p_airgap"])


def test_the_formulas_stop_where_the_rotors_commutations_run_together():
    # The overlap reaches 60° at √2 E / (4 X) = 198 A, whatever the slip.
    case = cascade(alpha=92, machine={**ROTOR, "slip": 0.4})
    assert "idc" not in textbook_methods(case)[0].values
    assert exact_column(case).values["idc"] > 198


def test_a_torque_is_found_before_pull_out_and_not_beyond_it():
    # Torque is a parabola in alpha that ends where the current does, at 102°: between two points of the grid.
    def torque(alpha):
        return (102 - alpha) * (alpha - 80) if alpha < 102 else None

    case = cascade(machine={**ROTOR, "slip": 0.3}, solve={"for": "alpha", "target": {"torque": 21}})
    unknown = Unknown(case)
    search = Curve(torque, 21, 1e-8).search(unknown.grid, unknown.hint)
    assert search.root_near(unknown.hint) == pytest.approx(101)


def test_a_margin_too_small_for_the_overlap_is_named():
    result = spicebench.check(drive(alpha=30, alpha2=165))
    assert any("Commutation fails in bridge 2" in message for message in result.messages), result.messages


def test_bridges_that_drive_no_current_are_not_simulated():
    result = spicebench.check(drive(alpha=70, claims={"idc": "0 A"}))
    assert result.claims[0].verdict == "unverified"
    assert "no steady current" in result.messages[0]


def test_the_power_balance_fails_for_another_link():
    case = drive()
    waves, balance = exact_column(case).waves, topology_of(case).power_balance
    supplied, taken, _ = balance(case, waves)
    assert supplied == pytest.approx(taken, rel=1e-6)
    supplied, taken, scale = balance(case.with_values({"link.R": 0.3}), waves)
    assert taken - supplied > 0.01 * scale


def test_a_timed_run_is_refused_if_its_link_ripples():
    result = spicebench.check(drive(link={"R": 2, "L": "5 mH"}, duration=0.08))
    assert result.status == "error"
    assert "Raise link.L" in result.messages[0]


def test_a_current_loop_sets_the_torque():
    loop = {
        "source": "bundled:current_loop.c",
        "sample_time": 2e-4,
        "inputs": ["i_load"],
        "outputs": ["alpha"],
    }
    loop["parameters"] = {"reference": 50, "kp": 20, "ki": 700}
    result = spicebench.check(drive(alpha=None, link={"R": 1, "L": 0.15}, controller=loop, duration=0.3))
    assert result.status == "pass", result.messages
    power = 0.8 * (K * 400 * math.cos(math.radians(40)) + 3 * 0.4 / math.pi * 50) * 50
    assert result.quantities["torque"].simulated == pytest.approx(power / (40 * math.pi), rel=3e-3)


def test_a_current_loop_sets_the_cascades_torque():
    """At a slip of 0.3 only the rotor's ripple is slower than it is simulated, and it is the lesser."""
    loop = {"source": "bundled:current_loop.c", "sample_time": 2e-4, "inputs": "i_load", "outputs": "alpha"}
    loop["parameters"] = {"reference": 80, "kp": 20, "ki": 700}
    keys = {"link": {"R": 0.2, "L": 0.12}, "machine": {**ROTOR, "slip": 0.3}, "duration": 0.3}
    result = spicebench.check(cascade(controller=loop, **keys))
    assert result.status == "pass", result.messages
    torque = (K * 280 - 3 * 0.5 / math.pi * 80) * 80 / (50 * math.pi)
    assert result.quantities["torque"].simulated == pytest.approx(torque, rel=3e-3)


@pytest.mark.parametrize(
    ("make", "keys", "words"),
    [
        (drive, {"link": {"R": 1, "L": "50 mH"}}, "must be `large`"),
        (drive, {"machine": {**MACHINE, "poles": 3}}, "is odd"),
        (drive, {"source": {"voltage": 400, "frequency": 50}}, "ambiguous"),
        (cascade, {"alpha": 110, "machine": ROTOR}, "or the slip"),
        (cascade, {"alpha": 110, "machine": {**ROTOR, "slip": 0.3, "speed": 100}}, "says the same"),
    ],
)
def test_a_contradiction_is_refused(make, keys, words):
    with pytest.raises(InputError, match=words):
        make(**keys)
