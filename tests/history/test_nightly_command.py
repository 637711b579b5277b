"""Real runs, on a copy of spicebench whose formulas and templates the test may edit."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from spicebench import bundled
from spicebench.cli.main import main
from tests.report.drawn import run_nightly

CASE = "{topology: bridge, source: {voltage: 120 V, frequency: 60 Hz}, alpha: 60, load: {R: 10, L: 20 mH}}"


def edit(path, old, new):
    text, count = re.subn(old, new, path.read_text())
    assert count, f"{path.name} no longer holds {old}"
    path.write_text(text)


def command(capsys, *arguments):
    with pytest.raises(SystemExit) as exit:
        main([str(argument) for argument in arguments])
    return exit.value.code, "".join(capsys.readouterr())


def test_a_changed_case_formula_or_template_shows_up_and_nothing_else_does(tmp_path):
    shutil.copytree(Path(bundled.__file__).parent, tmp_path / "spicebench")
    shutil.copytree(bundled.TEMPLATES, tmp_path / "netlist_templates", dirs_exist_ok=True)
    (tmp_path / "bridge.yaml").write_text(CASE)

    def night():
        program = [sys.executable, "-c", "from spicebench.cli.main import main; main()"]
        arguments = ["nightly", "bridge.yaml", "--out", "out", "--json"]
        run = subprocess.run([*program, *arguments], cwd=tmp_path, capture_output=True, text=True)
        assert run.stderr.strip().endswith("index.html"), run.stderr
        changes = json.loads(run.stdout)["nightly"]["changes"]
        return run.returncode, changes[0]["cases"] if changes else None

    def moved(change):
        return {(drift["quantity"], drift["column"]) for drift in change["drift"]}

    assert night() == (0, None)
    assert night() == (0, [])

    edit(tmp_path / "bridge.yaml", "alpha: 60", "alpha: 61")
    status, [change] = night()
    assert (status, change["change"], change["cause"]) == (0, "drift", "The case changed.")
    assert {("idc", column) for column in ("simulated", "exact", "textbook")} <= moved(change)

    edit(tmp_path / "spicebench/theory/textbook/merit.py", '"p_dc/va"', '"1.01*p_dc/va"')
    status, [change] = night()
    assert (status, moved(change)) == (1, {("tuf", "textbook")})
    assert change["cause"] == "The tools changed (spicebench's code); the case did not."

    edit(tmp_path / "netlist_templates/macros/elements.cir.j2", r"(?m)^R\{\{ name .*", r"\g<0> m=1.02")
    status, [change] = night()
    assert (status, change["change"]) == (3, "new failure")
    assert {column for _, column in moved(change)} == {"simulated"}
    assert change["cause"] == "The tools changed (spicebench's templates); the case did not."


def test_the_terminal_says_what_changed_and_ends_with_the_report(tmp_path, out, capsys):
    for alpha in (60, 61):
        (tmp_path / "bridge.yaml").write_text(CASE.replace("alpha: 60", f"alpha: {alpha}"))
        status, text = command(capsys, "nightly", tmp_path, "--out", out, "--threshold", "0,5 %")
    assert status == 0
    assert "drift: bridge." in text
    assert text.splitlines()[-1] == f"Report: {out / 'index.html'}"


@pytest.mark.parametrize("threshold", ["0.5", "-1%", "nan%", "100%", "much"])
def test_a_doubtful_threshold_is_refused(out, capsys, threshold):
    status, text = command(capsys, "nightly", "--out", out, f"--threshold={threshold}")
    assert (status, "such as 0.5%" in text, out.exists()) == (2, True, False)


def test_runs_are_listed_pinned_and_pruned(case, out, capsys):
    def listed(*options):
        status, text = command(capsys, "history", out, *options)
        assert status == 0
        return [(int(line.split()[0]), "baseline" in line) for line in text.splitlines()[2:]]

    assert command(capsys, "history", out)[0] == 2
    for _ in range(4):
        run_nightly([case()], out)
    assert listed("--pin", 2, "--keep", 1) == [(2, True), (4, False)]
    status, text = command(capsys, "history", out, "--pin", 3)
    assert (status, "no readable run 3" in text) == (2, True)
    assert listed() == [(2, True), (4, False)]
    assert listed("--unpin", "--keep", 1) == [(4, False)]
