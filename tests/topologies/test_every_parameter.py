"""A parameter that a topology accepts must reach its deck. One that is ignored leads to a false verdict."""

import contextlib
import copy
import math

import pytest
import yaml

from spicebench.case.section import parameters_of
from spicebench.casefile import make_case
from spicebench.checking.columns import circuit_of
from spicebench.errors import InputError
from spicebench.topologies.registry import find_topology

LINE_COMMUTATED = (
    "half_wave centre_tap bridge three_pulse six_pulse_bridge six_pulse_midpoint zigzag twelve_pulse "
    "hvdc_link series_converter dual_converter synchronous_drive slip_power_cascade injection_rectifier"
)
SMALL = {"H": 1e-3, "s": 1e-4, "F": 1e-4, "deg": 20}


def changed(keys, path, value):
    section = keys = copy.deepcopy(keys)
    *parents, key = path.split(".")
    for parent in parents:
        if not isinstance(section.get(parent), dict):
            section[parent] = {}
        section = section[parent]
    section[key] = value
    return keys


@pytest.mark.parametrize("topology", LINE_COMMUTATED.split())
def test_each_parameter_changes_the_deck(topology):
    keys = yaml.safe_load(find_topology(topology).example) | {"claims": {}}
    case = make_case(keys)
    usual, reached = circuit_of(case), {}
    for path, unit in parameters_of(type(case)).items():
        if path == "duration" or (path == "load.L" and case.load.I):  # a constant current drops nothing in L
            continue
        given = case.value_at(path)
        value = 0.9 * given if given and math.isfinite(given) else SMALL.get(unit.symbol, 2)
        with contextlib.suppress(InputError):
            circuit = circuit_of(make_case(changed(keys, path, value)))
            reached[path] = (circuit.parameters, circuit.frequency) != (usual.parameters, usual.frequency)
    assert len(reached) >= 8
    assert [path for path in reached if not reached[path]] == []
