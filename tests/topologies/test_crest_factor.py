"""The peak of the line current, against the waveforms that ideal converters draw."""

import math

import pytest

import spicebench
from spicebench.casefile import make_case

ONE, THREE = {"voltage": 230}, {"line_voltage": 400}


@pytest.mark.parametrize(
    ("topology", "source", "load", "peak", "crest"),
    [
        ("half_wave", ONE, {"R": 10}, 23 * math.sqrt(2), 2),
        ("bridge", ONE | {"transformer": {"ratio": 2}}, {"I": 30}, 15, 1),
        ("six_pulse_bridge", THREE, {"I": 30}, 30, math.sqrt(3 / 2)),
        # Steps of 1/√3, 1 + 1/√3 and 1 + 2/√3, whose rms is the middle one.
        ("twelve_pulse", THREE, {"I": 30}, 30 + 60 / math.sqrt(3), (2 + math.sqrt(3)) / (1 + math.sqrt(3))),
    ],
)
def test_the_crest_factor_is_in_every_column(topology, source, load, peak, crest):
    keys = {"topology": topology, "source": source, "load": load, "claims": {"crest_factor": f"{crest:.3f}"}}
    result = spicebench.check(make_case(keys))
    assert result.status == "pass"
    for name, value in (("is_peak", peak), ("crest_factor", crest)):
        figures = result.quantities[name]
        assert [figures.textbook, figures.exact, figures.simulated] == pytest.approx([value] * 3, rel=1e-3)


def test_a_transformer_that_reshapes_the_current_leaves_no_textbook_peak():
    source = THREE | {"transformer": {"ratio": 1, "primary": "delta", "secondary": "star"}}
    keys = {"topology": "six_pulse_bridge", "source": source, "load": {"I": 30}, "claims": {"is_peak": 30}}
    result = spicebench.check(make_case(keys))
    peak = result.quantities["is_peak"]
    assert (peak.textbook, result.claims[0].verdict) == (None, "wrong")
    assert peak.simulated == pytest.approx(60 / math.sqrt(3), rel=1e-3)
