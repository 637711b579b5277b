"""Twelve-pulse converters against values derived from their step waveforms."""

import math

import numpy as np
import pytest

import spicebench
from spicebench.casefile import make_case
from spicebench.errors import InputError

BRIDGE = 3 * math.sqrt(2) / math.pi * 400
KEYS = {"topology": "twelve_pulse", "source": {"line_voltage": 400, "frequency": 50}, "load": {"I": 100}}


def checked(**keys):
    result = spicebench.check(make_case(KEYS | keys))
    assert result.status == "pass", result.messages
    return result.quantities


def columns(found):
    return found.textbook, found.exact, found.simulated


@pytest.mark.parametrize(("connection", "stacked"), [("series", 2), ("parallel", 1)])
def test_the_fifth_and_seventh_harmonics_cancel(connection, stacked):
    found = checked(connection=connection, alpha=40)
    each = 50 * stacked
    fundamental = 2 * 2 * math.sqrt(3) / math.pi * each
    steps = [1 / math.sqrt(3), 1 + 1 / math.sqrt(3), 1 + 2 / math.sqrt(3)]
    expected = {
        "vdc": stacked * BRIDGE * math.cos(math.radians(40)),
        "is_rms": each * math.sqrt(sum(step**2 for step in steps) / 3),
        "is_h1": fundamental,
        "is_h11": fundamental / 11,
        "is_h13": fundamental / 13,
        "valve_avg": each / 3,
        "valve_rms": each / math.sqrt(3),
        "idelta_rms": each * math.sqrt(2) / 3,
        "piv": 400 * math.sqrt(2),
    }
    for name, value in expected.items():
        assert columns(found[name]) == pytest.approx((value,) * 3, rel=2e-3), name
    for name in ("is_h5", "is_h7", "v_h6"):
        assert columns(found[name]) == pytest.approx((0, 0, 0), abs=0.02), name


@pytest.mark.parametrize(("connection", "stacked"), [("series", 2), ("parallel", 1)])
def test_overlap_and_losses_go_by_one_bridge_s_current(connection, stacked):
    source = {"line_voltage": 400, "reactance": 0.2}
    found = checked(connection=connection, alpha=30, source=source, valve={"drop": 1.5})
    each, alpha = 50 * stacked, math.pi / 6
    vdc = stacked * (BRIDGE * math.cos(alpha) - 3 * 0.2 / math.pi * each - 3)
    overlap = math.degrees(math.acos(math.cos(alpha) - math.sqrt(2) * 0.2 * each / 400) - alpha)
    assert columns(found["vdc"]) == pytest.approx((vdc,) * 3, rel=1e-4)
    assert columns(found["overlap"]) == pytest.approx((overlap,) * 3, abs=0.02)


def test_a_resistive_load_is_discontinuous_beyond_75_degrees():
    found = checked(alpha=90, load={"R": 10})
    crest = 2 * math.cos(math.pi / 12) * math.sqrt(2) * 400
    vdc = 6 / math.pi * crest * (1 + math.cos(math.radians(165)))
    assert columns(found["vdc"]) == pytest.approx((vdc,) * 3, rel=1e-3)
    assert columns(found["beta"]) == pytest.approx((180,) * 3, abs=0.1)


@pytest.mark.parametrize("alpha", [0, 8, 50])
def test_the_circulating_current_is_the_integral_of_the_bridges_difference(alpha):
    theta = np.arange(0.0005, 60, 0.001)
    upper, lower = (
        400 * math.sqrt(2) * np.sin(np.radians(60 + alpha + (theta - lag) % 60)) for lag in (0, 30)
    )
    current = np.cumsum(upper - lower) * math.radians(0.001) / (100 * math.pi * 0.02)
    found = checked(connection="parallel", interphase_inductance="20 mH", alpha=alpha, valves="thyristor")
    assert columns(found["circulating_peak"]) == pytest.approx((np.ptp(current) / 2,) * 3, rel=5e-3)


def test_below_the_magnetising_current_the_bridges_conduct_in_turn():
    keys = {"connection": "parallel", "interphase_inductance": "1 uH", "load": {"R": 10}}
    result = spicebench.check(make_case(KEYS | keys | {"claims": {"vdc": round(BRIDGE, 1)}}))
    in_turn = 12 / math.pi * math.sin(math.pi / 12) * 400 * math.sqrt(2)
    assert result.quantities["vdc"].simulated == pytest.approx(in_turn, rel=1e-3)
    assert result.claims[0].verdict == "approximation"
    assert "circulates" in result.claims[0].explanation


def test_an_open_valve_brings_the_fifth_harmonic_back():
    found = checked(replace={"T1": "open"}, load={"R": 10})
    assert found["is_h5"].simulated > 0.02 * found["is_h1"].simulated


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"interphase_inductance": "1 mH"}, "Write connection: parallel"),
        ({"connection": "parallel", "replace": {"T1": "open"}}, "Give interphase_inductance"),
    ],
)
def test_a_contradiction_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        make_case(KEYS | keys)
