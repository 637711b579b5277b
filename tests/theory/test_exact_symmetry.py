"""A solution over one pulse must be the solution over the whole period, and a broken symmetry be noticed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.random_cases import draw
from spicebench.casefile import make_case
from spicebench.checking.columns import topology_of
from spicebench.theory.exact import periodic
from spicebench.theory.exact.circuit import Circuit
from spicebench.theory.exact.symmetry import find_symmetry
from spicebench.theory.network import Branch, Capacitor, CurrentSource, Network, Switch
from spicebench.waveforms.measures import mean, phasors, rms

ONE_PHASE = {"voltage": 230, "frequency": 50, "inductance": 1e-3}
THREE_PHASE = {"line_voltage": 400, "frequency": 50, "inductance": 1e-3}


def network_of(keys):
    case = make_case(keys)
    return topology_of(case).network(case)


def converter(topology, source=THREE_PHASE, **keys):
    return network_of(
        {"topology": topology, "source": source, "alpha": 35, "load": {"R": 5, "L": 0.05}} | keys
    )


def six_pulse(*more, **changes):
    """A bridge, with `more` elements, and `changes` to those named; None removes one."""
    arms = [("a", "p"), ("n", "c"), ("b", "p"), ("n", "a"), ("c", "p"), ("n", "b")]
    elements = [Branch(x, x, "0", R=0.1, L=1e-3, peak=325, phase=-120 * k) for k, x in enumerate("abc")]
    elements += [Switch(f"T{k + 1}", *arm, gate=(65 + 60 * k, 120)) for k, arm in enumerate(arms)]
    elements += [Branch("load", "p", "n", R=5, L=0.05), *more]
    kept = [replace(e, **changes.get(e.name, {})) for e in elements if changes.get(e.name, {}) is not None]
    return Network(50, kept, {"v_out": ("p", "n"), "v_a": ("a", "0")}, {"i_a": {"a": 1.0}})


def harmonic(order, kind, **values):
    """A balanced set of distorting sources on the bridge's lines."""
    return [
        kind(f"h{x}", x, "0", phase=-120 * k * order, harmonic=order, **values) for k, x in enumerate("abc")
    ]


def damper(a, b):
    return Branch(f"R{a}", a, f"{a}_plate", R=2), Capacitor(f"C{a}", f"{a}_plate", b, 2e-4)


def pulses(network):
    return find_symmetry(Circuit(network)).pulses


def over_the_whole_period(network):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(periodic, "find_symmetry", lambda circuit: find_symmetry(circuit).ignored)
        return periodic.exact_solution(network)


def over_one_pulse(network):
    """With no falling back on the whole period, if the circuit has any symmetry."""
    with pytest.MonkeyPatch.context() as patch:
        if pulses(network) > 1:
            patch.delattr(periodic, "_working_state")
        return periodic.exact_solution(network)


def assert_same_solution(network, tolerance=1e-8):
    solutions = over_one_pulse(network), over_the_whole_period(network)
    whole = solutions[1].waves
    scales = {
        kind: max(np.abs(x).max() for name, x in whole.signals.items() if name[0] == kind) for kind in "vi"
    }

    def figures(waves, name):
        x = waves[name]
        harmonics = phasors(waves, [x], network.frequency, [1, 2, 3, 5, 6, 12])[0]
        return [mean(waves, x), rms(waves, x), x[0], x[-1], *harmonics]

    for name in whole.signals:
        found, expected = (figures(solution.waves, name) for solution in solutions)
        assert found == pytest.approx(expected, rel=0, abs=tolerance * scales[name[0]]), name
    found, expected = (solution.start for solution in solutions)
    assert found.conducting == expected.conducting
    assert found.stored == pytest.approx(expected.stored, rel=0, abs=tolerance * max(scales.values()))


@pytest.mark.parametrize("keys", draw(32, seed=3), ids=lambda keys: keys["topology"])
def test_one_pulse_gives_the_whole_period(keys):
    # Over the whole period, a lossless loop's direct current rests on a resistance of only 1e-8.
    assert_same_solution(network_of(keys), 1e-6 if "interphase_inductance" in keys else 1e-8)


@pytest.mark.parametrize(
    ("expected", "network"),
    [
        (1, converter("half_wave", ONE_PHASE)),
        (2, converter("centre_tap", ONE_PHASE)),
        (2, converter("bridge", ONE_PHASE)),
        (3, converter("three_pulse")),
        (3, converter("six_pulse_bridge", valves="semi")),
        (6, converter("six_pulse_bridge", freewheel=True)),
        (6, converter("twelve_pulse", THREE_PHASE | {"transformer": {"ratio": 2, "inductance": 1e-4}})),
        (12, converter("twelve_pulse")),
        (12, converter("twelve_pulse", connection="parallel")),
    ],
)
def test_a_converter_has_its_pulse_number(expected, network):
    assert pulses(network) == expected
    assert_same_solution(network)


UPPER = ("T1", "T3", "T5")
BRIDGES = {
    "whole": (6, six_pulse()),
    "a line written backwards": (6, six_pulse(b={"a": "0", "b": "b", "peak": -325})),
    "star capacitors": (6, six_pulse(*damper("a", "0"), *damper("b", "0"), *damper("c", "0"))),
    "fifth harmonic": (6, six_pulse(*harmonic(5, Branch, R=3, peak=40))),
    "seventh harmonic current": (6, six_pulse(*harmonic(7, CurrentSource, peak=4))),
    "second harmonic": (3, six_pulse(*harmonic(2, Branch, R=3, peak=40))),
    "fourth harmonic current": (3, six_pulse(*harmonic(4, CurrentSource, peak=4))),
    "upper diodes": (3, six_pulse(**{name: {"gate": None} for name in UPPER})),
    "upper drops": (3, six_pulse(**{name: {"drop": 1e-6} for name in UPPER})),
    "a low phase": (2, six_pulse(b={"peak": 324.9999})),
    "a late phase": (2, six_pulse(b={"phase": -120.00001})),
    "a longer line": (2, six_pulse(c={"L": 1.000001e-3})),
    "a lossier line": (2, six_pulse(c={"R": 0.100001})),
    "one capacitor": (2, six_pulse(*damper("a", "b"))),
    "equal resistors, joined unequally": (
        2,
        six_pulse(Branch("x", "a", "b", R=9), Branch("y", "a", "b", R=9), Branch("z", "b", "c", R=9)),
    ),
    "an offset in one phase": (1, six_pulse(a={"E": 1e-5})),
    "an open valve": (1, six_pulse(T3=None)),
    "one diode": (1, six_pulse(T3={"gate": None})),
    "a late gate": (1, six_pulse(T3={"gate": (185.00001, 120)})),
    "a short gate": (1, six_pulse(T3={"gate": (185, 119)})),
    "a resistive valve": (1, six_pulse(T3={"R": 1e-6})),
    "a resistor across a valve": (1, six_pulse(Branch("snubber", "a", "p", R=100))),
}


@pytest.mark.parametrize(("expected", "network"), BRIDGES.values(), ids=BRIDGES)
def test_a_bridge_has_only_the_symmetry_that_is_left(expected, network):
    assert pulses(network) == expected
    assert_same_solution(network)


def test_a_symmetric_circuit_may_settle_with_no_symmetry():
    """Fired too late to commutate, one thyristor of a centre-tap holds the current for good."""
    network = Network(50, currents={"i_load": {"load": 1.0}}, guess={"load": 100})
    for k, node in enumerate("ab"):
        network.add(Branch(node, node, "n", L=5e-3, peak=100, phase=180 * k))
        network.add(Switch(f"T{node}", node, "p", gate=(170 + 180 * k, 10)))
    network.add(Branch("load", "p", "n", R=1, L=0.1, E=-120))
    waves = periodic.exact_solution(network).waves
    assert pulses(network) == 2
    assert mean(waves, waves["i_load"]) == pytest.approx(120 / 1)  # the supply's mean is nothing
    assert max(waves["i_ta"].min(), waves["i_tb"].min()) > 100


def test_bridges_in_parallel_share_equally_with_no_resistance():
    source = {"line_voltage": 400, "frequency": 50}
    network = converter("twelve_pulse", source, connection="parallel", interphase_inductance=0.1)
    waves = periodic.exact_solution(network).waves
    assert mean(waves, waves["i_t1"]) == pytest.approx(mean(waves, waves["i_out"]) / 6, rel=1e-10)


@pytest.mark.parametrize("alpha", [30, 30.00001, 35, 29.5])
def test_the_record_runs_from_zero_wherever_that_falls_in_a_pulse(alpha):
    """At alpha = 30° a valve fires at t = 0. Times repeat only at the twelve events."""
    waves = periodic.exact_solution(converter("six_pulse_bridge", alpha=alpha)).waves
    steps = 360 * 50 * np.diff(waves.time)
    assert (waves.time[0], waves.time[-1]) == (0, 1 / 50)
    assert 0 <= steps.min() <= steps.max() <= 0.5
    assert np.count_nonzero(steps == 0) == (11 if alpha == 30 else 12)
    assert waves["v_supply_a"] == pytest.approx(
        400 * math.sqrt(2 / 3) * np.sin(2 * math.pi * 50 * waves.time), abs=1e-7
    )
