"""The transformer's keys, and its windings against the ampere-turns worked by hand."""

import math

import pytest

import spicebench
from spicebench.casefile import make_case
from spicebench.errors import InputError
from spicebench.topologies.registry import find_topology

SOURCE = {"line_voltage": "11 kV", "frequency": 50}


def zigzag(transformer, **keys):
    source = {**SOURCE, "transformer": transformer}
    return make_case({"topology": "zigzag", "source": source, "load": {"I": 100}, **keys})


@pytest.mark.parametrize(
    "keys",
    [
        {"ratio": 27.5},
        {"ratio": "55:2"},
        {"ratio": "11 kV / 400 V"},
        {"secondary_voltage": "400 V"},
        {"primary_voltage": "22 kV", "secondary_voltage": "800 V"},
    ],
)
def test_every_way_to_write_a_ratio(keys):
    assert find_topology("zigzag").feed(zigzag(keys)).ratio == pytest.approx(27.5)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ratio": "10:0"}, "two positive numbers"),
        ({"ratio": "one:two"}, "two positive numbers"),
        ({"ratio": 2, "secondary_voltage": 400}, "Keep the ratio or the voltages"),
        ({"primary_voltage": 400}, "secondary_voltage is missing"),
        ({"inductance": "1 mH", "reactance": 1}, "Keep one of them"),
        ({"secondary": "delta"}, "cannot be delta here"),
    ],
)
def test_a_contradiction_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        zigzag(keys)


@pytest.mark.parametrize(("primary", "turns"), [("star", 27.5), ("delta", 27.5 * math.sqrt(3))])
def test_zigzag_currents_and_ratings(primary, turns):
    """Each limb has two opposed coils of 1/√3 turns. Each carries 100 A for a third of the period."""
    result = spicebench.check(zigzag({"ratio": 27.5, "primary": primary}))
    phase = 400 / math.sqrt(3)
    limb = 100 / math.sqrt(3) * math.sqrt(2 / 3)
    expected = {
        "vs_rms": 11e3 / math.sqrt(3),
        "vsecondary_rms": phase,
        "isecondary_rms": 100 / math.sqrt(3),
        "iprimary_rms": limb / turns,
        "is_rms": limb / 27.5,
        "va": 6 * phase / math.sqrt(3) * 100 / math.sqrt(3),
        "va_primary": 3 * phase * limb,
        "pf": 3 * math.sqrt(3) / (2 * math.pi),
    }
    assert result.status == "pass"
    for name, value in expected.items():
        found = result.quantities[name]
        assert (found.textbook, found.exact, found.simulated) == pytest.approx((value,) * 3, rel=5e-4), name


@pytest.mark.parametrize(("primary", "share"), [("star", 1), ("delta", 1 / 3)])
def test_a_delta_primary_hides_two_thirds_of_the_supply_from_a_six_phase_commutation(primary, share):
    """In a commutation, two lines of a delta change by 1/√3 of the current, and two of a star by all."""
    source = {"phase_voltage": 2300, "reactance": 10, "transformer": {"ratio": 10, "primary": primary}}
    result = spicebench.check(
        make_case({"topology": "six_pulse_midpoint", "source": source, "alpha": 30, "load": {"I": 100}})
    )
    vdc = 3 * math.sqrt(2) / math.pi * 230 * math.cos(math.pi / 6) - 3 / math.pi * share * 0.1 * 100
    found = result.quantities["vdc"]
    assert result.status == "pass"
    assert (found.textbook, found.exact, found.simulated) == pytest.approx((vdc,) * 3, rel=1e-4)


def test_an_inverted_ratio_is_named():
    vdc = 3 * math.sqrt(2) / (2 * math.pi) * 11e3 * 2
    claim = spicebench.check(zigzag({"ratio": 2}, claims={"vdc": round(vdc)})).claims[0]
    assert claim.verdict == "wrong"
    assert "upside down" in claim.explanation
