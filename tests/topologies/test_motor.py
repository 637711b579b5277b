"""A DC motor as the load. Expected values are derived here, from the armature's equation."""

import math

import pytest
from pytest import approx

import spicebench
from spicebench.casefile import make_case, revalidated
from spicebench.checking.columns import exact_column, textbook_methods
from spicebench.errors import InputError

VM, OMEGA, RPM = 230 * math.sqrt(2), 100 * math.pi, math.pi / 30


def drive(motor=None, load=None, **keys):
    motor = {"constant": 1.25, "speed": "500 rpm", **(motor or {})}
    source = {"voltage": 230, "frequency": 50}
    load = {"R": 2, "L": 0.05, "motor": motor, **(load or {})}
    return make_case({"topology": "bridge", "source": source, "alpha": 60, "load": load, **keys})


def columns(result, name):
    figures = result.quantities[name]
    return [figures.textbook, figures.exact, figures.simulated]


@pytest.mark.parametrize("written", ["1.25 V·s/rad", "1.25 Nm/A", f"{1.25 * RPM} V/rpm", 1.25])
def test_the_constant_in_any_of_its_units_sets_the_back_emf(written):
    assert approx(1.25 * 500 * RPM) == drive({"constant": written}).load.E


def test_the_nameplate_gives_the_constant():
    rated = {"constant": None, "rated_voltage": 220, "rated_current": 10, "rated_speed": "1500 rpm"}
    assert approx(200 / 3) == drive(rated).load.E
    assert approx(180 / 3) == revalidated(drive(rated), {"R": 4}).load.E


def test_speed_and_back_emf_follow_each_other_in_a_changed_copy():
    assert drive().with_values({"load.motor.speed": 80.0}).load.E == 100
    assert drive().with_values({"load.E": 100.0}).load.motor.speed == 80


def test_torque_boundary_and_no_load_at_a_given_speed():
    phi = math.atan(OMEGA * 0.05 / 2)
    decay, mean = math.exp(-math.pi / math.tan(phi)), VM / math.pi
    critical_emf = VM * math.cos(phi) * math.sin(phi - math.pi / 3) * (1 + decay) / (1 - decay)
    result = spicebench.check(drive())
    assert (result.status, result.conduction) == ("pass", "continuous")
    assert columns(result, "torque") == approx([1.25 * (mean - 1.25 * 500 * RPM) / 2] * 3, rel=5e-4)
    assert columns(result, "critical_speed") == approx([critical_emf / 1.25] * 3, rel=1e-3)
    assert columns(result, "critical_current") == approx([(mean - critical_emf) / 2] * 3, rel=1e-3)
    assert columns(result, "no_load_speed") == approx([mean / 1.25, VM / 1.25, VM / 1.25], rel=1e-3)


@pytest.mark.parametrize(
    "keys",
    [
        {"valves": "semi", "alpha": 100},
        {"topology": "half_wave", "freewheel": True},
        {"topology": "three_pulse", "source": {"phase_voltage": 230, "frequency": 50}, "alpha": 5},
        {"topology": "six_pulse_bridge", "source": {"line_voltage": 400, "frequency": 50}, "alpha": 130},
    ],
    ids=lambda keys: keys.get("topology", "semi"),
)
def test_the_current_first_stops_at_the_critical_speed_and_ends_at_no_load(keys):
    case = drive(**keys)
    found = exact_column(case).values

    def at(name, offset):
        return exact_column(case.with_values({"load.motor.speed": found[name] + offset})).values

    assert at("critical_speed", -0.1)["imin"] == approx(0.1 * 1.25 / 2, rel=1e-3)
    assert at("critical_speed", 0.1)["imin"] == approx(0, abs=1e-9)
    assert at("no_load_speed", -2)["idc"] > 0
    assert at("no_load_speed", 0.1)["idc"] == approx(0, abs=1e-12)
    assert textbook_methods(case)[0].values["critical_speed"] == approx(found["critical_speed"], rel=1e-4)


def test_a_given_torque_finds_the_speed_and_a_claim_in_rpm_is_answered_in_rpm():
    case = drive({"speed": None, "torque": "20 N·m"}, claims={"speed": "546.5 rpm"})
    result = spicebench.check(case)
    assert columns(result, "speed") == approx([(VM / math.pi - 2 * 16) / 1.25] * 3, rel=5e-4)
    assert result.claims[0].verdict == "agrees" and "rpm" in result.claims[0].explanation
    assert revalidated(case, {"torque": 5}).solve.target == {"torque": 5}


@pytest.mark.parametrize(
    ("motor", "solve"),
    [({}, None), ({}, {"for": "alpha"}), ({"speed": None}, {"for": "alpha", "target": {"speed": "500 rpm"}})],
)
def test_speed_and_torque_together_leave_alpha_to_be_found(motor, solve):
    case = drive({"torque": 20, **motor}, alpha=None, solve=solve)
    assert (case.unknown_path, case.solve.target) == ("alpha", {"torque": 20})
    assert case.load.motor.speed == approx(500 * RPM)


def test_a_speed_in_rpm_without_its_unit_is_named_as_the_slip():
    (judgement,) = spicebench.check(drive(claims={"speed": "500"})).claims
    assert judgement.verdict == "wrong" and "in rpm" in judgement.explanation


def test_a_half_controlled_three_phase_bridge_at_60_degrees():
    source = {"line_voltage": 400, "frequency": 50}
    case = drive(load={"L": "large"}, topology="six_pulse_bridge", valves="semi", source=source)
    assert textbook_methods(case)[0].values["vdc"] == approx(3 * math.sqrt(2) * 400 / math.pi * 0.75)


WEAK = {"voltage": 230, "frequency": 50, "inductance": 1e-3}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"motor": {"constant": None}}, "load.motor.constant is missing"),
        ({"motor": {"constant": None, "rated_voltage": 220}}, "rated_speed is missing"),
        ({"motor": {"rated_voltage": 220}}, "says the same as the rated values"),
        ({"motor": {"speed": None}}, "has no speed or torque"),
        ({"motor": {"torque": 5}}, "nothing is left to find"),
        ({"motor": {"torque": "-5 Nm"}}, "is negative"),
        ({"motor": {"torque": 5}, "solve": {"for": "L", "target": {"imin": 1}}}, "is a target already"),
        ({"motor": {"torque": 5, "speed": None}, "solve": {"for": "L"}}, "only one unknown"),
        ({"motor": {"torque": 5}, "alpha": None, "load": {"R": 0, "L": "large"}}, "load.R is missing"),
        ({"load": {"E": 100}}, "load.E follows from the motor's speed"),
        ({"load": {"I": 10}}, "load.I follows from the motor's torque"),
        ({"load": {"speed": 100}}, "belongs, indented, under motor:"),
        ({"source": WEAK, "claims": {"critical_speed": 50}}, "cannot be worked out with source.inductance"),
    ],
)
def test_a_motor_that_is_not_determined_is_refused(keys, message):
    with pytest.raises(InputError, match=message):
        drive(**keys)
