"""Samples, the ADC, the modulator and the firing circuit, against times worked out beforehand."""

import math

import numpy as np
import pytest

import spicebench
from spicebench.control.link.supervisor import supervise
from spicebench.control.planning import plan_run
from spicebench.topologies.registry import find_topology
from spicebench.waveforms.measures import mean

PEAK = 230 * math.sqrt(2)
THREE_PHASE = {"source": {"phase_voltage": 230, "frequency": 50}}


def edges(waves, gate, rising=True):
    on = (waves[f"gate_{gate}"] > 0.5) == rising
    return waves.time[1:][on[1:] & ~on[:-1]]


def test_each_sample_comes_once_and_on_time(controlled):
    code = """
    #include <math.h>
    #include "spicebench.h"
    static long k;
    void controller_step(sb_link *link) {
        if (link->t != k++ * link->dt) sb_fail(link, "wrong t");
        if (fabs(link->in[0] - 230 * sqrt(2) * sin(100 * M_PI * link->t)) > 1e-4) sb_fail(link, "late input");
        link->out[0] = 37;
    }
    """
    case = controlled(code, {"sample_time": "1.25 us", "inputs": ["v_supply"]}, topology="half_wave")
    recording, _ = supervise(plan_run(case, find_topology("half_wave").circuit, allow_code=True)[0])
    assert recording.samples == 48_000
    assert recording.rows[0, 0] > 0.039, "only the last period is kept of a long run"
    time, *columns = recording.course
    assert columns[0] == pytest.approx(PEAK * np.sin(100 * np.pi * time), abs=0.01)


@pytest.mark.parametrize(
    ("keys", "vdc"),
    [
        ({"topology": "half_wave"}, PEAK / (2 * math.pi) * (1 + math.cos(math.radians(77.7)))),
        ({"topology": "centre_tap"}, PEAK / math.pi * (1 + math.cos(math.radians(77.7)))),
        ({"valves": "semi"}, PEAK / math.pi * (1 + math.cos(math.radians(77.7)))),
        ({"load": {"I": 10}}, 2 * PEAK / math.pi * math.cos(math.radians(77.7))),
        (
            {"topology": "three_pulse", **THREE_PHASE},
            1.5 * PEAK / math.pi * (1 + math.cos(math.radians(107.7))),
        ),
        (
            {"topology": "six_pulse_bridge", **THREE_PHASE},
            3 * math.sqrt(3) * PEAK / math.pi * (1 + math.cos(math.radians(137.7))),
        ),
    ],
)
def test_alpha_gives_the_closed_form(keys, vdc, controlled, simuser):
    result = spicebench.check(controlled(simuser("out[0] = 77.7;"), **keys), allow_code=True)
    assert result.status == "pass", result.messages
    assert result.quantities["vdc"].simulated == pytest.approx(vdc, rel=3e-4)


def test_a_thyristor_fires_once_a_cycle_however_alpha_moves(controlled, simulate, simuser):
    """Alpha jumps from 100 to 20 degrees when the phase is 45, and back at 54."""
    code = simuser("int k = (int)(t / delt + 0.5) % 200; out[0] = k >= 25 && k < 30 ? 20 : 100;")
    history = simulate(controlled(code)).history
    assert edges(history, "t1") == pytest.approx([0.0025, 0.0225, 0.0425], abs=1e-8)
    assert edges(history, "t1", rising=False) == pytest.approx([0.01, 0.03, 0.05], abs=1e-8)
    assert edges(history, "t3") == pytest.approx(np.array([280, 640, 1000]) / 18000, abs=1e-8)


@pytest.mark.parametrize(("alpha", "width"), [(30, 120), (150, 90)])
def test_a_three_phase_gate_is_held_for_the_default_width(alpha, width, controlled, simulate, simuser):
    waves = simulate(
        controlled(simuser(f"out[0] = {alpha};"), topology="six_pulse_bridge", **THREE_PHASE)
    ).waves
    assert 360 * mean(waves, waves["gate_t1"]) == pytest.approx(width, abs=1e-3)


@pytest.mark.parametrize("delay", [0, 1])
def test_gates_by_name_and_the_delay(delay, controlled, simulate, simuser):
    code = simuser("out[0] = out[1] = (int)(t / delt + 0.5) % 200 == 50;")
    simulation = simulate(controlled(code, {"outputs": ["T1", "T2"], "delay": delay}))
    assert edges(simulation.waves, "t2") == pytest.approx([0.045 + delay * 1e-4], abs=1e-8)
    assert "stayed off: T3, T4" in " ".join(simulation.messages)


@pytest.mark.parametrize(("counts", "levels"), [(False, np.arange(-200, 200, 50)), (True, np.arange(8))])
def test_the_adc_rounds_and_clips_and_probes_show_it(counts, levels, controlled, simulate, simuser):
    code = "static struct { float x[2]; } seen;" + simuser("seen.x[1] = in[0]; out[1] = -in[0];")
    adc = {"bits": 3, "range": {"v_supply": "200 V"}, "counts": counts}
    section = {"inputs": "v_supply", "outputs": "alpha, minus", "probes": ["seen.x[1]", "minus"], "adc": adc}
    simulation = simulate(controlled(code, section))
    waves = simulation.waves
    assert np.unique(waves["seen.x[1]"]) == pytest.approx(levels)
    assert waves["minus"] == pytest.approx(-waves["seen.x[1]"])
    assert "The ADC clips v_supply" in " ".join(simulation.messages)


@pytest.mark.parametrize("dead_time", [0, 3e-6])
def test_duty_edges_fall_between_samples(dead_time, controlled, simulate, simuser):
    """The current never reverses, so the lower diode takes it in the dead time, off the pulse."""
    section = {"inputs": [], "outputs": ["duty_a1", "leg_a2"], "carrier": "2 kHz", "dead_time": dead_time}
    base = {"topology": "four_wire_inverter", "filter": {"R": 0, "L": 0.01}, "duration": 0.08}
    waves = simulate(controlled(simuser("out[0] = 0.37;"), section, base)).waves
    starts = 0.06 + 5e-4 * np.arange(40)
    assert edges(waves, "sa1") == pytest.approx(starts + 157.5e-6 + dead_time, abs=1e-8)
    assert edges(waves, "sa2") == pytest.approx(starts + 342.5e-6 + dead_time, abs=1e-8)
    assert mean(waves, waves["v_out_a"]) == pytest.approx(60 * 220 / 30 * (0.37 - 2e3 * dead_time), rel=2e-4)


def test_samples_that_repeat_after_three_periods_are_measured_over_three(controlled, simulate, simuser):
    code = simuser("out[0] = (int)(t / delt + 0.5) % 50 < 16 ? 30 : 120;")
    keys = {"source": {"voltage": 230, "frequency": 60}, "duration": 0.2}
    waves = simulate(controlled(code, {"sample_time": "1 ms"}, **keys)).waves
    assert waves.span == pytest.approx(0.05)
    expected = PEAK / math.pi * (1 + (math.cos(math.pi / 6) - 2 * 0.5) / 3)
    assert mean(waves, waves["v_out"]) == pytest.approx(expected, rel=3e-4)


def test_a_late_firing_reaches_its_peak():
    case = {"topology": "centre_tap", "source": {"voltage": 230, "frequency": 50}, "load": {"R": 10}}
    result = spicebench.check(case | {"alpha": 150, "duration": 0.06})
    assert result.status == "pass"
    assert result.quantities["vripple_pp"].simulated == pytest.approx(230 * 2**0.5 / 2, rel=2e-3)


def test_a_freewheeling_diode_stays_off_at_the_supplys_zeros():
    case = {"topology": "centre_tap", "source": {"voltage": 230, "frequency": 60}, "freewheel": True}
    result = spicebench.check(case | {"load": {"R": 10, "L": 0.1, "E": 10}, "duration": 0.25})
    assert result.status == "pass"
    assert result.quantities["freewheel_rms"].simulated < 1e-4


def test_diodes_commutate_at_their_own_instants():
    case = {"topology": "six_pulse_bridge", "source": {"line_voltage": 230, "frequency": 50}}
    result = spicebench.check(case | {"load": {"R": 10, "L": 0.1}, "freewheel": True, "duration": 0.25})
    assert result.quantities["conduction_angle"].simulated == pytest.approx(120, abs=0.03)
