import json
import math
import subprocess
import sys

import pytest

from spicebench.checking import batch
from spicebench.checking.batch import check_files, check_files_then
from spicebench.checking.figures import Figures
from spicebench.checking.result import Result
from spicebench.checking.serialise import to_json

CASE = "topology: bridge\nsource: {voltage: 230}\nload: {R: 10}\nclaims: {vdc: %s}\n"


@pytest.fixture
def files(tmp_path):
    contents = {"right": CASE % 207.1, "broken": "topology: [", "wrong": CASE % 230.0}
    for name, text in contents.items():
        (tmp_path / f"{name}.yaml").write_text(text)
    return [tmp_path / f"{name}.yaml" for name in (*contents, "missing")]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_does_not_stop_the_others(files, jobs):
    results = list(check_files(files, jobs))
    assert [(r.name, r.exit_status) for r in results] == [
        ("right", 0),
        ("broken", 2),
        ("wrong", 1),
        ("missing", 2),
    ]
    assert results[0].waveforms is None


def test_a_bug_in_one_case_does_not_stop_the_others(files, monkeypatch):
    sound = batch.check_case
    monkeypatch.setattr(
        batch, "check_case", lambda case, *a, **k: 1 / 0 if case.name == "right" else sound(case)
    )
    first, _, third, _ = check_files(files, 1)
    assert (first.exit_status, first.claims[0].verdict, third.exit_status) == (3, "unverified", 1)
    assert "ZeroDivisionError" in first.messages[0]


def test_waveforms_and_the_deck_are_kept_when_asked_for(files):
    (result,) = check_files_then(lambda result: result, files[:1])
    assert result.waveforms["v_out"].max() == pytest.approx(230 * math.sqrt(2), rel=1e-3)
    assert ".meas" in result.deck


def test_json(files):
    document = json.loads(json.dumps(to_json(check_files(files, 1)), allow_nan=False))
    right, broken, *_ = document["cases"]
    assert (document["format"], right["status"], broken["status"]) == (1, "pass", "error")
    vdc = pytest.approx(2 * math.sqrt(2) / math.pi * 230, rel=1e-3)
    assert right["quantities"]["vdc"] == {"unit": "V", "simulated": vdc, "exact": vdc, "textbook": vdc}
    assert {"quantity": "vdc", "claimed": 207.1, "verdict": "agrees"}.items() <= right["claims"][0].items()
    assert right["claims"][0]["tolerance"] == pytest.approx(0.005 * 207.1)
    assert right["simulation"]["periods"] >= 1


def test_json_has_no_nan():
    result = Result("odd", 0, quantities={"ff": Figures("", math.nan, math.inf)})
    assert to_json([result])["cases"][0]["quantities"]["ff"]["simulated"] is None


def test_frames_and_notebook_display(check):
    result = check(title="<script>alert(1)</script>", claims={"vdc": 103.5, "beta": 200})
    assert result.to_frame().loc["idc", "exact"] == pytest.approx(10.3536, rel=1e-5)
    assert list(result.claims_frame()["verdict"]) == ["agrees", "wrong"]
    assert "<script>" not in result._repr_html_()
    assert "&lt;script&gt;" in result._repr_html_()
    assert repr(result) == "<Result bridge: fail (vdc agrees, beta wrong)>"
    assert Result("unread", 2).claims_frame().empty


def test_a_plain_check_imports_no_heavy_library(files):
    program = (
        "import sys, pathlib; from spicebench.checking.batch import check_files;"
        "print([r.status for r in check_files([pathlib.Path(sys.argv[1])])],"
        "[m for m in ('pandas', 'scipy', 'matplotlib', 'distributed') if m in sys.modules])"
    )
    run = subprocess.run(
        [sys.executable, "-c", program, files[0]], capture_output=True, text=True, check=True
    )
    assert run.stdout.strip() == "['pass'] []"
