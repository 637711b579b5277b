"""How a sheet evaluates its formulas."""

import math

import pytest

from spicebench.theory.sheet import Assumption, Sheet

FIRST, SECOND = Assumption("first", "one thing"), Assumption("second", "another")


def test_a_constant_can_be_integrated_and_has_extremes():
    sheet = Sheet("")
    sheet.given("E", 3.0)
    sheet.let("area", "integral(E**2, 0, pi)")
    sheet.let("swing", "maximum(E, 0, pi) - minimum(0, 0, pi)")
    assert (sheet["area"], sheet["swing"]) == pytest.approx((9 * math.pi, 3))


def test_assumptions_pass_once_through_curves_and_roots():
    sheet = Sheet("")
    sheet.let("level", "1/2", assuming=(FIRST,))
    sheet.curve("i", "cos(theta) - level", assuming=(SECOND,))
    sheet.root("beta", "i(beta)", 0, math.pi)
    sheet.let("area", "integral(i(theta), 0, beta)")
    assert sheet["area"] == pytest.approx(math.sqrt(3) / 2 - math.pi / 6)
    assert sheet.lines["area"].assumptions == (SECOND, FIRST)


@pytest.mark.parametrize("formula", ["sqrt(-1)", "1/0", "(-1)**0.5", "2*absent", "integral(i(theta), 0, 1)"])
def test_a_formula_without_a_real_value_is_left_off(formula):
    sheet = Sheet("")
    sheet.curve("i", "absent*theta")
    sheet.let("x", formula)
    assert "x" not in sheet.lines
