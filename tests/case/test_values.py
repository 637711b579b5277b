import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spicebench.case.units import Unit, parse_value
from spicebench.case.values import DIMENSIONS, read_value
from spicebench.errors import InputError

SPELLINGS = {
    ("H", 0.02): ["20 mH", "20mH", "20m", "2e-2", "20 mh", "0,02", ".02 H", "2×10^-2", "2·10⁻² H", 0.02],
    ("H", 0.00085): ["0,85 mH", "850 uH", "0,850 mH", "850 microhenry"],
    ("F", 1e-6): ["1 \u00b5F", "1 \u03bcF", "1uF", "1 UF", "1000 nF", "1\u00a0u", "1000000 picofarad"],
    ("ohm", 4700): ["4k7", "4K7", "4.7 k\u2126", "4.7 k\u03a9", "4 700 Ohms", "4,700.0", "4.700,0", "4700R"],
    ("ohm", 0.5): ["0R5", "500 mohm", "1/2", "0R5 ohm"],
    ("ohm", 1e6): ["1meg", "1 MEG", "1M", "1 Mohm", "1,000,000", "1'000'000", 10**6],
    ("deg", 60): ["60", "60°", "60º", "60 DEG", "pi/3", "π/3 rad", "2*pi/6"],
    ("V", -12): ["−12 V", "–12V", "-12 Vdc", "- 12 volts"],
    ("", 0.483): ["48.3 %", "48,3%", "0.483"],
    ("Hz", 12.5): ["25/2 Hz", "12.5 HZ"],
    ("N·m", 15): ["15 Nm", "15 N·m", "15 N-m", "15 N m"],
    ("var", 2000): ["2 kvar", "2 kVAr"],
    ("A/s", 5000): ["5 kA/s"],
}


@pytest.mark.parametrize(("unit", "value"), SPELLINGS)
def test_every_spelling_gives_the_same_float(unit, value):
    assert {text: parse_value(text, unit) for text in SPELLINGS[unit, value]} == dict.fromkeys(
        SPELLINGS[unit, value], value
    )


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [("1.047 rad", "deg", 59.98868), ("314.16 rad/s", "Hz", 50.0001), ("1500 rpm", "rad/s", 157.0796)],
)
def test_other_units_of_a_dimension_are_converted(text, unit, value):
    assert parse_value(text, unit) == pytest.approx(value, rel=1e-6)


def test_a_sinusoid_is_rms_unless_marked_peak():
    for text in ("325 V peak", "325Vpk", "325 Vp", "325 V (peak)", "0.325 kV PEAK"):
        assert parse_value(text, "V", sinusoid=True) == pytest.approx(229.81, rel=1e-5)
    for text in ("230", "230 Vrms", "230 VAC"):
        assert parse_value(text, "V", sinusoid=True) == 230


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1,000", "V", "Write 1.000 or 1000"),
        ("20 mF", "H", "a capacitance, not an inductance. Did you mean 20 mH"),
        ("20 MH", "H", "mega. Did you mean 20 mH"),
        ("10 MOHM", "ohm", "10 mohm, or 10 Mohm"),
        ("5 %", "V", "a ratio"),
        ("100 V peak", "V", "no sinusoid"),
        ("100 Vpp", "V", "unknown unit"),
        ("10 20", "V", "unknown unit"),
        ("10³", "V", "unknown unit"),
        ("1.2.3", "V", "too many points"),
        ("1/0", "V", "divides by zero"),
        ("1e999", "V", "too large"),
        ("9" * 5000, "V", "too long"),
        *((text, "V", "not a number") for text in ("", "nan", "inf", math.nan, math.inf, True, None, [1])),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_doubtful_value_is_refused_with_its_cause(text, unit, message):
    with pytest.raises(InputError, match=message):
        parse_value(text, unit)


def test_range_and_large():
    inductance = Unit("H", 0, 1e6, large=True)
    assert inductance.parse("Large") == inductance.parse(math.inf) == math.inf
    for text, message in (("-1 mH", "negative"), ("1e7", "out of range"), ("1e-300", "too small")):
        with pytest.raises(InputError, match=message):
            inductance.parse(text)


@pytest.mark.parametrize(
    ("text", "last_digit"), [("7.050", 0.001), ("7", 1), ("0.7 kW", 100), ("1.20e3", 10), ("4k7", 100)]
)
def test_the_last_written_digit_is_kept(text, last_digit):
    assert read_value(text, "W").last_digit == last_digit


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(allow_nan=False, min_value=-1e300, max_value=1e300), st.sampled_from(list(DIMENSIONS)))
def test_a_printed_float_reads_back(value, unit):
    assert parse_value(f"{value!r} {unit}", unit) == value
