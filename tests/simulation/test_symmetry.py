from dataclasses import replace

import numpy as np
import pytest

import spicebench
from spicebench.casefile import make_case
from spicebench.checking.columns import circuit_of, exact_column, simulated_column
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.settings import LADDER, ONE_PULSE
from spicebench.simulation.steady.search import steady_state
from spicebench.topologies.registry import find_topology

ONE = {"voltage": 230, "frequency": 50, "inductance": 1e-3}
THREE = {"line_voltage": 400, "frequency": 50, "inductance": 1e-3}
FILTER = {"L": 2e-3, "R": 0.2, "C": 5e-5, "h5": {"C": 5e-5, "Q": 10}}
TRANSFORMER = {"ratio": 2, "reactance": 0.1}


def converter(topology, source, **keys):
    return {"topology": topology, "source": source, "alpha": 40, "load": {"R": 10, "L": 0.1}} | keys


CIRCUITS = [
    (1, converter("half_wave", ONE)),
    (2, converter("centre_tap", ONE)),
    (2, converter("centre_tap", ONE | {"transformer": TRANSFORMER})),
    (2, converter("bridge", ONE, freewheel=True)),
    (2, converter("bridge", ONE, valves="semi", form="asymmetric")),
    (2, converter("bridge", ONE | {"filter": FILTER})),
    (1, converter("bridge", ONE, replace={"T3": "diode"})),
    (3, converter("three_pulse", THREE)),
    (3, converter("zigzag", THREE)),
    (6, converter("six_pulse_bridge", THREE)),
    (6, converter("six_pulse_bridge", THREE | {"filter": FILTER, "transformer": TRANSFORMER})),
    (3, converter("six_pulse_bridge", THREE, valves="semi")),
    (1, converter("six_pulse_bridge", THREE, replace={"T4": "open"})),
    (2, converter("six_pulse_bridge", THREE, replace={"T1": "open", "T4": "open"})),
    (6, converter("six_pulse_midpoint", THREE)),
    (6, converter("twelve_pulse", THREE)),
    (6, converter("twelve_pulse", THREE, connection="parallel")),
]


def assert_one_pulse_gives_every_signal(case, pulses):
    exact = exact_column(case)
    pulse, whole = (simulated_column(case, exact, False, each).simulation for each in (ONE_PULSE, LADDER))
    assert (pulse.pulses, whole.pulses) == (pulses, 1)
    times = np.arange(1, 997) * whole.waves.span / 997  # a prime, so none falls on an edge
    for name, x in whole.waves.signals.items():
        gap = np.interp(times, pulse.waves.time, pulse.waves[name]) - np.interp(times, whole.waves.time, x)
        scale = whole.circuit.voltage if name.startswith("v") else whole.circuit.current
        assert np.abs(gap).mean() < 1e-3 * scale, name


@pytest.mark.parametrize(("pulses", "keys"), CIRCUITS)
def test_one_pulse_gives_every_signal_of_the_whole_period(pulses, keys):
    assert_one_pulse_gives_every_signal(make_case(keys), pulses)


@pytest.mark.parametrize(
    ("topology", "pulses"),
    [
        ("hvdc_link", 6),
        ("dual_converter", 6),
        ("series_converter", 2),
        ("synchronous_drive", 6),
        ("slip_power_cascade", 6),
        ("injection_rectifier", 1),
    ],
)
def test_so_it_does_in_the_examples_of_other_topologies(tmp_path, topology, pulses):
    (path := tmp_path / "example.yaml").write_text(find_topology(topology).example)
    assert_one_pulse_gives_every_signal(spicebench.load_case(path), pulses)


def test_a_wrong_first_guess_is_corrected_over_one_pulse():
    """Ripple-free: (3√2/π) 400 cos 40° V across 10 Ω and the overlap's 3ωL/π = 0.3 Ω."""
    circuit = circuit_of(make_case(converter("six_pulse_bridge", THREE, load={"R": 10, "L": 100})))
    halved = replace(circuit.start, stored={name: x / 2 for name, x in circuit.start.stored.items()})
    simulation = steady_state(replace(circuit, start=halved), ONE_PULSE)
    assert simulation.pulses == 6
    assert simulation.waves.weights @ simulation.waves["i_load"] == pytest.approx(40.1757, rel=2e-4)


def test_an_exported_deck_runs_whole_periods():
    circuit = circuit_of(make_case(converter("six_pulse_bridge", THREE)))
    assert ".param cycles=3 " in render(circuit, ONE_PULSE[0], cycles=3, stand_alone=True).text
