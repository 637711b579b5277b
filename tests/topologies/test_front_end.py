"""AC filters and transformers behind the source. Expected values are derived here, with phasors."""

import cmath
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import spicebench
from spicebench.casefile import make_case
from spicebench.checking.columns import exact_column, textbook_methods, topology_of
from spicebench.errors import InputError

OMEGA, ROOT_3 = 100 * math.pi, math.sqrt(3)


def rectifier(topology="bridge", keys=None, **source):
    voltage = "line_voltage" if topology in ("three_pulse", "six_pulse_bridge") else "voltage"
    source = {voltage: 400, "frequency": 50, **source}
    return make_case({"topology": topology, "source": source, "load": {"I": 30}, **(keys or {})})


def assert_in_every_column(case, rel=1e-3, **expected):
    result = spicebench.check(case)
    assert result.status == "pass", result.messages
    for name, value in expected.items():
        figures = result.quantities[name]
        found = [figures.textbook, figures.exact, figures.simulated]
        assert found == approx([value] * 3, rel=rel, abs=2e-3), name


@pytest.mark.parametrize(
    ("topology", "primary", "secondary", "winding", "line", "va", "va_primary"),
    [
        # Currents for 1 A and a ratio of 1; ratings for 1 V on a secondary phase.
        ("three_pulse", "delta", "star", 1 / ROOT_3, math.sqrt(2) / 3, ROOT_3, math.sqrt(2)),
        ("three_pulse", "star", "star", 1 / ROOT_3, math.sqrt(2) / 3, ROOT_3, math.sqrt(2)),
        ("three_pulse", "star", "zigzag", 1 / ROOT_3, math.sqrt(2) / 3, 2, math.sqrt(2)),
        ("six_pulse_bridge", "star", "delta", math.sqrt(2) / 3, math.sqrt(2 / 3), 6**0.5, 6**0.5),
        ("six_pulse_bridge", "delta", "star", math.sqrt(2 / 3), math.sqrt(2 / 3), 6**0.5, 6**0.5),
    ],
)
def test_three_phase_winding_currents_and_ratings(
    topology, primary, secondary, winding, line, va, va_primary
):
    case = rectifier(topology, transformer={"ratio": "4:1", "primary": primary, "secondary": secondary})
    volt_amps = 100 / ROOT_3 * 30
    assert_in_every_column(
        case,
        isecondary_rms=30 * winding,
        is_rms=30 * line / 4,
        va=va * volt_amps,
        va_primary=va_primary * volt_amps,
        is_h3=0,
    )


def test_a_half_wave_primary_carries_no_direct_current():
    case = rectifier("half_wave", {"load": {"R": 10}}, transformer={"secondary_voltage": 100})
    peak = 10 * math.sqrt(2)
    primary = peak * math.sqrt(1 / 4 - 1 / math.pi**2) / 4
    assert_in_every_column(case, idc=peak / math.pi, is_rms=primary, va_primary=400 * primary)


def test_a_centre_tap_commutates_twice_its_current_through_the_primary():
    case = rectifier("centre_tap", {"alpha": 30}, reactance=1.6, transformer={"ratio": 4, "reactance": 0.05})
    ideal = 200 * math.sqrt(2) / math.pi * math.cos(math.pi / 6)
    assert_in_every_column(case, vdc=ideal - 30 * (0.05 + 2 * 1.6 / 16) / math.pi)


def test_the_secondary_voltage_can_be_the_unknown():
    """Gupta and Singhal, Power Electronics, example 3.13: 100 V at 30°, with 1.7 V lost in a thyristor."""
    solve = {"for": "secondary_voltage", "target": {"vdc": 100}}
    keys = {"alpha": 30, "load": {"I": 15}, "valve": {"drop": 1.7}, "solve": solve}
    volts = 101.7 * math.pi / (2 * math.sqrt(2) * math.cos(math.pi / 6))
    assert_in_every_column(
        rectifier("centre_tap", keys), secondary_voltage=volts, va=math.sqrt(2) * volts * 15
    )


@pytest.mark.parametrize("ratio", [None, 5])
def test_a_square_wave_of_current_divides_between_the_shunts_and_the_line(ratio):
    """With gates on time and instant commutation, the converter is the current source that books take."""
    scale = (ratio or 1) ** 2
    ac_filter = {"L": 5e-3 * scale, "R": 0.3 * scale, "C": 1e-4 / scale, "h3": {"C": 1e-4 / scale, "Q": 20}}
    transformer = ratio and {"ratio": ratio}
    case = rectifier(keys={"alpha": 50, "load": {"I": 10}}, filter=ac_filter, transformer=transformer)

    def line_current(n):
        trap = (1 / 20 + 1j * (n / 3 - 3 / n)) / (3 * OMEGA * 1e-4)
        Y, Z = (1 / trap + 1j * n * OMEGA * 1e-4) / scale, (0.3 + 1j * n * OMEGA * 5e-3) * scale
        drawn = cmath.rect(40 / (n * math.pi * (ratio or 1)), -n * math.radians(50))
        return (drawn + (n == 1) * Y * 400 * math.sqrt(2)) / (1 + Z * Y)

    harmonics = {f"is_h{n}": abs(line_current(n)) for n in (1, 3, 5, 7)}
    power = 400 * line_current(1).conjugate() / math.sqrt(2)
    assert_in_every_column(
        case, rel=2e-3, **harmonics, p_supply=power.real, q=power.imag, iconverter_thd=0.4834
    )


def test_a_three_phase_filter_divides_the_bridges_harmonics():
    ac_filter = {"C": 4e-4, "h5": {"L": 8e-3, "R": 0.5}}
    case = rectifier("six_pulse_bridge", {"alpha": 40}, inductance=3e-3, resistance=0.2, filter=ac_filter)

    def left(n):
        Y = 1 / (0.5 + 8e-3j * OMEGA * (n - 25 / n)) + 4e-4j * n * OMEGA
        return 60 * ROOT_3 / (n * math.pi) / abs(1 + (0.2 + 3e-3j * n * OMEGA) * Y)

    assert_in_every_column(case, rel=5e-3, is_h5=left(5), is_h7=left(7), is_h11=left(11))


def test_a_mean_voltage_that_ignores_the_filter_is_an_approximation():
    keys = {"alpha": 30, "claims": {"vdc": "311.9 V"}}
    (judgement,) = spicebench.check(rectifier(keys=keys, filter={"L": 5e-3, "R": 0.5, "C": 4e-4})).claims
    assert judgement.verdict == "approximation" and "behind the filter" in judgement.explanation


def test_the_power_balance_counts_the_filter_and_notices_another():
    case = rectifier(filter={"L": 5e-3, "R": 0.5, "h3": {"C": 2e-4, "R": 1}})
    waves, topology = exact_column(case).waves, topology_of(case)
    drawn, taken, scale = topology.power_balance(case, waves)
    assert drawn == approx(taken, rel=1e-6)
    assert (
        drawn - topology.power_balance(case.with_values({"source.filter.h3.R": 0.0}), waves)[1] > 0.01 * scale
    )


def test_no_formula_where_a_delta_hides_the_source_resistance_from_the_neutral():
    assert not textbook_methods(rectifier("three_pulse", resistance=1, transformer={"ratio": 2}))


def test_the_diagram_has_the_filter_and_the_leakage():
    case = rectifier(filter={"L": 5e-3, "C": 1e-4, "h3": {"C": 1e-4}}, transformer={"reactance": 0.1})
    names = {part.name for part, *_ in topology_of(case).diagram(case).parts}
    assert names >= {"L_ac", "C_ac", "L_3", "C_3", "L_k"}


LC = {"L": 1e-3, "C": 1e-4}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"filter": {"L": 1e-3}}, "has nothing across the supply"),
        ({"filter": {"C": 1e-4}}, "has no impedance before it"),
        ({"filter": {"L": 1e-3, "h5": {"Q": 30}}}, "h5.C is missing"),
        ({"filter": {"L": 1e-3, "h5": {"C": 1e-4, "Q": 30, "R": 1}}}, "says the same as R"),
        ({"filter": LC, "frequency": None}, "source.filter.L depends on it"),
        ({"filter": LC, "topology": "centre_tap"}, "needs a primary"),
        ({"filter": LC, "keys": {"alpha": 30, "load": {"R": 9, "C": 1e-3}}}, "switched straight on"),
        ({"filter": LC, "keys": {"solve": {"for": "C", "target": {"thd": 0.1}}}}, "Write load.C or source"),
        ({"transformer": {"primary": "delta"}}, "source.transformer.primary is a three-phase connection"),
        ({"transformer": {"secondary": "delta"}, "topology": "three_pulse"}, "cannot be delta here"),
        ({"keys": {"transformer": {"ratio": 2}}}, "belongs, indented, under source:"),
    ],
)
def test_a_front_end_that_makes_no_sense_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        rectifier(**arguments)


@settings(derandomize=True, max_examples=12, deadline=None, database=None)
@given(
    topology=st.sampled_from(["bridge", "six_pulse_bridge"]),
    ratio=st.sampled_from([0.25, 3, 40]),
    alpha=st.integers(0, 100),
    reactance=st.sampled_from([0, 0.1, 1]),
)
def test_a_transformer_only_scales_the_supply(topology, ratio, alpha, reactance):
    keys, voltage = (
        {"alpha": alpha, "load": {"R": 10, "L": 0.02}},
        "voltage" if topology == "bridge" else "line_voltage",
    )
    plain = exact_column(rectifier(topology, keys, reactance=reactance)).values
    primary = {voltage: 400 * ratio, "reactance": reactance / 2 * ratio**2}
    behind = exact_column(
        rectifier(topology, keys, **primary, transformer={"ratio": ratio, "reactance": reactance / 2})
    )
    for name, factor in {"vdc": 1, "irms": 1, "pf": 1, "va": 1, "is_rms": ratio, "is_h5": ratio}.items():
        assert behind.values[name] * factor == approx(plain[name], rel=1e-5, abs=1e-6), name
