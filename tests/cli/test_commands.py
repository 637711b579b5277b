"""The command line, as its users see it."""

import json
import math
import os
import signal
import subprocess
import sys
import time

import jsonschema
import pytest
from ruamel.yaml import YAML

import spicebench
from spicebench.casefile import find_case_files
from spicebench.cli.main import main
from spicebench.simulation.engine.library import install_command
from spicebench.topologies.registry import topology_names

CIRCUIT = "topology: bridge\nsource: {voltage: 230 V}\nload: {R: 10 ohm}\n"
VDC = 2 * math.sqrt(2) * 230 / math.pi
PROGRAM = [sys.executable, "-m", "spicebench"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    (tmp_path / "right.yaml").write_text(CIRCUIT + "claims: {vdc: 207.1 V}\n")
    (tmp_path / "wrong.yaml").write_text(CIRCUIT + "claims: {vdc: 20.71 V}\n")
    (tmp_path / "bad.yaml").write_text(CIRCUIT + "claims: {vdc: 207 A}\n")
    return tmp_path


@pytest.fixture
def run(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main(arguments)
        return end.value.code, *capsys.readouterr()

    return run


def run_apart(*arguments, **environment):
    return subprocess.run(
        [*PROGRAM, *arguments], capture_output=True, env=os.environ | environment, timeout=60
    )


def test_the_table_sets_the_columns_side_by_side(run):
    status, output, _ = run("check", "right.yaml")
    rows = [line.split() for line in output.splitlines()]
    assert status == 0
    assert ["quantity", "claimed", "textbook", "exact", "simulated", "verdict"] in rows
    assert ["vdc", "207.1", "V", *[f"{VDC:.2f}", "V"] * 3, "agrees"] in rows
    assert max(map(len, output.splitlines())) <= 80


def test_every_quantity_fits_80_columns_and_a_ratio_is_shown_as_it_was_claimed(run, folder):
    """The ripple factor of a rectified sine is √(π²/8 − 1), and it has no odd harmonics."""
    (folder / "ratio.yaml").write_text(CIRCUIT + "claims: {rf: 48.3 %, vripple_pp: 300.0 V}\n")
    rows = {
        row[0]: row[1:]
        for row in map(str.split, run("check", "ratio.yaml", "-a")[1].split("\n")[::-1])
        if row
    }
    assert rows["rf"][:6] == ["48.3", "%", *[f"{100 * math.sqrt(math.pi**2 / 8 - 1):.3f}", "%"] * 2]
    assert rows["v_h1"][:4] == ["0", "V", "0", "V"]
    assert "distortion_factor" in rows


def test_output_goes_through_a_link_and_does_not_replace_it(run, folder):
    (folder / "link.csv").symlink_to("target.csv")
    assert run("export", "right.yaml", "-o", "link.csv")[0] == 0
    assert (folder / "link.csv").is_symlink() and "v_out" in (folder / "target.csv").read_text()


def test_a_pass_with_a_wrong_claim_says_why(run, folder):
    (folder / "known.yaml").write_text(CIRCUIT + "claims: {vdc: {value: 150 V, expect: wrong}}\n")
    status, out, _ = run("check", "known.yaml")
    assert status == 0
    assert "The case expects this verdict." in " ".join(out.split())


def test_a_case_without_claims_shows_the_main_quantities_or_all(run, folder):
    (folder / "plain.yaml").write_text(CIRCUIT)
    main_ones, every_one = run("check", "plain.yaml")[1], run("check", "plain.yaml", "--all")[1]
    assert "idc" in main_ones and "valve_rms" not in main_ones and "valve_rms" in every_one


@pytest.mark.parametrize(("files", "status"), [(["wrong.yaml", "right.yaml"], 1), (["."], 2), (["lost"], 2)])
def test_the_highest_exit_status_wins(run, files, status):
    assert run("check", *files)[0] == status


def test_a_bad_case_does_not_stop_the_others(run):
    cases = json.loads(run("check", ".", "--json")[1])["cases"]
    assert {case["name"]: case["status"] for case in cases} == {
        "bad": "error",
        "right": "pass",
        "wrong": "fail",
    }
    assert cases[1]["quantities"]["vdc"]["simulated"] == pytest.approx(VDC, rel=1e-4)
    assert "bad.yaml:4: claims.vdc" in run("check", "bad.yaml")[2]


def test_many_cases_get_a_digest_that_explains_what_did_not_agree(run, folder):
    for name in "abc":
        (folder / f"{name}.yaml").write_text(CIRCUIT + "claims: {vdc: {value: 2071 V, expect: wrong}}\n")
    output = run("check", ".")[1]
    caught, attention = output.split("Caught, as these cases expect")[1].split("Needs attention")
    assert "vdc = 2071 V, wrong" in caught and "vdc = 20.71 V, wrong" in attention
    assert "6 cases: 4 pass, 1 fail, 1 error." in output


def test_the_report_path_comes_last_and_stays_out_of_the_json(run, folder):
    report = run("check", "right.yaml", "--out", "out")[1].splitlines()[-1].removeprefix("Report: ")
    assert (folder / report).is_file()
    _, output, errors = run("check", "right.yaml", "--out", "out", "--json")
    assert json.loads(output)["format"] == 1 and report in errors


def test_users_text_stays_text_in_an_ascii_terminal(folder):
    title = r'title: "[red]10 Ω, 60°[/] \e[2J :smile:"'
    (folder / "odd.yaml").write_text(f"{title}\n{CIRCUIT}claims: {{vdc: 207 V}}\n", encoding="utf-8")
    done = run_apart("check", "odd.yaml", PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert "[red]10 ohm, 60 deg[/] ?[2J :smile:" in done.stdout.decode("ascii")


@pytest.mark.parametrize("command", [["check", "right.yaml"], ["doctor"]])
def test_a_missing_library_is_reported_with_its_install_command(run, monkeypatch, command):
    monkeypatch.setenv("NGSPICE_LIBRARY_PATH", "/nowhere/libngspice.so")
    status, output, errors = run(*command)
    assert status == 2
    assert install_command() in output + errors


def test_doctor_tries_the_simulator_and_the_compiler(run, monkeypatch):
    status, output, _ = run("doctor")
    assert (status, output.count("\nok ")) == (0, 3)
    monkeypatch.setenv("CC", "false")
    status, output, _ = run("doctor")
    assert status == 2 and "cannot build" in " ".join(output.split())


def test_new_gives_a_case_that_passes_and_never_overwrites(run, folder):
    assert run("new", "Bridge", "-o", "mine.yaml")[0] == run("check", "mine.yaml")[0] == 0
    assert run("new", "half_wave", "-o", "mine.yaml")[0] == 2
    assert (folder / "mine.yaml").read_text() == run("new", "bridge")[1]
    assert "Did you mean bridge?" in run("new", "brige")[2]


def test_netlist_prints_or_writes_the_deck_but_not_over_the_case(run, folder):
    assert run("netlist", "right.yaml", "-o", "right.cir")[0] == 0
    assert (folder / "right.cir").read_text() == run("netlist", "right.yaml")[1]
    assert ".meas" in spicebench.netlist("right.yaml")
    assert run("netlist", "right.yaml", "-o", "right.yaml")[0] == 2
    assert (folder / "right.yaml").read_text().startswith(CIRCUIT)


def test_list_names_topologies_quantities_and_parameters(run):
    assert {*topology_names(), "vdc", "is_hN"} <= set(run("list")[1].split())
    assert "load.R" in run("list", "bridge")[1]


def test_a_bundled_case_is_found_by_its_name():
    path = find_case_files()[0]
    assert spicebench.load_case(path.stem).path == path


def test_the_schema_takes_every_example_and_catches_a_misspelt_key(run):
    schema = json.loads(run("schema")[1])
    jsonschema.Draft202012Validator.check_schema(schema)
    validator, yaml = jsonschema.Draft202012Validator(schema), YAML(typ="safe")
    for text in [*(run("new", name)[1] for name in topology_names()), *find_case_files()]:
        validator.validate(yaml.load(text))
    for fault in ("alpah: 3", "valves: triac", "claims: {vdc: {valeu: 3}}"):
        assert not validator.is_valid(yaml.load(CIRCUIT + fault))


def test_the_python_interface_takes_mappings_paths_and_cases(folder):
    mapping = YAML(typ="safe").load(folder / "right.yaml")
    for case in (mapping, "right.yaml", folder / "right.yaml", spicebench.load_case(mapping)):
        assert spicebench.check(case).status == "pass"
    with pytest.raises(spicebench.InputError):
        spicebench.check("bad.yaml")
    assert all(hasattr(spicebench, name) for name in spicebench.__all__)


def test_help_and_a_check_import_nothing_heavy(folder):
    (folder / "solve.yaml").write_text(CIRCUIT + "solve: {for: alpha, target: {vdc: 100 V}}\n")
    (folder / "plain.yaml").write_text(CIRCUIT)
    for arguments, heavy in (
        (["--help"], {"numpy", "pydantic", "scipy"}),
        (["check", "plain.yaml"], {"scipy"}),
        (["check", "solve.yaml"], set()),
    ):
        log = run_apart(*arguments, PYTHONPROFILEIMPORTTIME="1").stderr.decode()
        imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
        assert "typer" in imported
        assert not imported & {"pandas", "matplotlib", "schemdraw", "dask", *heavy}


@pytest.mark.parametrize("command", ["list", "schema"])
def test_a_closed_pipe_ends_quietly(command):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*PROGRAM, command], stdout=writer, stderr=subprocess.PIPE, timeout=60)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_quietly(folder):
    for number in range(300):
        (folder / f"{number}.yaml").write_text(CIRCUIT)
    with subprocess.Popen(
        [*PROGRAM, "check", ".", "-j", "1", "--out", "out"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not (folder / "out").exists() and process.poll() is None:
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        assert process.communicate(timeout=60)[1] == b""
    # If the signal lands in an exec() during an import, Python ends by it. A shell shows 130 for both.
    assert process.returncode in (130, -signal.SIGINT)
