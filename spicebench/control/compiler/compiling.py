"""Builds a controller's files, as they stand, into a shared library."""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from spicebench.control.compiler.interfaces import NO_ENTRY_POINT, PROBE_READER, STEP_FUNCTIONS
from spicebench.control.compiler.sources import C_PLUS_PLUS, COMPAT, INCLUDE, Sources
from spicebench.control.compiler.toolchain import LINKING, SHARED, find_compiler
from spicebench.errors import InputError
from spicebench.runtime.cache import cached, store
from spicebench.runtime.text import printable

LONGEST_MESSAGE = 25
"""In lines of the compiler's output."""

# Firmware counts on wrapping integers and on pointer casts, and -O1 leaves an endless loop endless.
_FLAGS = (*SHARED, *LINKING, "-O1", "-fwrapv", "-fno-strict-aliasing", "-fdiagnostics-color=never")
_C = ("-x", "c", "-std=gnu11", "-fcommon", "-fgnu89-inline", "-Werror=implicit-function-declaration")
_CPP = ("-x", "c++", "-fpermissive")
_EACH_ITS_OWN = ("-fcommon", "-Werror=implicit-function-declaration")
_LENIENT = ("-include", str(COMPAT / "lenient.h"))
_WINDOWS_NAMES = (*_LENIENT, "-include", str(COMPAT / "windows.h"))
_AS_IF_WINDOWS = ("-D_WIN32", "-DWIN32")


def controller_library(sources: Sources, probes: Sequence[str | None]) -> bytes:
    """The library, from the cache if nothing has changed. `probes` are variables, or None to skip a place."""
    compiler = find_compiler()
    key = compiler.key(_identity(sources, probes))
    if library := cached(key):
        return library
    with tempfile.TemporaryDirectory(prefix="spicebench-") as name:
        folder = Path(name).resolve()
        product, units = folder / "controller.so", _write_units(sources, probes, folder)
        search = _write_headers(sources, folder)
        complaints = []
        for dialect in _dialects(sources):
            libraries = ["-lm"] if "c" in dialect else ["-lm", "-lstdc++"]
            common: list[str | Path] = [*_FLAGS, "-include", COMPAT / "keywords.h", *dialect, *search]
            if said := compiler.run([*common, *units, *libraries], product):
                complaints.append(said)
                continue
            library = product.read_bytes()
            if sources.mentions("WIN32") and not any(step.encode() in library for step in STEP_FUNCTIONS):
                continue  # The entry points may be for Windows only.
            listed = compiler.run(
                [*common, "-MM", *units[:1], "-include", folder / "rest.h"], folder / "rule"
            )
            if listed is None and _all_known(folder / "rule"):
                store(key, library)
            return library
    if not complaints:
        raise InputError(NO_ENTRY_POINT)
    remedy = f"Correct {printable(sources.units[0].name)}, or list its other files in controller.link_with."
    if not sources.mentions(*STEP_FUNCTIONS):
        remedy = (
            "It has no entry point either. If this is only the body of a PSIM block, put it inside "
            "`void simuser(double t, double delt, double *in, double *out) { }`."
        )
    raise InputError(f"the controller does not compile:\n{_clearest(complaints, folder)}\n{remedy}")


def _identity(sources: Sources, probes: Sequence[str | None]) -> Iterator[bytes | str]:
    yield repr((_FLAGS, _dialects(sources), list(probes), list(sources.redirects), len(sources.units)))
    for path, content in sources.contents.items():
        yield from (path.name, content)
    yield from (path.read_bytes() for path in sorted(COMPAT.glob("*.h")))


def _is_cpp(unit: Path) -> bool:
    return unit.suffix.lower() in C_PLUS_PLUS


def _dialects(sources: Sources) -> list[tuple[str, ...]]:
    """Tried in turn. Visual Studio projects often compile a `.c` file as C++."""
    kinds = set(map(_is_cpp, sources.units))
    first = _EACH_ITS_OWN if len(kinds) > 1 else _CPP if True in kinds else _C
    dialects = [first, *((*base, *more) for more in (_LENIENT, _WINDOWS_NAMES) for base in (first, _CPP))]
    if sources.mentions("WIN32"):
        dialects += [(*dialect, *_AS_IF_WINDOWS) for dialect in dialects]
    return list(dict.fromkeys(dialects))


def _copy_of(path: Path, folder: Path) -> Path:
    """The compiler reads copies, laid out like the originals. spicebench's own headers need none."""
    return path if path.parent in (INCLUDE, COMPAT) else folder / "copies" / path.relative_to(path.anchor)


def _inclusion(path: Path, folder: Path) -> bytes:
    return b'#include "%s"\n' % bytes(_copy_of(path, folder))


def _write_units(sources: Sources, probes: Sequence[str | None], folder: Path) -> list[Path]:
    """A wrapper for each file. The first also reads the probes, which lets it see static variables."""
    texts = [_inclusion(unit, folder) for unit in sources.units]
    (folder / "rest.h").write_bytes(b"".join(texts[1:]))
    if any(probes):
        reads = "".join(f"  sb_probes[{i}] = (double)({name});\n" for i, name in enumerate(probes) if name)
        texts[0] += (
            f'#line 1 "controller.probes"\nvoid {PROBE_READER}(double *sb_probes) {{\n{reads}}}\n'.encode()
        )
    units = [folder / f"unit{i}.{'cpp' if _is_cpp(unit) else 'c'}" for i, unit in enumerate(sources.units)]
    for unit, text in zip(units, texts, strict=True):
        unit.write_bytes(text)
    return units


def _write_headers(sources: Sources, folder: Path) -> list[str | Path]:
    """Copies every file, and gives the flags that find them.

    In the folder that is searched last, each name that would not be found leads to what it means.
    """
    for path, content in sources.contents.items():
        if (copy := _copy_of(path, folder)) != path:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(b'#line 1 "%s"\n%s\n' % (re.sub(rb'["\\\n]', b"?", bytes(path)), content))
    last_resort = folder / "include"
    for name, meant in sources.redirects.items():
        header = (last_resort / name).resolve()
        if header.is_relative_to(last_resort):
            header.parent.mkdir(parents=True, exist_ok=True)
            system = isinstance(meant, str)
            header.write_bytes(
                f"#include <{meant}>\n".encode() if system else _inclusion(Path(meant), folder)
            )
    copies = [_copy_of(unit, folder).parent for unit in sources.units]
    flags: list[str | Path] = ["-I", INCLUDE, "-idirafter", last_resort]
    for searched in (*copies, *sources.folders):
        flags += ["-iquote", searched]
    return flags


def _all_known(rule: Path) -> bool:
    """Whether the key covers every header that the compiler read. It misses one that a macro names."""
    names = re.findall(r"(?:\\.|[^\s\\])+", rule.read_text(errors="surrogateescape").partition(":")[2])
    paths = (Path(re.sub(r"\\(.)", r"\1", name)).resolve() for name in names)
    return all(path.is_relative_to(rule.parent) or path.parent in (INCLUDE, COMPAT) for path in paths)


def _clearest(complaints: Sequence[str], folder: Path) -> str:
    """The message of the dialect that found least to object to, without the wrappers' part in it."""
    telling = [said for said in complaints if "error" in said and "cc1plus" not in said] or complaints
    said = min(telling, key=lambda said: said.count("error:") - ("undefined reference" in said))
    lines = [line for line in said.splitlines() if f"from {folder}" not in line]
    first_error = next((index for index, line in enumerate(lines) if "error" in line), 0)
    shown = lines if len(lines) <= LONGEST_MESSAGE else lines[max(first_error - 3, 0) :][:LONGEST_MESSAGE]
    return "\n".join(printable(line[:300]) for line in shown)
