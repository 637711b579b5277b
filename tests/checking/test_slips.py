import math
import random

import pytest

from spicebench.casefile import make_case
from spicebench.checking.findings import examine
from spicebench.checking.pipeline import check_case
from spicebench.checking.slips import SlipFinder

VD0 = 2 * math.sqrt(2) / math.pi * 230
SIX_PULSE = {"topology": "six_pulse_bridge", "source": {"line_voltage": 400}, "alpha": 45}
SIX_VD0 = 3 * math.sqrt(2) / math.pi * 400
HINT = "what you get"


def cos(degrees):
    return math.cos(math.radians(degrees))


def test_example_2_3_used_60_hz(judge):
    claim = judge("i_h2", "6 A", alpha=30, load={"R": 4, "L": "40 mH", "E": 80})
    assert claim.verdict == "wrong"
    assert "60 Hz" in claim.explanation


@pytest.mark.parametrize(
    ("name", "value", "changes", "words"),
    [
        ("vdc", -VD0 / 2, {}, "sign"),
        ("idc", VD0 / 2, {}, "power of ten"),
        ("p_load", VD0**2 / 40e3, {}, "prefix"),
        ("thd", 48.34, {}, "percentage"),
        ("conduction_angle", math.pi, {}, "radians"),
        ("is1_rms", 4 / math.pi * VD0 / 20, {}, "peak"),
        ("is_h3", 4 / (3 * math.pi) * VD0 / 20 / math.sqrt(2), {}, "rms"),
        ("vdc", VD0 * cos(50) / math.sqrt(2), {"alpha": 50}, "rms voltage in place of its peak"),
        ("vdc", VD0 * cos(50) * math.sqrt(2), {"alpha": 50}, "peak voltage in place of its rms"),
        ("vdc", VD0 * math.cos(60), {"load": {"I": 10}}, "radians"),
        ("vdc", VD0 * (1 + cos(60)) / 2, {}, "freewheeling"),
        ("vdc", VD0 / 2, {"source": {"voltage": 230, "reactance": 1}, "load": {"I": 10}}, "overlap"),
        ("vdc", SIX_VD0 * cos(45) * math.sqrt(3), SIX_PULSE, "line voltage in place of the phase"),
        ("vdc", SIX_VD0 * cos(15), SIX_PULSE, "counted from"),
        ("vdc", SIX_VD0 * cos(45) / 2, SIX_PULSE, "three_pulse"),
    ],
)
def test_the_slip_is_named(judge, name, value, changes, words):
    claim = judge(name, f"{value:.4g}", **changes)
    assert claim.verdict == "wrong"
    assert words in claim.explanation.partition(HINT)[2]


def test_a_wide_tolerance_does_not_widen_the_net(judge):
    claim = judge("vdc", {"value": 140.0, "tolerance": "10 %"})  # 4 % from √2 times the true value
    assert claim.verdict == "wrong"
    assert HINT not in claim.explanation


def test_numbers_that_are_merely_wrong_seldom_get_a_hint(bridge):
    finder, draw = SlipFinder(examine(bridge(), allow_code=False)), random.Random(1)
    cases = (bridge(claims={"vdc": f"{VD0 / 2 * 3 ** draw.uniform(-1, 1):.4g}"}) for _ in range(200))
    assert sum(bool(finder.hint("vdc", case.claims["vdc"], [VD0 / 2])) for case in cases) < 10


def test_a_slip_is_found_in_the_unknown_of_solve(judge):
    solve = {"for": "alpha", "target": {"vdc": SIX_VD0 * cos(45)}}
    assert "counted from" in judge("alpha", "75.0", **SIX_PULSE, solve=solve).explanation


def test_a_slip_is_found_in_what_follows_from_the_unknown():
    """Fewer volts need a smaller alpha, and so give another displacement factor."""
    case = {**SIX_PULSE, "load": {"I": 10}, "solve": {"for": "alpha", "target": {"vdc": 200}}}
    case = make_case({**case, "claims": {"dpf": f"{200 / (SIX_VD0 / math.sqrt(3)):.4f}"}})
    assert "phase voltage in place of the line" in check_case(case).claims[0].explanation


@pytest.mark.parametrize("alpha", ["179.9", "200", "-5"])
def test_a_wild_value_of_the_unknown_fits_no_slip_by_chance(judge, alpha):
    """Read as radians, the tolerance of such an angle spans a third of a turn."""
    solve = {"for": "alpha", "target": {"vdc": 103.5}}
    claim = judge("alpha", alpha, load={"R": 10, "L": "20 mH"}, solve=solve)
    assert claim.verdict == "wrong" and HINT not in claim.explanation


def test_a_slip_must_come_nearer_to_a_small_angle_than_half_a_degree(judge):
    """The overlap is 6.08°, and 7.2° at 60 Hz."""
    source = {"line_voltage": 415, "frequency": 50, "inductance": "0.9 mH"}
    case = {**SIX_PULSE, "source": source, "alpha": 30, "load": {"I": 60}}
    assert "60 Hz" in judge("overlap", "7.2", **case).explanation
    assert HINT not in judge("overlap", "6.8", **case).explanation
