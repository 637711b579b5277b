"""A textbook value may differ from the exact one only where an assumption is reported as broken."""

import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spicebench.casefile import make_case
from spicebench.checking.columns import exact_column, textbook_methods, topology_of
from spicebench.theory.sheet import Assumption
from spicebench.theory.textbook import assumptions as book
from spicebench.topologies.families.rectifier import assumptions
from spicebench.topologies.families.rectifier.assumptions import Observed, breach
from spicebench.topologies.families.supplied.textbook import FRONT_ASSUMPTIONS

TOPOLOGIES = ["half_wave", "centre_tap", "bridge", "three_pulse", "six_pulse_bridge"]


def case_of(topology, load, source=(), **keys):
    voltage = "phase_voltage" if "pulse" in topology else "voltage"
    supply = {voltage: 230, "frequency": 50, **dict(source)}
    return make_case({"topology": topology, "source": supply, "load": load, **keys})


def random_case(seed):
    draw = random.Random(seed)
    topology, valves = TOPOLOGIES[seed % 5], draw.choice(["diode", "thyristor", "thyristor", "semi"])
    L, E, C = 10 ** draw.uniform(-3, 0), draw.uniform(0, 250), 10 ** draw.uniform(-4, -2)
    loads = [{}, {"E": E}, {"L": L}, {"L": L, "E": E}, {"L": "large"}, {"L": L, "C": C}]
    load = {"R": 10, **draw.choice([*loads, {"C": C}] if valves == "diode" else loads)}
    keys = {"valves": valves, "freewheel": valves != "diode" and draw.random() < 0.3}
    if valves != "diode":
        keys["alpha"] = draw.uniform(5, 115)
    if valves == "semi" and topology == "bridge":
        keys["form"] = draw.choice(["common_cathode", "common_anode", "asymmetric"])
    source = {"inductance": 1e-3} if load.get("L") == "large" and draw.random() < 0.5 else {}
    return case_of(topology, load, source, **keys)


@pytest.mark.parametrize("seed", range(80))
def test_values_are_exact_where_their_assumptions_hold(seed):
    case = random_case(seed)
    exact, topology = exact_column(case), topology_of(case)
    seen = Observed(case, topology.converter(case), exact.waves, exact.values)
    scale, breaches = topology.full_scale(case, exact.values), {}
    for method in textbook_methods(case):
        for name in method.values.keys() & exact.values.keys():
            for assumption in set(method.assumptions[name]) - breaches.keys():
                breaches[assumption] = breach(seen, assumption)
            if not any(breaches[assumption] for assumption in method.assumptions[name]):
                # An assumption counts as holding to within 0.2 %. A square doubles that, and a zero feels it.
                floor = (
                    0.1
                    if case.quantity(name).unit == "deg"
                    else (5e-4 if method.assumptions[name] else 1e-5) * scale(name)
                )
                close = pytest.approx(exact.values[name], rel=4e-3, abs=floor)
                assert method.values[name] == close, (method.sheet.method, name)


@pytest.mark.parametrize(
    ("assumption", "load", "source", "keys", "words"),
    [
        # tan(phi) = 0.754, for which the current ends at 216.4°.
        (book.CONTINUOUS, {"R": 10, "L": 0.024}, {}, {"alpha": 60}, "zero for 24° of each 180°"),
        (book.CONTINUOUS, {"R": 10, "E": 400}, {}, {}, "no current flows"),
        (book.CONTINUOUS, {"R": 10, "L": 0.2}, {}, {"alpha": 60}, None),
        # A rectified sine swings by π/2 of its mean.
        (book.RIPPLE_FREE, {"R": 10}, {}, {}, "ripples by 157 % of its mean"),
        (book.RIPPLE_FREE, {"R": 10, "L": "large"}, {}, {}, None),
        # acos(1 - 2·1·20/325.27) = 28.7°
        (book.NO_OVERLAP, {"I": 20}, {"reactance": 1}, {}, "takes 29°"),
        (book.COMMUTATES, {"I": 20}, {"reactance": 1}, {"alpha": 165}, "commutation fails"),
        (book.COMMUTATES, {"I": 20}, {"reactance": 1}, {"alpha": 140}, None),
        # It recharges from 63.4° to 92.4°, and so falls by 1 - sin 63.4°.
        (book.SMALL_RIPPLE, {"R": 400, "C": 189.28e-6}, {}, {}, "ripples by 11 % of its peak"),
        (book.BRIEF_CHARGING, {"R": 400, "C": 189.28e-6}, {}, {}, "conduct for 29° of each 180°"),
    ],
)
def test_a_breach_says_how_much(assumption, load, source, keys, words):
    case = case_of("bridge", load, source, **keys)
    text = topology_of(case).breach(case, assumption, exact_column(case).waves)
    assert text is None if words is None else words in text


def test_every_assumption_is_tested():
    keys = {value.key for value in vars(book).values() if isinstance(value, Assumption)}
    assert keys == assumptions.TESTS.keys() | {assumption.key for assumption in FRONT_ASSUMPTIONS}


def sizes(low, high):
    return st.just(0.0) | st.integers(2 * low, 2 * high).map(lambda half: 10 ** (half / 2))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    topology=st.sampled_from(TOPOLOGIES),
    values=st.fixed_dictionaries(
        {
            "valves": st.sampled_from(["diode", "thyristor", "semi"]),
            "freewheel": st.booleans(),
            "alpha": st.integers(0, 12).map(lambda k: 15.0 * k),
            "gate_width": st.sampled_from([None, None, 5.0]),
            "load.R": sizes(-4, 7),
            "load.L": sizes(-7, 3) | st.just(math.inf),
            "load.C": st.just(0.0) | sizes(-9, 1),
            "load.E": sizes(-2, 4) | sizes(-2, 4).map(lambda size: -size),
            "load.I": st.sampled_from([None, None, None, 1e-5, 10.0, 1e6]),
            "source.inductance": sizes(-7, 1),
            "source.resistance": sizes(-4, 3),
            "valve.drop": sizes(-2, 3),
        }
    ),
)
def test_any_value_that_solve_may_try_gives_sheets_without_raising(topology, values):
    case = case_of(topology, {"R": 1}).with_values(values)
    found = topology_of(case).textbook(case)
    assert len({sheet.method for sheet in found}) == len(found)
    assert all(line.curve or math.isfinite(line.value) for sheet in found for line in sheet.lines.values())
