"""Users' own active rectifiers: their values, their controllers and their mistakes."""

import math
import re
import shutil
import subprocess

import numpy as np
import pytest
from scipy.special import jv

import spicebench
from spicebench import bundled
from spicebench.casefile import revalidated
from spicebench.errors import InputError
from spicebench.topologies.families.active.measurements import course_quantities
from spicebench.topologies.registry import find_topology
from spicebench.waveforms.record import Waveforms

TOPOLOGIES = ["pwm_rectifier", "pwm_bridge", "pwm_doubler", "boost_pfc"]
GRID = {"line_voltage": 400, "frequency": 50, "inductance": 5e-3}
MAINS = {"voltage": 230, "frequency": 50, "inductance": 5e-3}


def passed(case, **options):
    result = spicebench.check(case, **options)
    assert result.status == "pass", result.messages
    return {name: figures.simulated for name, figures in result.quantities.items()}


@pytest.mark.parametrize(
    ("topology", "source", "vdc", "load", "carrier"),
    [
        (
            "pwm_rectifier",
            {"phase_voltage": 115, "frequency": 400, "inductance": 3e-4},
            360,
            (1e-4, 13),
            24e3,
        ),
        ("pwm_rectifier", {"phase_voltage": 1900, "frequency": 60, "reactance": 0.8}, 5400, (4e-3, 15), 1800),
        ("pwm_bridge", {"voltage": 1400, "frequency": 50 / 3, "inductance": 3e-3}, 2800, (2e-2, 8), 1000),
        ("pwm_doubler", {"voltage": 12, "frequency": 50, "inductance": 2e-3}, 48, (4.7e-3, 100), 5000),
        ("boost_pfc", {"voltage": 90, "frequency": 60, "inductance": 2e-3}, 390, (2.2e-4, 500), 18e3),
    ],
)
def test_the_controllers_tune_themselves_to_other_values(example, topology, source, vdc, load, carrier):
    keys = {"output": {"voltage": vdc}, "load": dict(zip("CR", load, strict=True)), "duration": None}
    found = passed(example(topology, source=source, switching_frequency=carrier, **keys))
    supply = 3 * source["phase_voltage"] if "phase_voltage" in source else source["voltage"]
    assert found["vdc"] == pytest.approx(vdc, rel=0.01)
    assert found["is1_rms"] == pytest.approx(vdc**2 / load[1] / supply, rel=0.02)


@pytest.mark.parametrize("topology", TOPOLOGIES)
def test_an_empty_link_charges_despite_delay_dead_time_and_losses(example, topology):
    vdc = example(topology).output.voltage
    keys = {"controller": {"delay": 1, "dead_time": 1e-6}, "switch": {"resistance": 0.1}, "duration": None}
    found = passed(example(topology, output={"voltage": vdc, "precharge": 0}, **keys))
    assert found["vdc_min"] < 0.01 * vdc
    assert found["vdc"] == pytest.approx(vdc, rel=0.01)


def test_the_link_follows_a_step_of_its_reference_and_rides_through_a_sag(example):
    events = [{"at": 0.02, "output": {"voltage": 750}}, {"at": 0.03, "source": {"line_voltage": 320}}]
    found = passed(example("pwm_rectifier", source=GRID, events=events, duration=None))
    assert found["vdc"] == pytest.approx(750, rel=0.001)
    assert found["is1_rms"] == pytest.approx(750**2 / 70 / (math.sqrt(3) * 320), rel=0.005)


def test_a_battery_regenerates_and_shares_the_ripple(example):
    result = spicebench.check(example("pwm_bridge", load={"C": 2200e-6, "R": 1, "E": 405}, duration=None))
    assert result.quantities["p_load"].simulated == pytest.approx(-2000, rel=0.02)
    assert result.quantities["v_h2"].simulated == pytest.approx(result.quantities["v_h2"].textbook, rel=0.02)


@pytest.mark.parametrize("topology", TOPOLOGIES[:3])
def test_an_unloaded_link_is_held_and_its_power_balances(example, topology):
    found = passed(example(topology, load={"C": 2e-3, "I": 0}, switching_frequency=3000))
    assert found["is1_rms"] < 0.05 * found["is_rms"]


@pytest.mark.parametrize(
    ("topology", "orders"),
    [
        ("pwm_rectifier", (46, 48, 52, 99, 101)),
        ("pwm_bridge", (97, 99, 101)),
        ("pwm_doubler", (48, 50, 52, 99)),
    ],
)
def test_the_carriers_sidebands_meet_the_ideal_spectrum(example, topology, orders):
    claims = {f"is_h{order}": {"min": 0} for order in orders}
    carrier = 50 * example(topology).source.f
    result = spicebench.check(example(topology, switching_frequency=carrier, claims=claims))
    for name in claims:
        assert result.quantities[name].simulated == pytest.approx(result.quantities[name].textbook, rel=0.02)


def test_a_bridges_sideband_is_a_bessel_function(example):
    case = example("pwm_bridge", switching_frequency=2500, claims={"is_h97": {"min": 0}})
    (sheet,) = find_topology("pwm_bridge").textbook(case)
    q = 97 / 50
    voltage = 4 * 400 / (q * math.pi) * abs(jv(3, q * math.pi * sheet["M"] / 2) * math.cos(q * math.pi / 2))
    assert sheet["is_h97"] == pytest.approx(voltage / (97 * 100 * math.pi * 5e-3))


def test_what_is_filled_in_follows_a_changed_case(example):
    case = example("pwm_rectifier", controller={"parameters": {"feed_forward": 0}}, duration=None)
    changes = {"switching_frequency": 8000.0, "source.inductance": 2e-3, "source.frequency": 40.0}
    for changed in (case.with_values(changes), revalidated(case, changes)):
        assert changed.controller.sample_time == 1 / 8000
        assert changed.controller.parameters["circuit_inductance"] == 2e-3
        assert changed.controller.parameters["feed_forward"] == 0
        assert changed.duration == pytest.approx(8 / 40)
    assert case.controller.sample_time == 1 / 5000


def test_an_own_controller_can_use_the_library_and_keep_its_own_reference(example, tmp_path):
    (tmp_path / "mine.c").write_text("""
        #include "sb_blocks.h"
        #include "spicebench.h"
        static sb_pi loop = {0.0002, 0.004, 0, 0.1, 0.03};
        static sb_hysteresis band = {0.3};
        void controller_step(sb_link *link) {
            double conductance = sb_pi_step(&loop, 400 - link->in[0], link->dt);
            link->out[0] = sb_hysteresis_step(&band, conductance * fabs(link->in[1]) - link->in[2]);
        }""")
    controller = {
        "source": "mine.c",
        "sample_time": 5e-6,
        "inputs": "v_out, v_supply, i_boost",
        "outputs": "S1",
    }
    case = example(
        "boost_pfc", controller=controller, output={"precharge": 400}, switching_frequency=None, duration=0.3
    )
    assert spicebench.check(case).exit_status == 2
    found = passed(case, allow_code=True)
    assert found["vdc"] == pytest.approx(400, rel=0.01)
    assert found["pf"] > 0.99


def test_a_copy_of_a_bundled_controller_gets_the_circuits_values(example, tmp_path):
    for name in ("pwm_rectifier_pi.c", "dc_link.h"):
        shutil.copy(bundled.CASES / "active" / name, tmp_path)
    controller = {"source": "pwm_rectifier_pi.c"}
    assert passed(example("pwm_rectifier", controller=controller), allow_code=True)["pf"] > 0.99
    bare = spicebench.check(example("pwm_rectifier", controller=controller, control=None), allow_code=True)
    assert "Add `control: pi`" in bare.messages[0]


def test_a_run_that_has_not_settled_is_unverified(example):
    events = [{"at": 0.04, "output": {"voltage": 500}}]
    result = spicebench.check(example("pwm_bridge", events=events, duration=0.08, claims={"vdc": "500 V"}))
    assert (result.exit_status, result.claims[0].verdict) == (3, "unverified")
    assert "has not settled" in result.messages[0]


def test_a_link_that_misses_its_reference_does_not_agree(example):
    controller = {"parameters": {"current_limit": "12 A"}}
    case = example("pwm_rectifier", controller=controller, duration=0.4, claims={"vdc": "700 V"})
    result = spicebench.check(case)
    delivered = 1.5 * (400 * math.sqrt(2 / 3) * 12 - 0.1 * 12**2)
    assert result.quantities["vdc"].simulated == pytest.approx(math.sqrt(70 * delivered), rel=0.003)
    assert result.status == "fail"
    assert "does not hold the reference" in result.messages[0]


def test_the_small_ripple_formula_is_an_approximation_on_a_small_capacitor(example):
    case = example("pwm_bridge", load={"C": 47e-6, "R": 80}, duration=None, claims={"is1_rms": "8.73 A"})
    (judgement,) = spicebench.check(case).claims
    assert judgement.verdict == "approximation"
    assert "a small ripple on the link" in judgement.explanation


def test_the_power_balance_fails_on_another_circuits_waveforms(checked):
    result, topology = checked("pwm-doubler-load-step"), find_topology("pwm_doubler")
    for path, value in (("load.R", 158.0), ("source.resistance", 0.25)):
        other = result.case.after_events().with_values({path: value})
        supplied, used, scale = topology.power_balance(other, result.waveforms)
        assert abs(supplied - used) > 0.005 * scale


def test_settling_time_of_a_known_decay_under_a_ripple(example):
    t = np.linspace(0, 0.4, 40001)
    v = 400 + 20 * np.sin(200 * np.pi * t) - 40 * np.exp(-(t - 0.1) / 0.03) * (t > 0.1)
    case = example("pwm_bridge", events=[{"at": 0.1, "load": {"R": 60}}], duration=0.4)
    found = course_quantities(case, Waveforms(t, {"v_out": v}))
    assert found["settling_time"] == pytest.approx(0.03 * math.log(10), rel=0.005)


def test_the_exported_deck_keeps_the_link_charged(example, tmp_path):
    deck = tmp_path / "bridge.cir"
    deck.write_text(spicebench.netlist(example("pwm_bridge", switching_frequency=1500, duration=0.06)))
    printed = subprocess.run(["ngspice", "-b", deck], capture_output=True, text=True, check=True).stdout
    assert float(re.search(r"^vdc\s*=\s*(\S+)", printed, re.MULTILINE)[1]) == pytest.approx(400, rel=0.005)


@pytest.mark.parametrize(
    ("topology", "keys", "peak"),
    [
        ("pwm_rectifier", {"source": GRID}, 400 * math.sqrt(2)),
        ("pwm_bridge", {"source": MAINS}, 230 * math.sqrt(2)),
        ("pwm_doubler", {"source": MAINS}, 460 * math.sqrt(2)),
        ("boost_pfc", {"source": MAINS}, 230 * math.sqrt(2)),
    ],
)
def test_the_lowest_reference_is_the_supplys_peak(example, topology, keys, peak):
    keys = {**keys, "load": {"C": 1e-3, "I": 0.5}}
    assert example(topology, output={"voltage": 1.002 * peak}, **keys).output.voltage > peak
    with pytest.raises(InputError, match=rf"output\.voltage.*can only boost.*above {int(peak)}"):
        example(topology, output={"voltage": 0.998 * peak}, **keys)


@pytest.mark.parametrize(
    ("topology", "keys", "message"),
    [
        ("pwm_rectifier", {"source": {**GRID, "inductance": 0.1}}, "lower the inductance"),
        ("pwm_rectifier", {"source": {**GRID, "resistance": 10}}, "at most 4000 W"),
        ("pwm_rectifier", {"events": [{"at": 0.02, "output": {"voltage": 500}}]}, "after the last event"),
        ("pwm_rectifier", {"source": MAINS}, "ambiguous"),
        ("pwm_rectifier", {"source": GRID, "control": "fuzzy"}, "no current sensor"),
        ("pwm_rectifier", {"source": {**GRID, "transformer": {"ratio": 2}}}, "not available"),
        ("pwm_rectifier", {"output": None}, "the DC link's reference"),
        ("pwm_rectifier", {"switching_frequency": 9}, "500 Hz or more"),
        ("pwm_rectifier", {"switching_frequency": "9 MHz"}, "900,000 switching periods"),
        ("pwm_rectifier", {"controller": {"carrier": 4000}}, "says the same"),
        ("pwm_rectifier", {"controller": {"inputs": ["v_out"]}}, "for the bundled one"),
        ("pwm_rectifier", {"controller": {"dead_time": 2}}, "longer than a switching period"),
        ("pwm_bridge", {"control": "fuzzy"}, "pi"),
        ("pwm_bridge", {"source": {"voltage": 230, "frequency": 50}}, "inductance is missing"),
        ("pwm_bridge", {"source": {"voltage": 230, "inductance": 1e-3}}, "frequency is missing"),
        ("pwm_bridge", {"load": {"R": 80}}, "C is missing"),
        ("pwm_bridge", {"load": {"C": 1e-3}}, "draws nothing"),
        ("pwm_bridge", {"load": {"C": 1e-3, "R": 80, "I": 1}}, "Keep one"),
        ("pwm_bridge", {"load": {"C": 1e-3, "R": 80, "L": 1e-3}}, "source.inductance"),
        ("boost_pfc", {"load": {"C": 1e-3, "R": 80}}, "L is missing"),
        ("boost_pfc", {"load": {"C": 1e-3, "L": 1e-3, "I": -1}}, "diodes cannot"),
    ],
)
def test_what_cannot_work_is_refused_with_the_reason(example, topology, keys, message):
    with pytest.raises(InputError, match=message):
        example(topology, **keys)


@pytest.mark.parametrize(
    ("topology", "pulses", "vdc", "line", "load"),
    [
        pytest.param("boost_pfc", 13, 443, {}, {"L": 0.0233, "C": 750e-6}, id="one is centred on a zero"),
        pytest.param("boost_pfc", 12, 487, {}, {"L": 0.00944, "C": 1.1e-3}, id="one barely empties L"),
        pytest.param("pwm_doubler", 15, 842, {"inductance": 2e-3}, {"C": 1.4e-3}, id="the loops are slow"),
        pytest.param(
            "pwm_rectifier", 11.278, 765, {"inductance": 4.5e-3}, {"C": 3e-3}, id="they never repeat"
        ),
    ],
)
def test_few_pulses_settle_in_the_usual_duration(example, topology, pulses, vdc, line, load):
    source = {"phase_voltage" if topology == "pwm_rectifier" else "voltage": 230, "frequency": 50, **line}
    keys = {"source": source, "output": {"voltage": vdc}, "load": {"R": 100, **load}, "duration": None}
    found = passed(example(topology, switching_frequency=50 * pulses, **keys))
    assert found["p_supply"] == pytest.approx(vdc**2 / 100, rel=0.02)


def test_pulses_that_never_repeat_are_named_where_a_run_does_not_settle(example):
    result = spicebench.check(example("pwm_rectifier", switching_frequency=563.9, duration=0.1))
    assert result.status == "error"
    assert "11.278 pulses" in result.messages[0] and "At 550 Hz they would repeat" in result.messages[0]


def test_a_light_load_loses_nothing_to_the_integration(example):
    """The switches and the line are lossless, and 700 V across 5 kohm is 98 W."""
    found = passed(example("pwm_rectifier", source=GRID, load={"C": 1e-3, "R": 5000}))
    assert found["p_supply"] == pytest.approx(98, rel=5e-4)
