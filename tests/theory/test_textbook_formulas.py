"""The textbook formulas against values derived without them: by quadrature, time stepping or by hand."""

import math
import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from spicebench.case.quantities import RECTIFIER_QUANTITIES
from spicebench.casefile import make_case
from spicebench.theory.textbook.converter import Converter
from spicebench.theory.textbook.methods import usual_methods
from spicebench.topologies.registry import find_topology

VM = 100.0
THETA = (np.arange(72_000) + 0.5) * 2 * np.pi / 72_000


def case_of(topology, load, source=(), **keys):
    voltage = "phase_voltage" if "pulse" in topology else "voltage"
    supply = {voltage: VM / math.sqrt(2), "frequency": 50, **dict(source)}
    return make_case({"topology": topology, "source": supply, "load": load, **keys})


def sheets(topology, load, source=(), **keys):
    return find_topology(topology).textbook(case_of(topology, load, source, **keys))


def methods(*arguments, **keys):
    return {sheet.method: sheet for sheet in sheets(*arguments, **keys)}


def harmonic(x, n):
    return 2 * abs(np.mean(x * np.exp(1j * n * THETA)))


def rms(x):
    return math.sqrt(np.mean(x**2))


def switched(phases, alpha, sign=1):
    """Which phase a group of valves joins to its rail: the highest, or the lowest, alpha ago."""
    shifts = 2 * np.pi * np.arange(phases)[:, None] / phases
    return (sign * np.sin(THETA - math.radians(alpha) - shifts)).argmax(axis=0)


def drawn_by_hand(topology, valves, alpha, freewheel):
    """The output voltage, and the first line's current for 1 A, from the valves' switching pattern."""
    phases = 3 if "pulse" in topology else 2
    upper, lower = switched(phases, alpha), switched(phases, 0 if valves == "semi" else alpha, -1)
    high, low = (VM * np.sin(THETA - 2 * np.pi * k / phases) for k in (upper, lower))
    v, i = {
        "centre_tap": (high, 1.0 - 2 * upper),
        "three_pulse": (high, 1.0 * (upper == 0)),
        "bridge": ((high - low) / 2, 1.0 * (upper == 0) - (lower == 0)),
        "six_pulse_bridge": (high - low, 1.0 * (upper == 0) - (lower == 0)),
    }[topology]
    return (np.maximum(v, 0), i * (v > 0)) if freewheel else (v, i)


@pytest.mark.parametrize("alpha", [0, 25, 75, 110])
@pytest.mark.parametrize(
    ("topology", "valves", "freewheel"),
    [
        *((name, "thyristor", diode) for name in ("centre_tap", "bridge") for diode in (False, True)),
        *(
            (name, "thyristor", diode)
            for name in ("three_pulse", "six_pulse_bridge")
            for diode in (False, True)
        ),
        ("bridge", "semi", False),
        ("six_pulse_bridge", "semi", False),
    ],
)
def test_ripple_free_figures_match_quadrature_of_the_switching_pattern(topology, valves, freewheel, alpha):
    (sheet,) = sheets(topology, {"I": 1}, valves=valves, alpha=alpha, freewheel=freewheel)
    v, i = drawn_by_hand(topology, valves, alpha, freewheel)
    phases = 3 if "pulse" in topology else 1
    expected = {
        "vdc": v.mean(),
        "vrms": rms(v),
        "vripple_pp": np.ptp(v),
        "is_rms": rms(i),
        "thd": math.sqrt(2 * (rms(i) / harmonic(i, 1)) ** 2 - 1),
        "pf": np.mean(np.sin(THETA) * i) * math.sqrt(2) / rms(i),
        "q": -phases * VM * np.mean(np.cos(THETA) * i),
        **{f"v_h{n}": harmonic(v, n) for n in range(1, 14)},
        **{f"is_h{n}": harmonic(i, n) for n in range(1, 14)},
    }
    assert {name: sheet[name] for name in expected} == pytest.approx(expected, rel=5e-4, abs=1e-5)


@pytest.mark.parametrize(
    ("alpha", "R", "L", "E"),
    [(60, 10, 0.02, 0), (100, 1, 1e-5, 0), (10, 2, 0.002, 70), (130, 0.5, 0.004, -30), (70, 0, 0.01, 50)],
)
def test_extinction_angle_matches_time_stepping(alpha, R, L, E):
    start = max(math.radians(alpha), math.asin(E / VM))

    def ends(theta, y):
        return y[0] if theta > start + 0.01 else 1.0

    def slopes(theta, y):
        return [(VM * math.sin(theta) - E - R * y[0]) / (100 * math.pi * L), y[0], y[0] ** 2]

    ends.terminal = True
    run = solve_ivp(slopes, (start, 7), [0, 0, 0], "LSODA", events=ends, rtol=1e-9, atol=1e-11, max_step=0.05)
    sheet = methods("bridge", {"R": R, "L": L, "E": E}, alpha=alpha)["extinction angle"]
    stepped = run.t[-1], run.y[1, -1] / math.pi, math.sqrt(run.y[2, -1] / math.pi)
    assert (sheet["beta"], sheet["idc"], sheet["irms"]) == pytest.approx(stepped, rel=1e-6)


@pytest.mark.parametrize(
    ("topology", "commutating_peak", "loop", "volts_per_ohm"),
    [
        ("centre_tap", 2 * VM, 2, 1 / math.pi),
        ("bridge", VM, 2, 2 / math.pi),
        ("three_pulse", math.sqrt(3) * VM, 2, 3 / (2 * math.pi)),
        ("six_pulse_bridge", math.sqrt(3) * VM, 2, 3 / math.pi),
    ],
)
def test_overlap_of_each_converter(topology, commutating_peak, loop, volts_per_ohm):
    stiff = sheets(topology, {"I": 10}, alpha=140)[0]
    sheet = sheets(topology, {"I": 10}, {"reactance": 0.5}, alpha=140)[0]
    end = math.degrees(math.acos(math.cos(math.radians(140)) - loop * 0.5 * 10 / commutating_peak))
    assert sheet.reported("overlap") == pytest.approx(end - 140)
    assert sheet.reported("gamma") == pytest.approx(180 - end)
    assert stiff["vdc"] - sheet["vdc"] == pytest.approx(volts_per_ohm * 0.5 * 10)
    assert sheet["dpf"] == pytest.approx(sheet["vdc"] / sheet["Vd0"])


def test_capacitor_variants_are_those_of_the_books():
    found = methods("bridge", {"R": 100, "C": "1 mF"})
    fRC = 5
    assert found["small ripple"]["vripple_pp"] == pytest.approx(VM / (2 * fRC))
    assert found["small ripple, taken as a sine wave"]["rf"] == pytest.approx(1 / (2**0.5 * (4 * fRC - 1)))
    assert found["small ripple, discharged by the mean current"]["rf"] == pytest.approx(
        1 / (4 * 3**0.5 * fRC)
    )
    assert found["charging angles"]["beta"] == pytest.approx(math.pi - math.atan(2 * math.pi * fRC))


def test_choke_input_ripple_factor_does_not_depend_on_the_load():
    for R in (20, 200):
        ripple = sheets("bridge", {"R": R, "L": 1, "C": "1 mF"})[0]["vload_rf"]
        assert ripple == pytest.approx(math.sqrt(2) / (12 * (100 * math.pi) ** 2 * 1e-3))


@pytest.mark.parametrize(
    ("topology", "L"), [("half_wave", 0.05), ("bridge", 5e-3), ("six_pulse_bridge", 1e-4)]
)
def test_the_trial_voltage_draws_the_load_current(topology, L):
    sheet = methods(topology, {"R": 50, "L": L, "C": 0.1})["constant output voltage, found by trial"]
    assert sheet["I_mean"] == pytest.approx(sheet["vload"] / 50, rel=1e-6)


@pytest.mark.parametrize(
    ("load", "alpha", "first"),
    [
        ({"R": 10}, 60, "resistive load"),
        ({"R": 10, "L": "large"}, 60, "ripple-free current"),
        ({"R": 10, "L": 0.02}, 60, "extinction angle"),
        ({"R": 10, "L": 0.2}, 60, "Fourier series in continuous conduction"),
        ({"R": 0.1, "L": 0.001, "E": 50}, 30, "Fourier series in continuous conduction"),
        ({"R": 0.1, "L": 0.001, "E": 50}, 80, "extinction angle"),
    ],
)
def test_the_most_usual_method_leads(load, alpha, first):
    assert sheets("bridge", load, alpha=alpha)[0].method == first


def test_a_current_that_freewheels_past_the_voltage_zero_ends_the_reverse_bias_there():
    sheet = methods("half_wave", {"R": 1.467, "L": 0.0764, "E": 23.8}, valves="semi", alpha=60)[
        "extinction angle"
    ]
    assert sheet["beta"] > 2 * math.pi
    assert sheet["t_off"] == pytest.approx(0.01)


def test_no_formula_for_a_circuit_that_it_does_not_describe():
    assert sheets("six_pulse_bridge", {"R": 5, "L": "large"}, alpha=45, replace={"T3": "open"}) == []
    assert sheets("bridge", {"R": 5, "C": 1e-3}, alpha=45) == []
    assert sheets("half_wave", {"I": 5}, alpha=45) == []
    assert sheets("bridge", {"R": 5}, alpha=45, gate_width=350) == []
    assert list(methods("bridge", {"R": 5}, alpha=45, gate_width=10)) == ["resistive load"]


def test_every_quantity_has_a_formula():
    found = [
        *sheets("bridge", {"R": 1, "L": 0.1, "E": -80}, {"inductance": 1e-4}, alpha=120),
        *sheets("half_wave", {"R": 5, "L": 0.01, "E": 20}, alpha=60, freewheel=True),
        *sheets("bridge", {"R": 5, "L": 0.1, "C": 1e-3}, claims={"is_peak": 1}),
        *sheets("bridge", {"R": 1, "L": 0.1, "motor": {"constant": 1, "speed": 20}}),
    ]
    names = {name for sheet in found for name in sheet.lines}
    assert {name.replace("_hN", "_h2") for name in RECTIFIER_QUANTITIES} <= names


def test_a_high_harmonic_that_is_claimed_is_worked_out():
    sheet = sheets("half_wave", {"R": 1}, claims={"v_h200": 1})[0]
    assert sheet["v_h200"] == pytest.approx(2 * VM / (math.pi * (200**2 - 1)), rel=1e-6)


def test_a_new_converter_needs_only_its_description():
    midpoint = Converter(
        line=(1, 0, 0, -1, 0, 0), piv="2*Vm", phases=3, winding=(1, 0, 0, 0, 0, 0), windings=6
    )
    (sheet,) = usual_methods(case_of("three_pulse", {"I": 6}), midpoint)
    assert sheet["vdc"] == pytest.approx(3 * VM / math.pi)
    assert sheet["valve_rms"] == pytest.approx(math.sqrt(6))
    assert sheet["tuf"] == pytest.approx(math.sqrt(3) / math.pi)


def test_sheets_can_pass_between_processes():
    sheet = sheets("bridge", {"R": 10, "L": 0.02}, alpha=60)[0]
    copy = pickle.loads(pickle.dumps(sheet))
    copy.let("check", "i(beta)")
    assert copy["check"] == pytest.approx(0, abs=1e-9)
