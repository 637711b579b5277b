"""Example numbers are those of T. Sutikno, Konverter Fasa Terkendali (AC-DC), UAD, 2017."""

import math

import pytest

VDC = 2 * math.sqrt(2) / math.pi * 230 * 0.5
EXAMPLE_2_2 = {"source": {"voltage": 120, "frequency": 60}, "load": {"R": 10, "L": "20 mH"}}
RIPPLY = {"alpha": 30, "load": {"R": 10, "L": "40 mH"}}
INVERTING = {"alpha": 120, "load": {"R": 1, "L": "large", "E": -150}}


def test_example_2_2_agrees(check):
    result = check(
        **EXAMPLE_2_2, claims={"beta": "216", "idc": "7.05 A", "irms": "8.35 A", "p_load": "697 W"}
    )
    assert [claim.verdict for claim in result.claims] == ["agrees"] * 4
    assert (result.status, result.conduction) == ("pass", "discontinuous")
    assert [(c.name, c.holds) for c in result.self_checks] == [
        ("exact", True),
        ("power", True),
        ("periodic", True),
    ]
    assert "0.42° low" in result.claims[0].explanation


@pytest.mark.parametrize(
    ("factor", "verdict"), [(1.0049, "agrees"), (1.00501, "agrees"), (1.00504, "wrong"), (0.99501, "wrong")]
)
def test_the_exact_value_decides_at_the_edge_of_the_tolerance(judge, factor, verdict):
    """0.5 % of the claim ends at 1/0.995 = 1.005025 and at 1/1.005 = 0.995025 of the true value."""
    assert judge("vdc", f"{VDC * factor:.5f}").verdict == verdict


def test_an_approximation_names_the_assumption_and_the_true_value(check):
    result = check(**RIPPLY, claims={"valve_rms": f"{2 * 230 / math.pi * math.cos(math.pi / 6) / 10:.3f}"})
    (claim,), figures = result.claims, result.quantities["valve_rms"]
    assert (claim.verdict, result.exit_status) == ("approximation", 1)
    assert "ripple" in claim.explanation
    assert f"{figures.exact:.4g} A" in claim.explanation
    assert figures.textbook == pytest.approx(claim.claim.value, abs=1e-3)


def test_expect_decides_the_status(check):
    assert check(claims={"vdc": {"value": 120.0, "expect": "wrong"}}).status == "pass"
    assert check(claims={"vdc": {"value": 103.5, "expect": "wrong"}}).status == "fail"


def test_a_quantity_that_does_not_exist_is_absent_and_never_agrees(check):
    result = check(**RIPPLY, claims={"beta": 210})
    assert "beta" not in result.quantities
    assert result.claims[0].verdict != "agrees"
    assert "conduction is continuous" in result.claims[0].explanation


@pytest.mark.parametrize(
    ("limits", "verdict", "words"),
    [
        ({"max": "50 %"}, "agrees", "at most 50 %"),
        ({"max": "48 %"}, "wrong", "above the maximum"),
        ({"min": 0.49, "max": 0.6}, "wrong", "below the minimum"),
        ({"max": "48 %", "tolerance": "2 %"}, "agrees", "48.34"),
    ],
)
def test_limits_on_a_square_waves_thd_of_48_3_percent(judge, limits, verdict, words):
    claim = judge("thd", limits)
    assert claim.verdict == verdict
    assert words in claim.explanation


def test_an_inverters_power_factor_agrees_with_or_without_its_sign(check):
    result = check(**INVERTING, claims={"pf": "0.450", "dpf": "-0.500"})
    assert [claim.verdict for claim in result.claims] == ["agrees", "agrees"]
    assert "magnitude" in result.claims[0].explanation
    assert result.quantities["pf"].simulated == pytest.approx(-math.sqrt(2) / math.pi, rel=1e-3)


def test_a_rectifiers_power_factor_is_not_negative(judge):
    assert judge("dpf", "-0.500").verdict == "wrong"


def test_zero_agrees_only_with_next_to_nothing(judge):
    assert judge("vdc", "0 V", alpha=90, load={"I": 10}).verdict == "agrees"
    assert judge("imin", {"value": 0, "tolerance": 0}, **EXAMPLE_2_2).verdict == "agrees"
    assert judge("imin", {"min": 0}, **EXAMPLE_2_2).verdict == "agrees"
    assert judge("idc", "0 A", load={"R": 1000, "L": "large"}).verdict == "wrong"  # 0.1 A


def test_a_power_factor_of_1_means_unity(judge):
    assert judge("pf", "1", alpha=0).verdict == "wrong"  # 0.9003
    assert judge("dpf", "1", alpha=0).verdict == "agrees"


def test_a_claim_that_agrees_only_by_its_few_digits_is_told_so(judge):
    assert "only to the digits written" in judge("idc", "10").explanation  # 10.35 A


def test_a_circuit_with_no_steady_state_is_an_error_whatever_is_expected(check):
    result = check(alpha=30, load={"L": "10 mH"}, claims={"idc": {"value": 5, "expect": "unverified"}})
    assert (result.status, result.exit_status) == ("error", 3)
    assert (result.claims[0].verdict, result.claims[0].holds) == ("unverified", False)
    assert "steady state" in result.messages[0]


def test_zero_radians_is_not_half_a_radian(judge):
    """cos μ = 1 − 2XI/Vm gives an overlap of 20.2°."""
    supply = {"source": {"voltage": 230, "reactance": 1}, "alpha": 0, "load": {"I": 10}}
    assert judge("overlap", "0 rad", **supply).verdict == "wrong"


def test_zero_current_is_judged_against_what_flows_and_not_what_could(check):
    """Vm (1 + cos 175°)/π = 0.394 V drives 0.394 A, in pulses of 28 A. Full conduction would give 325 A."""
    result = check(alpha=175, load={"R": 1}, claims={"idc": "0 A", "p_load": "0 kW"})
    assert [claim.verdict for claim in result.claims] == ["wrong", "wrong"]


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"max": "1 mV"}, "unverified"),
        ({"value": 0, "tolerance": "1 mV"}, "unverified"),
        ({"max": "1 V"}, "agrees"),
        ({"min": "1 V"}, "wrong"),
    ],
)
def test_a_value_too_small_to_resolve_is_not_taken_for_zero(judge, claim, verdict):
    """The second harmonic, 183 V peak, over 4ω²LC = 3948 leaves 93 mV from peak to peak."""
    no_exact = {"alpha": 30, "load": {"R": 100, "L": 1, "C": "10 mF"}, "valve": {"holding_current": 0.05}}
    assert judge("vload_ripple_pp", claim, **no_exact).verdict == verdict


def test_a_harmonic_claimed_as_rms_is_answered_in_rms(judge):
    """A square wave of 10 A has a fifth harmonic of 4·10/(5π√2) = 1.801 A rms."""
    assert "gives 1.801 A rms" in judge("is_h5", "1.9 A rms", load={"I": 10}).explanation
