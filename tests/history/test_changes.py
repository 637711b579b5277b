import dataclasses
import shutil
from datetime import datetime
from pathlib import Path
from xml.etree import ElementTree

import pytest

from spicebench.casefile import load_case
from spicebench.checking.figures import Figures
from spicebench.checking.result import Result
from spicebench.errors import InputError
from spicebench.history import fingerprints
from spicebench.history.changes import compare_runs
from spicebench.history.run import CaseRecord, Run, Values
from spicebench.history.store import History
from tests.report.drawn import run_nightly

FORMAT_1 = Path(__file__).with_name("format-1")


def kinds(night, which=0):
    return {change.name: change.kind for change in night.news.changes[which].cases}


def test_each_kind_of_change_is_found(case, out):
    first = [case("steady"), case("breaks"), case("mends", 1), case("drifts"), case("goes"), case("edited")]
    assert run_nightly(first, out).news.changes == ()
    second = [case("steady"), case("breaks", 3), case("mends"), case("drifts", idc=10.02), case("comes")]
    night = run_nightly([*second, case("edited", text="# A comment")], out)
    assert list(kinds(night).items()) == [
        ("breaks", "new failure"),
        ("drifts", "drift"),
        ("mends", "fixed"),
        ("edited", "changed"),
        ("comes", "added"),
        ("goes", "removed"),
    ]
    [drift] = night.news.alarms
    assert drift.details == ("idc (simulated): 10 A → 10.02 A (+0.2 %).",)
    assert drift.cause == "Neither the case nor the tools changed."
    assert ElementTree.parse(out / "junit.xml").find("*/testcase[failure]").get("name") == "drifts"
    assert "10.02 A" in (out / "summary.md").read_text()


@pytest.mark.parametrize(
    ("after", "threshold", "drifted"),
    [
        ({"idc": 10.009, "imin": 1e-9}, 0.001, []),
        ({"idc": 10.009, "imin": 1e-9}, 0.0005, ["idc"]),
        ({"idc": -10, "imin": 1e-9}, 0.001, ["idc"]),
        ({"idc": 10, "imin": -5e-6}, 0.001, []),
        ({"idc": 10, "imin": 0.01}, 0.001, ["imin"]),
        ({"idc": 10}, 0.001, ["imin"]),
        ({"idc": 10, "imin": float("nan")}, 0.001, ["imin"]),
        ({"idc": 10, "imin": 1e-9, "imax": 12}, 0.001, []),
    ],
)
def test_drift_is_a_move_beyond_the_threshold_or_a_lost_value(case, out, after, threshold, drifted):
    run_nightly([case(idc=10, imin=1e-9)], out)
    night = run_nightly([case(**after)], out, threshold=threshold)
    assert [drift.quantity for change in night.news.alarms for drift in change.drifts] == drifted


def test_a_bad_night_does_not_hide_drift(case, out):
    run_nightly([case("crashed"), case("missed"), case("steady")], out)
    run_nightly([dataclasses.replace(case(name, 3), quantities={}) for name in ("crashed", "steady")], out)
    night = run_nightly([case("crashed", idc=11), case("missed", idc=11), case("steady")], out)
    assert kinds(night) == {"crashed": "drift", "missed": "drift", "steady": "fixed"}
    assert night.news.alarms[0].details[:2] == ("Status: error → pass.", "Since run 1:")


def test_the_cause_is_the_case_or_the_tools(case, out, tools):
    run_nightly([case("a"), case("b")], out)
    tools["ngspice"] = "43"
    night = run_nightly([case("a", idc=11, text="alpha: 5"), case("b", idc=11)], out)
    assert [change.cause for change in night.news.changes[0].cases] == [
        "The case changed, and so did the tools.",
        "The tools changed (ngspice 42 → 43); the case did not.",
    ]
    assert [change.name for change in night.news.alarms] == ["b"]


def test_a_controller_is_hashed_with_its_headers(tmp_path):
    (tmp_path / "loop.c").write_text('#include <math.h>\n#include "gains.h"\n')
    (tmp_path / "gains.h").write_text('#include "gains.h"\n#define KP 1\n')
    (tmp_path / "loop.yaml").write_text(
        "{topology: bridge, source: {voltage: 120, frequency: 60}, load: {R: 1}, duration: 0.1,"
        " controller: {source: loop.c, sample_time: 1 ms, outputs: [alpha]}}"
    )
    result = Result("loop", 0, tmp_path / "loop.yaml", load_case(tmp_path / "loop.yaml"))
    before = fingerprints.inputs(result)
    (tmp_path / "gains.h").write_bytes(b'#include "gains.h"\r\n#define KP 1\r\n')
    assert fingerprints.inputs(result) == before
    (tmp_path / "gains.h").write_text("#define KP 2\n")
    assert [kind for kind, digest in fingerprints.inputs(result).items() if digest != before[kind]] == [
        "controller"
    ]


def test_cases_with_one_stem_keep_their_own_histories_when_the_folder_moves(case, out, tmp_path):
    a, b, roots = case("a/motor", idc=1), case("b/motor", idc=2), [tmp_path / "cases"]
    run_nightly([b], out, roots)
    assert [(c.kind, c.position) for c in run_nightly([a, b], out, roots).news.changes[0].cases] == [
        ("added", 0)
    ]
    moved = roots[0].rename(tmp_path / "moved")
    swapped = [dataclasses.replace(r, path=moved / r.path.relative_to(roots[0])) for r in (b, a)]
    assert kinds(run_nightly(swapped, out, [moved])) == {}


def test_a_baseline_catches_creep_and_outlives_pruning(case, out):
    run_nightly([case(idc=10)], out, pin=True)
    nights = [run_nightly([case(idc=10 + 0.004 * k)], out, keep=2) for k in (1, 2, 3, 4)]
    assert [len(night.news.alarms) for night in nights] == [0, 0, 1, 1]
    assert kinds(nights[-1], 1) == {}
    assert History(out).numbers() == [1, 4, 5]
    [trend] = nights[-1].news.trends
    assert trend.moved
    assert trend.values == pytest.approx((10, 10.008, 10.012, 10.016))


def test_a_case_that_is_newer_than_the_baseline_is_held_to_the_last_run(case, out):
    run_nightly([case("old"), case("edited")], out, pin=True)
    night = run_nightly([case("old", idc=11), case("edited", text="new", idc=12), case("added")], out)
    assert [change.name for change in night.news.alarms] == ["old"]
    night = run_nightly([case("old"), case("edited", text="new", idc=13), case("added", idc=13)], out)
    assert [change.name for change in night.news.alarms] == ["edited", "added"]


@pytest.mark.parametrize("damage", [b"", b'{"format": 1, "cases": [', b"\xff\0\0", b"[]", b'{"format": 1}'])
def test_a_damaged_run_is_passed_over_and_kept(case, out, damage):
    for _ in range(2):
        run_nightly([case(idc=10)], out)
    (out / "history/run-000002.json").write_bytes(damage)
    night = run_nightly([case(idc=11)], out)
    assert (night.news.number, night.news.changes[0].number, kinds(night)) == (3, 1, {"motor": "drift"})
    assert "run-000002.json is missing or damaged" in (out / "index.html").read_text()
    assert (out / "history/run-000002.json").read_bytes() == damage


@pytest.mark.parametrize("file", ["pinned.json", "run-000001.json"])
def test_a_lost_baseline_is_announced(case, out, file):
    run_nightly([case()], out, pin=True)
    run_nightly([case()], out)
    (out / "history" / file).write_text("{")
    news = run_nightly([case()], out).news
    assert file in news.warnings[0]
    assert [changes.pinned for changes in news.changes] == [False]


def test_a_newer_format_is_refused_and_left_alone(case, out):
    run_nightly([case()], out)
    (out / "history/run-000002.json").write_text('{"format": 2}')
    before = {path: path.read_bytes() for path in out.rglob("*.*")}
    with pytest.raises(InputError, match=r"history format 2.*Upgrade spicebench"):
        run_nightly([case(idc=11)], out, keep=1)
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before


def test_a_history_in_format_1_opens(tools, out):
    """The stored files are as release 0.1 wrote them. Never write them again."""
    shutil.copytree(FORMAT_1, out / "history")
    result = Result("full-converter", 0, quantities={"idc": Figures("A", exact=8.0)})
    news = run_nightly([result], out).news
    assert news.warnings == ()
    assert [(changes.number, changes.pinned) for changes in news.changes] == [(1, True), (2, False)]
    [trend] = news.trends
    assert trend.values[::2] == pytest.approx((7.048, 8), abs=1e-3)
    assert [(tally.passed, tally.failed) for tally in news.runs] == [(1, 0), (0, 1), (1, 0)]


def test_a_case_that_was_in_error_at_the_baseline_is_held_to_the_last_run(case, out):
    run_nightly([dataclasses.replace(case(exit_status=3), quantities={})], out, pin=True)
    assert not run_nightly([case(idc=10)], out).news.alarms
    assert [change.name for change in run_nightly([case(idc=11)], out).news.alarms] == ["motor"]


@pytest.mark.parametrize(
    ("conduction", "name", "unit", "exact", "before", "after", "drifts"),
    [
        ("none", "irms", "A", 0.0, 3e-11, 5e-11, False),
        ("discontinuous", "irms", "A", 0.0, 3e-11, 5e-11, True),
        ("none", "is_rms", "A", 1.0, 1.0, 1.01, True),
        ("continuous", "ff", "", 1e9, 3235.0, 3280.0, False),
        ("continuous", "ff", "", 1.11, 1.11, 1.12, True),
    ],
)
def test_leakage_and_ratios_to_a_mean_of_zero_do_not_drift(
    conduction, name, unit, exact, before, after, drifts
):
    def run(number, simulated):
        values = {name: Values(unit=unit, columns={"simulated": simulated, "exact": exact})}
        record = CaseRecord(name="a", file="a.yaml", status="pass", conduction=conduction, quantities=values)
        return Run(number=number, time=datetime(2026, 1, number), tools={}, cases=(record,))

    assert bool(compare_runs(run(1, before), run(2, after), 0.001).cases) == drifts
