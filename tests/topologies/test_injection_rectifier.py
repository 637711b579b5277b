"""The injection rectifier, through ngspice, against line currents built here from their definition."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spicebench
from spicebench import bundled
from spicebench.casefile import make_case, revalidated
from spicebench.checking.columns import exact_column
from spicebench.errors import InputError
from spicebench.simulation.steady.search import steady_state
from spicebench.theory.textbook.injection import Injected, injection_sheet, limit, optimum
from spicebench.topologies.converters.injection_rectifier import TOPOLOGY
from spicebench.waveforms.measures import mean

FOLDER = bundled.CASES / "injection"
BASE = {
    "topology": "injection_rectifier",
    "source": {"line_voltage": 400, "frequency": 50},
    "load": {"I": 10},
}
THETA = (np.arange(7200) + 0.5) * 2 * math.pi / 7200


def case(**keys):
    return make_case(BASE | keys)


@cache
def checked(stem):
    return spicebench.check(spicebench.load_case(FOLDER / f"{stem}.yaml"))


def line_current(k, g):
    """For a load current of 1: a phase feeds the rail while it is highest or lowest, less a third."""
    phases = np.cos([THETA, THETA - 2 * math.pi / 3, THETA + 2 * math.pi / 3])
    injected = k * np.cos(3 * THETA)
    bridge = 1 - g * np.abs(injected)
    upper, lower = phases.argmax(axis=0) == 0, phases.argmin(axis=0) == 0
    return upper * (bridge + injected / 2) - lower * (bridge - injected / 2) - injected / 3


def harmonic(i, order):
    return abs(2 * np.mean(i * np.exp(1j * order * THETA)))


def distortion(k, g):
    i = line_current(k, g)
    return math.sqrt(2 * np.mean(i**2) / harmonic(i, 1) ** 2 - 1)


@pytest.mark.parametrize("stem", sorted(path.stem for path in FOLDER.glob("*.yaml")))
def test_each_bundled_claim_earns_its_verdict(stem):
    result = checked(stem)
    assert result.claims
    assert result.status == "pass", (result.messages, [j.explanation for j in result.claims if not j.holds])
    assert not result.messages


@pytest.mark.parametrize(
    ("stem", "k", "g"),
    [
        ("injection-optimal", 30 / (7 * math.pi), 0.1),
        ("injection-limit", 5 / 3, 0.1),
        ("injection-limit-no-emulator", 2, 0),
    ],
)
def test_ideal_circuits_have_the_derived_distortion_in_every_column(stem, k, g):
    thd, fundamental = (checked(stem).quantities[name] for name in ("thd", "is_h1"))
    assert [thd.simulated, thd.exact, thd.textbook] == pytest.approx([distortion(k, g)] * 3, abs=1e-4)
    assert fundamental.simulated == pytest.approx(10 * harmonic(line_current(k, g), 1), rel=1e-3)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(share=st.floats(0.01, 1), n=st.floats(5, 40), emulator=st.sampled_from(["none", "passive"]))
def test_the_sheet_describes_the_waveform(share, n, emulator):
    g = 1 / n if emulator == "passive" else 0
    k = share * limit(g)
    sheet = injection_sheet(Injected(325, 1, emulator, n, k))
    assert sheet["thd"] == pytest.approx(distortion(k, g), abs=1e-5)
    for order in (1, 5, 7, 11, 13):
        assert sheet[f"is_h{order}"] == pytest.approx(harmonic(line_current(k, g), order), abs=1e-5)
    assert distortion(optimum(g), g) <= distortion(k, g) + 1e-6


def test_the_optima_are_the_published_ones():
    assert (optimum(0), optimum(0.1)) == pytest.approx((1.5, 30 / (7 * math.pi)))


def test_k_can_be_swept_and_solved_for_where_the_case_says_optimal():
    optimal = case(injection={"k": "optimal"})
    assert optimal.parameter_path("k") == "injection.k"
    assert exact_column(revalidated(optimal, {"k": 1.0})).values["thd"] == pytest.approx(
        distortion(1, 0.1), rel=1e-4
    )
    solve = {"for": "k", "target": {"inject_h3": "12 A"}}
    result = spicebench.check(case(injection={"k": "optimal"}, solve=solve))
    assert result.quantities["k"].simulated == pytest.approx(1.2, rel=1e-3)


def test_a_resistor_sets_the_current_without_an_emulator():
    result = spicebench.check(case(emulator="none", injection={"L": "30 mH", "R": 6}))
    third = 3 * math.sqrt(3) / (8 * math.pi) * 400 * math.sqrt(2 / 3)
    assert result.quantities["inject_h3"].simulated == pytest.approx(third / 6, rel=1e-3)
    assert result.quantities["p_inject"].simulated == pytest.approx(third**2 / 12, rel=2e-3)


def test_a_selective_branch_tends_to_the_limit_of_discontinuous_conduction():
    result = spicebench.check(case(injection={"L": "300 mH", "R": 0.1}, turns_ratio=10.5))
    assert (result.status, result.conduction) == ("pass", "discontinuous"), result.messages
    assert result.quantities["thd"].simulated == pytest.approx(distortion(21 / 12.5, 1 / 10.5), abs=2e-3)


def test_the_active_emulator_recovers_from_a_load_step():
    result = checked("injection-active")
    waves, figures = result.waveforms, result.quantities
    bridge = mean(waves, waves["i_link"])
    assert figures["inject_rms"].simulated == pytest.approx(math.pi / math.sqrt(8) * bridge, rel=0.01)
    assert figures["is1_rms"].simulated == pytest.approx(figures["is1_rms"].textbook, rel=0.02)
    assert figures["thd"].textbook == pytest.approx(distortion(math.pi / 2, 0), abs=1e-5)
    assert figures["p_recovered"].simulated > 0.9 * figures["p_inject"].simulated


def test_halving_the_step_moves_no_claim_by_a_fifth_of_its_tolerance():
    active = checked("injection-active")
    finer = spicebench.check(active.case.with_values({"controller.max_step": 0.02 / 1440}))
    for name, tolerance in (("inject_rms", 0.02), ("is1_rms", 0.02), ("thd", 0.005)):
        before = active.quantities[name].simulated
        assert finer.quantities[name].simulated == pytest.approx(before, rel=tolerance / 5)
    for stem in ("injection-optimal", "injection-tuned"):
        result = checked(stem)
        exact = exact_column(result.case)
        circuit = TOPOLOGY.circuit(result.case, exact.waves)
        circuit = replace(circuit, steps_per_period=2 * circuit.steps_per_period, start=exact.solution.start)
        halved = TOPOLOGY.measure(result.case, steady_state(circuit).waves)
        for name in result.case.claims:
            assert halved[name] == pytest.approx(result.quantities[name].simulated, rel=1e-3)


def test_an_unsettled_run_is_unverified():
    result = spicebench.check(case(emulator="active", duration="60 ms", claims={"vdc": "540 V"}))
    assert (result.status, result.claims[0].verdict) == ("error", "unverified")
    assert "not settled" in result.messages[0]


def test_the_power_balance_fails_for_another_resistance():
    result = checked("injection-tuned")
    for R, balances in ((0.45, True), (0.9, False)):
        other = result.case.with_values({"injection.R": R})
        supplied, used, scale = TOPOLOGY.power_balance(other, result.waveforms)
        assert (abs(supplied - used) < 0.005 * scale) == balances


def test_a_number_for_the_bridge_without_its_emulator_is_named():
    result = spicebench.check(case(injection={"k": 1.5}, claims={"thd": "5.125 %"}))
    assert result.claims[0].verdict == "wrong"
    assert "without the emulator" in result.claims[0].explanation


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"injection": {"k": 1.8}}, "is over 1.667"),
        ({"injection": {"k": 1, "L": 0.03}}, "Keep k, or L and C"),
        ({"injection": {"R": 1}}, "belongs to a tuned branch"),
        ({"emulator": "none", "turns_ratio": 10}, "belongs to an emulator"),
        ({"emulator": "active", "injection": {"k": 1}}, "needs a tuned branch"),
        ({"buck": {"L": 1}}, "emulator: active"),
        ({"load": {"R": 10, "E": 600}}, "must draw a current"),
        ({"source": {"voltage": 400}}, "ambiguous"),
        ({"source": {"line_voltage": 400}, "injection": {"L": 0.03}}, "frequency is missing"),
        (
            {"source": {"line_voltage": 400, "transformer": {"ratio": 2}}},
            "not available on injection_rectifier",
        ),
        ({"valve": {"turn_off_time": 1e-4}}, "is for thyristors"),
    ],
)
def test_a_case_that_cannot_be_built_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        case(**keys)


@pytest.mark.parametrize(("emulator", "drawn"), [("none", False), ("passive", True), ("active", True)])
def test_the_diagram_shows_the_emulator(emulator, drawn):
    assert any("DR1" in box[0] for box in TOPOLOGY.diagram(case(emulator=emulator)).boxes) == drawn
