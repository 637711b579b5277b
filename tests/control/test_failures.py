import json
import subprocess
import sys
from pathlib import Path

import pytest

import spicebench
from spicebench.control import run
from spicebench.control.link import supervisor
from spicebench.errors import InputError, SetupError, SimulationError
from spicebench.simulation.engine import calls
from spicebench.simulation.engine.ngspice import Aborted


@pytest.mark.parametrize(
    ("action", "said"),
    [
        ('puts("last words"); *(volatile int *)0 = 1;', r"crashed \(Segmentation fault.*last words"),
        ("exit(0);", "exited with status 0"),
        ("out[0] = NAN;", r"returned NaN for alpha \(out\[0\]\)"),
        ('for (;;) puts("waiting");', "did not return.*endless loop.*waiting"),
    ],
)
def test_a_failure_gives_its_cause_and_time(action, said, controlled, simulate, simuser, monkeypatch):
    monkeypatch.setattr(supervisor, "CALL_LIMIT", 0.5)
    with pytest.raises(SimulationError, match=rf"at t = 0\.0124 s, the controller {said}"):
        simulate(controlled(simuser(f"if (t > 0.01235) {{ {action} }}")))


def test_a_slow_run_that_advances_is_not_cut_off(controlled, simulate, simuser, monkeypatch):
    monkeypatch.setattr(supervisor, "CALL_LIMIT", 0.5)
    assert simulate(controlled("#include <unistd.h>\n" + simuser("usleep(1500);"))).seconds > 0.9


def test_a_shorted_leg_is_named(controlled, simulate, simuser):
    code = simuser("out[0] = 1; out[1] = t > 0.00095;")
    case = controlled(
        code, {"inputs": [], "outputs": ["SB3", "sb4"]}, base={"topology": "four_wire_inverter"}
    )
    with pytest.raises(SimulationError, match=r"at t = 0\.001 s.*shorted a leg.*SB3 and SB4"):
        simulate(case)


@pytest.mark.parametrize(
    ("controller", "said"),
    [
        ({"inputs": ["i_laod"]}, "Did you mean i_load"),
        ({"outputs": ["gate"]}, "Choose from: alpha, T1, T2, T3, T4"),
        ({"outputs": ["alpha", "T1"]}, "alpha and T1 both drive T1"),
        ({"outputs": ["unused"]}, "drives no gate"),
        ({"probes": ["v_out"]}, "is a signal of the circuit"),
        ({"probes": ["f()"]}, "is not a variable"),
        ({"adc": {"range": {"v_out": 10}}}, "is not an input"),
        ({"adc": {"range": {"i_load": [5, 0]}}}, "is not a range"),
        ({"dead_time": 2}, "longer than a switching period"),
        ({"sample_time": "1 ns"}, "which is the limit"),
    ],
)
def test_a_bad_section_is_explained(controller, said, controlled, simulate, simuser):
    with pytest.raises(InputError, match=said):
        simulate(controlled(simuser(""), controller))


def test_other_cases_finish_and_printing_leaves_the_json_whole(tmp_path, simuser):
    bodies = {"a": "abort();", "b": 'printf("{%9000d\\n", 1); fprintf(stderr, "noise\\n"); out[0] = 90;'}
    for name, body in bodies.items():
        (tmp_path / f"{name}.c").write_text(simuser(body))
        (tmp_path / f"{name}.yaml").write_text(
            "topology: bridge\nsource: {voltage: 230 V, frequency: 50 Hz}\nload: {R: 10}\nduration: 60 ms\n"
            f"controller: {{source: {name}.c, sample_time: 100 us, outputs: [alpha]}}\n"
            "claims: {vdc: 103.5 V}\n"
        )
    command = [
        Path(sys.executable).with_name("spicebench"),
        "check",
        tmp_path,
        "--json",
        "--allow-code",
        "-j1",
    ]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 3
    assert [case["status"] for case in json.loads(done.stdout)["cases"]] == ["error", "pass"]


@pytest.mark.parametrize(("version", "status", "said"), [("36", 2, "38 or later"), ("38", 3, "not parsed")])
def test_an_ngspice_too_old_for_transistors_is_named(monkeypatch, version, status, said):
    def refuse(plan):
        raise Aborted("Error: circuit not parsed.")

    monkeypatch.setattr(run, "supervise", refuse)
    monkeypatch.setattr(calls, "ngspice_version", lambda: version)
    try:
        result = spicebench.check({"topology": "four_wire_inverter"})
        outcome = result.exit_status, " ".join(result.messages)
    except SetupError as error:
        outcome = error.exit_status, str(error)
    assert outcome[0] == status
    assert said in outcome[1]
