"""A quick slice of the random benchmark."""

import itertools

import pytest

import spicebench
from benchmarks import random_cases
from benchmarks.random_circuits import rectifiers


@pytest.mark.parametrize("topology", rectifiers.MAKERS)
def test_the_simulation_meets_the_exact_solution(topology):
    outcomes = [random_cases.checked(keys) for keys in random_cases.draw(20, 1, [topology])]
    assert [outcome for outcome in outcomes if not outcome.holds] == []
    assert all(outcome.errors for outcome in outcomes)


@pytest.mark.parametrize("topology", rectifiers.MAKERS)
def test_it_does_so_without_a_guess_from_it(topology):
    outcomes = [random_cases.unseeded(keys) for keys in random_cases.draw(6, 1, [topology])]
    assert [outcome for outcome in outcomes if not outcome.holds] == []


@pytest.mark.parametrize("alpha", [0, 30, 90, 150])
def test_a_firing_as_the_period_starts_needs_no_second_run(alpha):
    """Books use round angles, which put a gate's edge at t = 0. Random ones seldom do."""
    for volts, R, L in itertools.product((110, 220, 400), (2, 10), (0.01, 0.5)):
        source, load = {"line_voltage": volts, "frequency": 50}, {"R": R, "L": L}
        result = spicebench.check(
            {"topology": "six_pulse_bridge", "source": source, "alpha": alpha, "load": load}
        )
        assert (result.status, result.periods) == ("pass", 1), (volts, R, L)
