import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import spicebench
from spicebench.casefile.loading import make_case
from spicebench.control.compiler.compiling import controller_library
from spicebench.control.compiler.sources import find_sources
from spicebench.errors import InputError, SetupError


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Puts a compiler that keeps count in CC, with an argument."""
    wrapper, log = tmp_path / "counting cc", tmp_path / "calls"
    wrapper.write_text(f'#!/bin/sh\necho >> "{log}"\nexec {shutil.which("cc")} "$@"\n')
    wrapper.chmod(0o755)
    log.touch()
    monkeypatch.setenv("CC", f'"{wrapper}" -DFROM_CC=60')
    return lambda: len(log.read_text())


def build(case):
    return controller_library(find_sources(case, allow_code=True), [])


def test_the_cache_follows_the_content_of_sources_and_headers(controlled, simuser, calls, tmp_path):
    (tmp_path / "outer.h").write_text('#include "inner.h"\n')
    (tmp_path / "inner.h").write_text("#define MORE 1\n")
    case = controlled('#include "outer.h"\n' + simuser("out[0] = FROM_CC + MORE;"))
    first, count = build(case), calls()
    assert count > 0
    assert (build(case), calls()) == (first, count)
    (tmp_path / "inner.h").write_text("#define MORE 2\n")
    assert build(case) != first


def test_a_header_that_a_macro_names_is_never_stale(controlled, simuser, tmp_path):
    case = controlled('#define NAME "gain.h"\n#include NAME\n' + simuser("out[0] = GAIN;"))
    (tmp_path / "gain.h").write_text("#define GAIN 1\n")
    first = build(case)
    (tmp_path / "gain.h").write_text("#define GAIN 2\n")
    assert build(case) != first


def test_the_cache_survives_damage_and_concurrent_builds(controlled, simuser, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    case = controlled(simuser("out[0] = 1;"))
    with ThreadPoolExecutor(3) as pool:
        libraries = list(pool.map(build, [case] * 3))
    (entry,) = (tmp_path / "cache").glob("spicebench/*/*")
    assert build(case) in libraries
    entry.write_bytes(entry.read_bytes()[:500])
    assert len(build(case)) == len(libraries[0])


def test_without_permission_the_compiler_is_never_started(controlled, simuser, calls):
    result = spicebench.check(controlled(simuser("out[0] = 60;")))
    assert result.exit_status == 2
    assert "--allow-code" in " ".join(result.messages)
    assert calls() == 0


def test_a_bundled_controller_does_not_vouch_for_other_files(tmp_path):
    (tmp_path / "more.c").touch()
    keys = {"topology": "four_wire_inverter", "controller": {"link_with": "more.c"}}
    with pytest.raises(InputError, match=r"more\.c .*--allow-code"):
        find_sources(make_case(keys, tmp_path / "case.yaml"), allow_code=False)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("\nout[0] = gian;", r"mine\.c:2:\d+: error: .gian."),
        ("extern double f(void); out[0] = f();", "undefined"),
    ],
)
def test_a_compile_error_shows_the_compilers_message(body, said, controlled, simuser):
    with pytest.raises(InputError, match=said):
        build(controlled(simuser(body)))


def test_a_missing_compiler_or_file_is_named(controlled, simuser, monkeypatch, tmp_path):
    case = controlled(simuser(""))
    monkeypatch.setenv("CC", "no-such-cc -O2")
    with pytest.raises(SetupError, match="CC is no-such-cc"):
        build(case)
    (tmp_path / "mine.c").unlink()
    with pytest.raises(InputError, match=r"mine\.c does not exist"):
        build(case)
