"""Converters that keep a continuous current, but do not reach it from rest."""

import math
import re

import numpy as np
import pytest

import spicebench
from spicebench.casefile import make_case

PEAK, OMEGA = 230 * math.sqrt(2), 100 * math.pi


def bridge(**keys):
    return spicebench.check(
        make_case({"topology": "bridge", "source": {"voltage": 230, "frequency": 50}, **keys})
    )


def from_zero(alpha, R, L, E):
    """The current over the half-cycle after a firing, if it starts at zero and were free to reverse."""
    theta = math.radians(alpha) + np.linspace(0, math.pi, 100_001)
    phi = math.atan2(OMEGA * L, R)
    forced = PEAK / math.hypot(R, OMEGA * L) * np.sin(theta - phi) - E / R
    return forced - forced[0] * np.exp((theta[0] - theta) / math.tan(phi))


def test_an_inverter_names_its_discontinuous_state():
    load = {"R": 0.2, "L": 0.5, "E": -203}
    result, pulse = bridge(alpha=165, load=load), from_zero(165, **load)
    continuous = (2 * PEAK / math.pi * math.cos(math.radians(165)) + 203) / 0.2
    assert result.quantities["idc"].simulated == pytest.approx(continuous, rel=1e-2)
    (remark,) = result.messages
    other = float(re.search(r"second steady state, with a mean current of (\S+) A", remark)[1])
    assert other == pytest.approx(pulse[: np.argmax(pulse < -1e-9)].sum() / len(pulse), rel=1e-3)


def test_nothing_is_said_where_the_current_builds_up():
    load = {"R": 0.2, "L": 0.5, "E": -212}
    assert from_zero(165, **load)[1:].min() > 0
    assert not bridge(alpha=165, load=load).messages


def test_a_short_gate_that_ends_below_the_back_emf_starts_nothing():
    assert PEAK * math.sin(math.radians(12)) < 100
    (remark,) = bridge(alpha=10, gate_width=2, load={"R": 2, "L": 0.1, "E": 100}).messages
    assert "second steady state, with no current" in remark
