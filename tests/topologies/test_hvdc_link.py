"""The link against its equivalent circuit: two EMFs behind their commutating resistances."""

import math

import pytest

import spicebench
from spicebench.casefile import make_case
from spicebench.checking.columns import circuit_of, exact_column
from spicebench.errors import InputError

KEYS = {
    "topology": "hvdc_link",
    "source": {"line_voltage": "200 kV", "frequency": 50, "reactance": 10},
    "alpha": 15,
    "line": {"R": 10},
    "inverter": {"source": {"line_voltage": "195 kV", "reactance": 8}, "gamma": 18},
}
SENT, RECEIVED = (6 * math.sqrt(2) / math.pi * volts for volts in (200e3, 195e3))
R_SENT, R_RECEIVED = 60 / math.pi, 48 / math.pi


def cos(degrees):
    return math.cos(math.radians(degrees))


def test_a_constant_margin():
    result = spicebench.check(make_case(KEYS))
    idc = (SENT * cos(15) - RECEIVED * cos(18)) / (10 + R_SENT - R_RECEIVED)
    received = RECEIVED * cos(18) - R_RECEIVED * idc
    expected = {
        "idc": idc,
        "vdc": received + 10 * idc,
        "vdc_inverter": received,
        "p_inverter": received * idc,
        "p_line": 10 * idc**2,
        "efficiency": received / (received + 10 * idc),
        "gamma": 18,
        "overlap_inverter": math.degrees(math.acos(cos(18) - 2 * R_RECEIVED * idc / RECEIVED)) - 18,
    }
    assert (result.status, result.conduction) == ("pass", "continuous"), result.messages
    for name, value in expected.items():
        found = result.quantities[name]
        assert (found.textbook, found.exact, found.simulated) == pytest.approx((value,) * 3, rel=1e-3), name
    assert result.quantities["q_inverter"].simulated > 0


def test_the_firing_angle_for_a_current():
    stiff = {"source": {"line_voltage": "200 kV"}, "line": {"R": 30}}
    keys = KEYS | stiff | {"inverter": {"source": {"line_voltage": "195 kV"}, "beta": 30}}
    result = spicebench.check(make_case(keys | {"solve": {"for": "alpha", "target": {"idc": "1 kA"}}}))
    alpha = math.degrees(math.acos((RECEIVED * cos(30) + 1e3 * 30) / SENT))
    found = result.quantities["alpha"]
    assert (found.textbook, found.exact, found.simulated) == pytest.approx((alpha,) * 3, abs=0.05)


def test_equal_ends_at_a_constant_margin_need_a_line_resistance():
    result = spicebench.check(make_case(KEYS | {"line": {"R": 0}, "inverter": {"gamma": 18}}))
    assert result.status == "error"
    assert "Add line.R" in " ".join(result.messages)


def test_a_commutation_that_cannot_end_is_named():
    inverter = {"source": {"line_voltage": "160 kV", "reactance": 10}, "alpha": 170}
    result = spicebench.check(make_case(KEYS | {"inverter": inverter}))
    assert result.status == "error"
    assert "commutations fail" in " ".join(result.messages)


@pytest.mark.parametrize(
    ("inverter", "message"),
    [
        ({}, "has no angle"),
        ({"alpha": 140, "gamma": 18}, "Keep one of them"),
        ({"alpha": 140, "source": {"voltage": 400}}, "inverter.source.voltage is ambiguous"),
        ({"alpha": 140, "source": {"line_voltage": 400, "frequency": 60}}, "reactance in ohms"),
    ],
)
def test_a_bad_inverter_is_refused(inverter, message):
    with pytest.raises(InputError, match=message):
        make_case(KEYS | {"inverter": inverter})


@pytest.mark.parametrize(("turn_off_time", "recovers"), [(0.9e-3, True), (1.1e-3, False)])
def test_the_margin_must_outlast_the_turn_off_time(turn_off_time, recovers):
    # 18° at 50 Hz is 1 ms.
    case = make_case(KEYS | {"valve": {"turn_off_time": turn_off_time}})
    assert (exact_column(case).solution is not None) == recovers
    assert circuit_of(case).parameters["tq"].value == turn_off_time
