import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markupsafe import Markup

from spicebench.casefile import make_case
from spicebench.checking.result import Result
from spicebench.report import plots
from spicebench.report.charts import value_axis
from spicebench.report.pages import case_body
from spicebench.report.thinning import straighten, thin
from spicebench.waveforms.record import Waveforms


def test_thinning_keeps_a_spike_and_an_edge():
    x = np.linspace(0, 1, 1_000_001)
    y = np.where(x < 0.6, np.sin(9 * x), 3.0)
    y[123_456] = -7
    few_x, few_y = thin(x, y, tolerance=0.01)
    assert len(few_x) < 200
    assert few_x[few_y.argmin()] == x[123_456]
    assert np.interp([0.598, 0.602], few_x, few_y) == pytest.approx([np.sin(9 * 0.598), 3], abs=0.02)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.integers(0, 2**32 - 1), st.integers(1, 500))
def test_straight_lines_give_back_what_was_dropped(seed, count):
    random = np.random.default_rng(seed)
    x = np.cumsum(random.uniform(0.01, 1, count))
    y = np.cumsum(np.cumsum(random.normal(0, 0.01, (count, 2)), axis=0), axis=0)
    few_x, few_y = straighten(x, y, 0.5)
    for column in (0, 1):
        assert np.abs(np.interp(x, few_x, few_y[:, column]) - y[:, column]).max() <= 0.5


def test_each_valve_conducts_from_its_firing_to_the_extinction_angle(results):
    spans = plots.steady_plot(results["bridge"]).conduction
    assert list(spans) == ["T1", "T2", "T3", "T4"]
    assert np.ravel(spans["T1"]) == pytest.approx([60, 216.42], abs=0.2)
    assert np.ravel(sorted(spans["T3"])) == pytest.approx([0, 36.42, 240, 360], abs=0.2)


def test_the_spectrum_of_a_six_pulse_bridge_has_orders_6k_plus_or_minus_1(results):
    amplitudes = np.array(plots.spectrum(results["six-pulse"]).amplitudes["simulated"])
    assert list(np.flatnonzero(amplitudes > 0.01 * amplitudes[1])) == [1, 5, 7, 11, 13, 17, 19, 23, 25]
    assert amplitudes[1] == pytest.approx(2 * 3**0.5 / np.pi * 46.78, rel=0.005)


@pytest.mark.parametrize(
    ("low", "high"), [(0, 0), (5, 5), (-1e-15, 1e-15), (99.9, 100.1), (-3e5, 2), (0, 4e-7)]
)
def test_an_axis_holds_its_values_and_has_distinct_labels(low, high):
    axis = value_axis(low, high, "V")
    assert axis.low < low <= high < axis.high
    assert 2 <= len(set(axis.ticks.values())) == len(axis.ticks) <= 6


def test_a_timed_run_with_signals_of_its_own_is_plotted(results):
    time = np.linspace(0, 2, 50_000)
    history = Waveforms(time, {"speed": 1 - np.exp(-time), "pi.sum": np.where(time < 1, np.nan, time)})
    plot = plots.course_plot(dataclasses.replace(results["bridge"], history=history))
    assert [panel.title for panel in plot.panels] == ["speed", "pi.sum"]
    assert list(plot.x.ticks.values()) == ["0", "0.5 s", "1 s", "1.5 s", "2 s"]


def test_a_page_says_when_the_values_on_its_schematic_change():
    given = {"topology": "bridge", "source": {"voltage": 120, "frequency": 50}, "load": {"R": 10}}
    case = make_case({**given, "duration": 1, "events": [{"at": "0.5 s", "load": {"R": "5 ohm"}}]})
    text = Markup(case_body(Result("step", 0, case=case))).striptags()
    assert "load.R = 10 Ω From 0.5 s: load.R = 5 ohm" in text


def test_a_picture_that_fails_costs_only_itself(results, monkeypatch):
    monkeypatch.setattr(plots, "spectrum", lambda result: 1 / 0)
    page = case_body(results["bridge"])
    assert "The spectrum could not be drawn (ZeroDivisionError" in page
    assert "Which valve conducts" in page
