"""The folder, and the files in it that other programs read."""

import csv
import dataclasses
import gc
import json
import subprocess
import weakref
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from spicebench.checking.result import Result
from spicebench.checking.serialise import to_json
from spicebench.errors import InputError, SetupError
from spicebench.report import side_files
from spicebench.report.entry import entry_of
from tests.report.drawn import write_report

HOSTILE = [
    "<script>alert(1)</script>",
    "=cmd()|' /C calc'!A0",
    "@SUM(1)",
    "a | b\n# c",
    "![x](http://example.invalid/x.png) **b** _i_ `c` ~~s~~ \\",
    "]]> &amp; <!--",
]


def broken(name, path=None, message="It is broken."):
    return Result(name, 2, path, messages=(message,))


def rows_of(folder):
    with (folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def test_the_json_is_that_of_the_command_line(results, report):
    assert json.loads((report / "report.json").read_text()) == to_json(results.values())


def test_the_csv_has_the_columns_side_by_side(report):
    [row] = [row for row in rows_of(report) if (row["case"], row["quantity"]) == ("slipped", "irms")]
    assert (row["status"], row["unit"], row["claimed"], row["verdict"]) == ("fail", "A", "83.5", "wrong")
    assert [float(row[c]) for c in ("textbook", "exact", "simulated")] == pytest.approx(
        [8.3494] * 3, rel=1e-3
    )
    assert "brige" in next(row["explanation"] for row in rows_of(report) if row["case"] == "misspelt")


def test_junit_tells_failures_from_errors(report):
    suite = ElementTree.parse(report / "junit.xml").find("testsuite")
    assert [suite.get(count) for count in ("tests", "failures", "errors")] == ["5", "1", "1"]
    assert suite.find("testcase[failure]").get("name") == "slipped"
    assert suite.find("testcase[error]").get("name") == "misspelt"


def test_the_downloads_give_the_reported_current(report):
    data = np.genfromtxt(report / "pages/bridge.csv", delimiter=",", names=True)
    area = np.diff(data["time"]) @ (data["i_load"][1:] + data["i_load"][:-1]) / 2
    assert area * 60 == pytest.approx(7.048, rel=5e-4)
    run = subprocess.run(
        ["ngspice", "-b", report / "pages/bridge.cir"], capture_output=True, text=True, check=True
    )
    [line] = [line for line in run.stdout.splitlines() if line.startswith("idc ")]
    assert float(line.split()[2]) == pytest.approx(7.048, rel=2e-3)


@pytest.mark.parametrize("text", HOSTILE)
def test_hostile_text_stays_text(results, tmp_path, text):
    result = results["slipped"]
    case = result.case.model_copy(update={"title": text})
    write_report([dataclasses.replace(result, name=text, case=case)], tmp_path)
    test = ElementTree.parse(tmp_path / "junit.xml").find("*/testcase")
    assert test.get("name") == test.findtext("system-out") == text
    row, one_line = rows_of(tmp_path)[0], " ".join(text.split())
    assert row["case"] == row["title"] == ("'" if text[0] in "=@" else "") + one_line
    markdown = MarkdownIt().enable(["table", "strikethrough"]).parse((tmp_path / "summary.md").read_text())
    cells = [[(c.type, c.content) for c in token.children] for token in markdown if token.type == "inline"]
    assert cells.count([("text", one_line)]) == 2


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.text(st.characters(max_codepoint=0x7F) | st.sampled_from("\ud800\uffff\u202e\x85é"), max_size=12))
def test_any_text_leaves_the_side_files_well_formed(text):
    result = broken(text, message=text)
    entries = [entry_of(result, "page.html")]
    assert len(ElementTree.fromstring(side_files.junit_xml(entries, None).encode()).findall("*/*/error")) == 1
    for separator in ",;":
        [row] = csv.reader(side_files.csv_rows(result).splitlines(), delimiter=separator)
        assert not any(cell.strip().startswith(tuple("=+-@")) for cell in row)
    tokens = MarkdownIt().enable("table").parse(side_files.markdown_summary(entries, None))
    assert {child.type for token in tokens for child in token.children or ()} == {"text"}


def test_no_name_writes_outside_the_folder_or_over_another(tmp_path):
    names = [
        "../../up",
        "/tmp/root",
        "..",
        "a\\b",
        "CON",
        "index",
        "Motor",
        "motor",
        "motor-2",
        "é",
        "电机",
        "x" * 300,
        "\udcff",
    ]
    out = tmp_path / "deep" / "out"
    write_report([broken(name, message=f"Case {k}.") for k, name in enumerate(names)], out)
    assert all(name.startswith("deep/out/") for name in files_in(tmp_path))
    pages = list((out / "pages").iterdir())
    assert len({page.name.lower() for page in pages}) == len(names)
    assert all(any(f"Case {k}." in page.read_text() for page in pages) for k in range(len(names)))


def test_two_cases_with_one_stem_are_told_apart(tmp_path):
    write_report([broken("motor", Path(f"course/{year}/motor.yaml")) for year in (2025, 2026)], tmp_path)
    names = [test.get("name") for test in ElementTree.parse(tmp_path / "junit.xml").iter("testcase")]
    assert names == ["2025/motor.yaml", "2026/motor.yaml"]
    assert files_in(tmp_path / "pages") == {"motor.html", "motor-2.html"}


def test_a_new_report_replaces_only_its_own_files(tmp_path):
    (tmp_path / "pages").mkdir()
    mine = [tmp_path / "notes.txt", tmp_path / "pages/a.html"]
    for path in mine:
        path.write_text("mine")
    write_report([broken("a"), broken("b")], tmp_path)
    with (tmp_path / "spicebench-files.txt").open("a") as manifest:
        manifest.write("notes.txt\npages/../notes.txt\n")
    write_report([broken("a")], tmp_path)
    assert files_in(tmp_path / "pages") == {"a.html", "a-2.html"}
    assert [path.read_text() for path in mine] == ["mine", "mine"]


@pytest.mark.parametrize("name", ["index.html", "junit.xml", "pages", "spicebench-files.txt"])
def test_a_name_that_is_taken_is_refused_before_any_work(tmp_path, name):
    (tmp_path / name).write_text("mine")
    arriving = iter([broken("a")])
    with pytest.raises(InputError, match=f"{name} was not written by spicebench"):
        write_report(arriving, tmp_path)
    assert (tmp_path / name).read_text() == "mine"
    assert list(arriving)


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match="is a file"):
        write_report([], tmp_path / "file")
    with pytest.raises(SetupError, match="Cannot write to"):
        write_report([], tmp_path / "file" / "below")


def test_results_are_let_go_as_they_are_written(results, tmp_path):
    alive = weakref.WeakValueDictionary()

    def arriving():
        for k in range(3):
            gc.collect()
            assert len(alive) <= 1
            alive[k] = result = dataclasses.replace(results["bridge"])
            yield result

    write_report(arriving(), tmp_path)
    assert len(list(tmp_path.glob("pages/*.html"))) == 3
