import math
import random

import pytest

import spicebench

VM, OMEGA = 230 * math.sqrt(2), 100 * math.pi
SINGLE = {"voltage": 230, "frequency": 50}
THREE = {"line_voltage": 400, "frequency": 50}


def check(**keys):
    result = spicebench.check(keys)
    assert result.status == "pass", result.messages
    return {name: figures.simulated for name, figures in result.quantities.items()}, " ".join(result.messages)


def test_drop_out_below_the_holding_current():
    found, said = check(
        topology="half_wave",
        source=SINGLE,
        alpha=60,
        gate_width=10,
        load={"R": 1000},
        valve={"holding_current": 0.1},
    )
    beta = math.pi - math.asin(0.1 * 1000 / VM)
    assert found["beta"] == pytest.approx(math.degrees(beta), abs=0.1)
    assert found["vdc"] == pytest.approx(VM / (2 * math.pi) * (0.5 - math.cos(beta)), rel=1e-3)
    assert "drops out" in said


def test_a_held_gate_keeps_it_on_below_the_holding_current():
    found, said = check(
        topology="half_wave", source=SINGLE, alpha=60, load={"R": 1000}, valve={"holding_current": 0.1}
    )
    assert found["vdc"] == pytest.approx(VM / (2 * math.pi) * 1.5, rel=1e-3)
    assert "drops out" not in said


@pytest.mark.parametrize("seed", range(8))
def test_a_current_under_the_latching_one_ends_with_the_gate(seed):
    """In an inductance it is the integral of the supply's voltage over the gate's width."""
    draw = random.Random(seed).uniform
    alpha, width, L = draw(20, 150), draw(0.5, 8), draw(0.03, 1)
    reached = VM / (OMEGA * L) * (math.cos(math.radians(alpha)) - math.cos(math.radians(alpha + width)))
    found, said = check(
        topology="half_wave",
        source=SINGLE,
        alpha=alpha,
        gate_width=width,
        load={"R": 0.1, "L": L},
        valve={"latching_current": 1.2 * reached},
    )
    assert found["imax"] == pytest.approx(reached, rel=5e-3)
    assert "fails to latch" in said


@pytest.mark.parametrize(("gate_width", "latches"), [(1.3, False), (1.5, True)])
def test_a_gate_must_last_until_the_latching_current_flows(gate_width, latches):
    """Fired at the peak, the current rises at VM / L and takes 1.38° to reach 50 mA."""
    assert math.degrees(OMEGA * 0.05 * 0.5 / VM) == pytest.approx(1.38, abs=0.01)
    valve = {"latching_current": 0.05, "holding_current": 0.001}
    found, said = check(
        topology="half_wave",
        source=SINGLE,
        alpha=90,
        gate_width=gate_width,
        load={"R": 1, "L": 0.5},
        valve=valve,
    )
    assert ("fails to latch" in said) != latches
    assert found["imax"] == pytest.approx(VM / OMEGA / 0.5 * (1 if latches else math.radians(1.3)), rel=0.02)


@pytest.mark.parametrize(("turn_off_time", "fails"), [(540e-6, False), (570e-6, True)])
@pytest.mark.parametrize(
    ("topology", "source", "vd0"),
    [("bridge", SINGLE, 2 * VM / math.pi), ("six_pulse_bridge", THREE, 1200 * math.sqrt(2) / math.pi)],
)
def test_commutation_fails_when_the_margin_is_under_the_turn_off_time(
    topology, source, vd0, turn_off_time, fails
):
    """At alpha 170° on a stiff supply the margin is 10°, or 556 µs."""
    found, said = check(
        topology=topology, source=source, alpha=170, load={"I": 20}, valve={"turn_off_time": turn_off_time}
    )
    assert ("Commutation failure" in said) == fails
    assert (found["vdc"] == pytest.approx(vd0 * math.cos(math.radians(170)), rel=1e-3)) != fails


def test_commutation_fails_when_the_overlap_uses_up_the_margin():
    """cos(alpha) - 2 X I / V is -1.08, so the commutation cannot finish."""
    _, said = check(
        topology="six_pulse_bridge", source=THREE | {"reactance": 0.4}, alpha=160, load={"I": 100}
    )
    assert "Commutation failure" in said


def test_a_motor_that_fails_to_commutate_is_not_said_to_agree():
    keys = {"topology": "bridge", "source": SINGLE, "alpha": 165, "load": {"R": 1, "L": 0.5, "E": -220}}
    keys |= {"valve": {"turn_off_time": 1e-3}, "claims": {"idc": "19.98 A"}}
    result = spicebench.check(keys)
    assert result.claims[0].verdict == "approximation"
    # One pair conducts throughout, but for the 15° between the other pair's firing and the voltage's zero.
    vdc = VM / math.pi * (1 - math.cos(math.radians(15)))
    assert result.quantities["idc"].simulated == pytest.approx(vdc + 220, rel=1e-3)
    assert "Commutation failure" in " ".join(result.messages)


def test_an_open_valve_halves_a_bridge_and_a_diode_ignores_alpha():
    keys = {"topology": "bridge", "source": SINGLE, "alpha": 90, "load": {"R": 10}}
    assert check(**keys, replace={"T3": "open"})[0]["vdc"] == pytest.approx(VM / (2 * math.pi), rel=1e-4)
    diodes = {"T3": "diode", "T4": "diode"}
    assert check(**keys, replace=diodes)[0]["vdc"] == pytest.approx(3 * VM / (2 * math.pi), rel=1e-4)


def test_a_valve_that_the_converter_lacks_is_refused():
    result = spicebench.check(
        {"topology": "bridge", "source": SINGLE, "load": {"R": 1}, "replace": {"T6": "open"}}
    )
    assert result.exit_status == 2
    assert "T1, T2, T3, T4" in result.messages[0]


def test_a_back_emf_lets_a_thyristor_fire_at_180_degrees():
    """It conducts until the supply falls to -100 V."""
    found, _ = check(topology="half_wave", source=SINGLE, alpha=180, load={"R": 10, "E": -100})
    width = math.asin(100 / VM)
    assert found["idc"] == pytest.approx(
        (100 * width - VM * (1 - math.cos(width))) / (20 * math.pi), rel=1e-3
    )
