"""The simulation alone, with no exact solution to start from, against values derived here."""

import math
from dataclasses import replace

import pytest

from spicebench.casefile import make_case
from spicebench.errors import NoSteadyState, SimulationError
from spicebench.simulation.engine.calls import run_transient
from spicebench.simulation.engine.ngspice import Aborted
from spicebench.simulation.settings import LADDER
from spicebench.simulation.steady import period, search
from spicebench.topologies.registry import find_topology
from spicebench.waveforms.state import State

VM = 230 * math.sqrt(2)
SINGLE = {"voltage": 230, "frequency": 50}
THREE = {"line_voltage": 400, "frequency": 50}
VD0 = 3 * math.sqrt(2) * 400 / math.pi


def simulate(start=None, **keys):
    case = make_case(keys)
    topology = find_topology(case.topology)
    circuit = topology.circuit(case)
    simulation = search.steady_state(circuit if start is None else replace(circuit, start=start))
    return topology.measure(case, simulation.waves), simulation


def cos(degrees):
    return math.cos(math.radians(degrees))


@pytest.mark.parametrize(
    ("keys", "vdc"),
    [
        ({"topology": "half_wave", "source": SINGLE, "alpha": 70}, VM / (2 * math.pi) * (1 + cos(70))),
        ({"topology": "centre_tap", "source": SINGLE}, 2 * VM / math.pi),
        ({"topology": "bridge", "source": SINGLE, "alpha": 175}, VM / math.pi * (1 + cos(175))),
        ({"topology": "three_pulse", "source": THREE, "alpha": 20}, VD0 / 2 * cos(20)),
        ({"topology": "six_pulse_bridge", "source": THREE, "alpha": 90}, VD0 * (1 + cos(150))),
    ],
)
def test_mean_voltage_on_a_resistor(keys, vdc):
    assert simulate(load={"R": 10}, **keys)[0]["vdc"] == pytest.approx(vdc, rel=2e-4)


@pytest.mark.parametrize(
    ("form", "thyristor_angle"), [("common_cathode", 180), ("common_anode", 180), ("asymmetric", 120)]
)
def test_half_controlled_forms_differ_only_in_who_freewheels(form, thyristor_angle):
    found, _ = simulate(topology="bridge", valves="semi", form=form, source=SINGLE, alpha=60, load={"I": 10})
    assert found["vdc"] == pytest.approx(VM / math.pi * (1 + cos(60)), rel=1e-4)
    assert found["conduction_angle"] == pytest.approx(thyristor_angle, abs=0.01)


def test_a_freewheeling_diode_takes_the_whole_current_from_a_leg():
    found, _ = simulate(
        topology="bridge", valves="semi", freewheel=True, source=SINGLE, alpha=60, load={"I": 9}
    )
    assert found["freewheel_avg"] == pytest.approx(3, rel=1e-4)


@pytest.mark.parametrize("inductance", [0.01, 10, "large"])
@pytest.mark.parametrize("guess", [0, 2000])
def test_a_slow_load_settles_from_any_guess_in_a_few_periods(inductance, guess):
    start = State({"load": guess}, frozenset({"T5", "T6"} if guess else ()))
    keys = {"topology": "six_pulse_bridge", "source": THREE, "alpha": 30, "load": {"R": 1, "L": inductance}}
    found, simulation = simulate(start, **keys)
    assert found["idc"] == pytest.approx(VD0 * cos(30), rel=2e-4)
    assert simulation.periods < 25  # waiting for L/R = 10 s would take thousands


def test_a_guess_that_is_slightly_wrong_is_not_handed_back():
    """With L/R of 500 periods, a current that is 1 % out moves by only 0.002 % in a period."""
    right = 2 * VM / math.pi
    found, _ = simulate(
        State({"load": 1.01 * right}), topology="bridge", source=SINGLE, load={"R": 1, "L": 10}
    )
    assert found["idc"] == pytest.approx(right, rel=2e-4)


def test_overlap_at_constant_current_has_no_spikes():
    found, _ = simulate(
        topology="six_pulse_bridge", source=THREE | {"reactance": 0.5}, alpha=30, load={"I": 100}
    )
    overlap = math.degrees(math.acos(cos(30) - 2 * 0.5 * 100 / (400 * math.sqrt(2)))) - 30
    assert found["vdc"] == pytest.approx(VD0 * cos(30) - 3 * 0.5 * 100 / math.pi, rel=1e-4)
    assert found["overlap"] == pytest.approx(overlap, abs=0.02)
    assert found["piv"] == pytest.approx(400 * math.sqrt(2), rel=1e-3)


def test_a_thyristor_is_turned_off_by_its_current_and_not_by_its_gate():
    """On a pure inductance the current is symmetrical about the voltage's zero."""
    found, _ = simulate(topology="half_wave", source=SINGLE, alpha=100, gate_width=2, load={"L": 0.1})
    assert found["beta"] == pytest.approx(260, abs=0.02)


def test_short_single_pulses_cannot_start_a_six_pulse_bridge():
    found, _ = simulate(topology="six_pulse_bridge", source=THREE, alpha=75, gate_width=10, load={"R": 10})
    assert abs(found["idc"]) < 1e-3


def test_a_current_that_nothing_limits_is_named():
    with pytest.raises(NoSteadyState, match="no steady state"):
        simulate(topology="bridge", source=SINGLE, load={"L": 0.1, "E": 100})


def test_an_aborted_run_is_retried_on_safer_settings(monkeypatch):
    def first_rung_fails(deck, *rest, **limits):
        if f"ron={{{LADDER[0].on}*" in deck:
            raise Aborted("Timestep too small")
        return run_transient(deck, *rest, **limits)

    monkeypatch.setattr(period, "run_transient", first_rung_fails)
    found, simulation = simulate(topology="bridge", source=SINGLE, load={"R": 10})
    assert simulation.settings == LADDER[1]
    assert found["vdc"] == pytest.approx(2 * VM / math.pi, rel=1e-4)


def test_a_run_that_is_cut_short_is_never_measured(monkeypatch):
    monkeypatch.setattr(
        period,
        "run_transient",
        lambda deck, *rest, **_: run_transient(deck.replace("cycles=1 ", "cycles=0.9 "), *rest),
    )
    with pytest.raises(SimulationError, match=r"stopped at 0\.018 s of 0\.02 s"):
        simulate(topology="bridge", source=SINGLE, load={"R": 10})


def test_a_run_past_its_time_limit_is_stopped_and_the_next_one_works():
    deck = "title\nV1 a 0 sin(0 1 50)\nR1 a 0 1\n.tran {step} 1 0 {step}\n.end\n"
    with pytest.raises(Aborted, match="time limit"):
        run_transient(deck.format(step=1e-9), ["a"], 1, time_limit=0.3)
    rows, _ = run_transient(deck.format(step=1e-3), ["a"], 1)
    assert rows[1].max() == pytest.approx(1, abs=0.02)


def test_a_run_that_crawls_is_stopped_by_its_count_of_points_and_the_next_one_is_not():
    deck = "title\nV1 a 0 sin(0 1 50)\nR1 a 0 1\n.tran 1m 1 0 1m\n.end\n"
    with pytest.raises(Aborted, match="too small to finish"):
        run_transient(deck, ["a"], 1, most_points=100)
    assert run_transient(deck, ["a"], 1)[0][0, -1] == pytest.approx(1)


def test_an_impulse_into_a_capacitor_keeps_its_charge():
    _, simulation = simulate(topology="three_pulse", source=THREE, alpha=90, load={"R": 100, "C": 2e-5})
    waves = simulation.waves
    assert waves.weights @ waves["i_out"] == pytest.approx(waves.weights @ waves["i_load"], rel=2e-3)


def test_a_gate_that_rises_as_the_period_starts_leaves_no_spike():
    source, load = {"line_voltage": 220, "frequency": 50}, {"R": 10, "L": 1}
    held = State({"load": 25.686}, frozenset({"T4", "T5"}))
    found, simulation = simulate(held, topology="six_pulse_bridge", source=source, alpha=30, load=load)
    assert found["valve_avg"] == pytest.approx(VD0 * 220 / 400 * cos(30) / 10 / 3, rel=3e-4)
    assert (simulation.settings, simulation.circuit.steps_per_period) == (LADDER[0], 720)
    waves = simulation.waves
    means = [waves.weights @ waves[f"i_t{number}"] for number in range(1, 7)]
    assert means == pytest.approx([found["idc"] / 3] * 6, rel=1e-3)
