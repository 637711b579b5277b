"""What every multi-pulse topology offers, and the bundled cases."""

import math

import pytest

import spicebench
from spicebench import bundled
from spicebench.casefile import find_case_files, make_case
from spicebench.checking.columns import exact_column
from spicebench.topologies.registry import find_topology

FILES = {path.stem: path for path in find_case_files([bundled.CASES / "multipulse"])}
SOURCE = {"phase_voltage": 230, "frequency": 50, "transformer": {"resistance": 0.05, "reactance": 0.1}}
LOADED = {"source": SOURCE, "alpha": 20, "load": {"R": 5, "L": "large"}}
CONTROLLER = "void simuser(double t, double dt, double *in, double *out) { out[0] = 40; }\n"
CASES = {
    "zigzag": LOADED,
    "six_pulse_midpoint": LOADED,
    "twelve_pulse": LOADED,
    "hvdc_link": {"source": SOURCE, "alpha": 20, "line": {"R": 1}, "inverter": {"alpha": 140}},
}


@pytest.mark.parametrize("stem", FILES)
def test_each_claim_earns_its_expected_verdict(stem):
    result = spicebench.check(spicebench.load_case(FILES[stem]))
    assert result.claims and result.case.credit
    assert result.status == "pass", (result.messages, [j.explanation for j in result.claims if not j.holds])


@pytest.mark.parametrize("name", CASES)
def test_the_power_balance_fails_with_another_resistance(name):
    case, topology = make_case({"topology": name, **CASES[name]}), find_topology(name)
    waves = exact_column(case).waves
    supplied, used, scale = topology.power_balance(case, waves)
    assert supplied == pytest.approx(used, abs=1e-6 * scale)
    supplied, used, scale = topology.power_balance(
        case.with_values({"source.transformer.resistance": 0.3}), waves
    )
    assert used - supplied > 0.01 * scale


@pytest.mark.parametrize(
    ("name", "valves"), [("zigzag", 3), ("six_pulse_midpoint", 6), ("twelve_pulse", 12), ("hvdc_link", 24)]
)
def test_the_diagram_has_every_valve(name, valves):
    diagram = find_topology(name).diagram(make_case({"topology": name, **CASES[name]}))
    drawn = [part.name for part, *_ in diagram.parts if part.kind == "thyristor"]
    assert sorted(drawn) == sorted(f"T{number + 1}" for number in range(valves))


def test_a_controller_fires_both_bridges(tmp_path):
    (tmp_path / "fixed.c").write_text(CONTROLLER)
    (tmp_path / "loop.yaml").write_text(
        "topology: twelve_pulse\nsource: {line_voltage: 400 V, frequency: 50 Hz}\nload: {R: 10 ohm}\n"
        "controller: {source: fixed.c, sample_time: 1 ms, inputs: [i_load], outputs: [alpha]}\n"
        "duration: 80 ms\n"
    )
    result = spicebench.check(spicebench.load_case(tmp_path / "loop.yaml"), allow_code=True)
    vdc = 6 * math.sqrt(2) / math.pi * 400 * math.cos(math.radians(40))
    assert result.status == "pass", result.messages
    assert result.quantities["vdc"].simulated == pytest.approx(vdc, rel=1e-3)
