"""A run is killed, or meets a full disk, at each of its calls to the file system in turn."""

import errno
import itertools
import json
import multiprocessing
import os
import re
import resource
import shutil
import signal
import sys
from xml.etree import ElementTree

import pytest

from spicebench.errors import SetupError
from spicebench.history.store import History
from tests.report.drawn import run_nightly

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
FORK = multiprocessing.get_context("fork")
NEEDS_ROOM = {"write", "fsync", "mkdir"}


def interrupted(count, calls, interrupt, action):
    """Do `action`, with `interrupt` just before its `count`th call to one of `calls`. Says if it came."""
    counter, came = itertools.count(), []

    def watch(frame, event, function):
        if event == "c_call" and function.__name__ in calls:
            owner = getattr(function, "__self__", None)
            if (owner.__class__.__name__ == "BufferedWriter" or function.__module__ == "posix") and next(
                counter
            ) == count:
                came.append(True)
                interrupt()

    sys.setprofile(watch)
    try:
        action()
    finally:
        sys.setprofile(None)
    return bool(came)


def in_a_process(function, *arguments):
    process = FORK.Process(target=function, args=arguments)
    process.start()
    return process


def assert_whole(out):
    history = History(out)
    runs = [run.number for run in history.newest_first()]
    assert runs
    assert history.pinned() in runs
    assert history.warnings == []
    index = (out / "index.html").read_text()
    assert index.endswith("</html>")
    for link in re.findall(r'<a href="(.*?\.html)"', index):
        assert (out / link).read_text().endswith("</html>")
    assert len(json.loads((out / "report.json").read_text())["cases"]) == 2
    assert ElementTree.parse(out / "junit.xml").getroot().get("tests") == "2"


@pytest.fixture
def copies(case, out):
    """Fresh copies of a folder that holds one pinned run."""
    run_nightly([case("a"), case("b")], out, pin=True)
    return (shutil.copytree(out, out.with_name(f"copy-{k}")) for k in itertools.count())


def test_a_kill_at_any_moment_leaves_everything_whole(case, copies):
    results = [case("a", idc=11), case("c")]
    for count, out in enumerate(copies):
        process = in_a_process(
            interrupted,
            count,
            {*NEEDS_ROOM, "replace", "unlink", "rmdir"},
            lambda: os.kill(os.getpid(), signal.SIGKILL),
            lambda out=out: run_nightly(results, out, pin=True, keep=1),
        )
        process.join()
        assert_whole(out)
        reported = "11 A" in (out / "index.html").read_text()
        assert run_nightly(results, out).news.alarms or reported
        assert {path.name for path in out.glob("pages/*")} == {"a.html", "c.html"}
        assert {path.name for path in out.rglob(".*")} <= {".spicebench.lock"}
        if process.exitcode != -signal.SIGKILL:
            break
    assert (process.exitcode, count > 25) == (0, True)


def test_a_disk_that_fills_at_any_moment_leaves_everything_whole(case, copies):
    def fill():
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    results, refusals = [case("a", idc=11), case("c")], []
    for count, out in enumerate(copies):
        try:
            if not interrupted(count, NEEDS_ROOM, fill, lambda out=out: run_nightly(results, out, pin=True)):
                break
        except SetupError as error:
            refusals.append(str(error))
        assert_whole(out)
    assert len(refusals) > 15
    assert all("No space left on device" in refusal for refusal in refusals)


def test_a_write_that_the_system_cuts_short_leaves_the_last_report(case, copies):
    def limited(out):
        resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
        with pytest.raises(SetupError, match="Cannot write to"):
            run_nightly([case("a", idc=11)], out)

    out = next(copies)
    before = {path: path.read_bytes() for path in out.rglob("*.*")}
    process = in_a_process(limited, out)
    process.join()
    assert process.exitcode == 0
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == before


def test_a_second_run_waits_for_the_first(case, copies):
    out, started, waiting = next(copies), FORK.Event(), FORK.Event()

    def slowly():
        yield case("a", idc=11)
        started.set()
        assert waiting.wait(60)
        yield case("b")

    first = in_a_process(run_nightly, slowly(), out)
    assert started.wait(60)
    night = run_nightly([case("a", idc=12), case("b")], out, on_wait=waiting.set)
    first.join()
    assert first.exitcode == 0
    assert night.news.trends[0].values == (10, 11, 12)
    assert_whole(out)
