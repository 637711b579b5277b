"""Finds a controller's files and the headers that they include, and decides whether they may run."""

import codecs
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from spicebench import bundled
from spicebench.case.model import Case
from spicebench.case.problems import suggestion
from spicebench.errors import InputError
from spicebench.runtime.text import printable

INCLUDE = Path(__file__).resolve().parents[1] / "include"
"""The headers that every controller can include."""
COMPAT = Path(__file__).resolve().parent / "compat"

BUNDLED = "bundled:"
C_PLUS_PLUS = (".cpp", ".cc", ".cxx", ".c++")
LARGEST_FILE = 20_000_000

_INCLUDE_LINE = re.compile(rb'^[ \t]*#[ \t]*include[ \t]*[<"]([^>"\r\n\0]{1,200})[>"]', re.M)
_WINDOWS = (
    "windows.h windef.h winbase.h basetsd.h tchar.h conio.h crtdbg.h direct.h intrin.h io.h process.h "
    "stdafx.h pch.h framework.h targetver.h sdkddkver.h psim.h"
)
_STAND_INS = {**dict.fromkeys(_WINDOWS.split(), COMPAT / "windows.h"), "dllheader.h": COMPAT / "plecs.h"}
_HALF_CHARACTER = re.compile(rb"(?<=[\x81-\xfe])\\(?=[ \t]*\n)")
_LONG_32 = re.compile(rb"(\btypedef\s+(?:(?:un)?signed\s+)?)long\b(?: +int\b)?(?=\s+\w*32\w*\s*;)")


@dataclass
class Sources:
    units: Sequence[Path]
    """The files to compile; the first has the entry points."""
    contents: dict[Path, bytes] = field(default_factory=dict)
    """Of those, and of every header of theirs that is not the system's, as the compiler is to read them."""
    redirects: dict[str, Path | str] = field(default_factory=dict)
    """Included names that the compiler would not find, each with the file or system header that is meant."""

    @property
    def folders(self) -> list[Path]:
        return list(dict.fromkeys(unit.parent for unit in self.units))

    def mentions(self, *words: str) -> bool:
        """Whether any of these is in the user's own files."""
        own = (text for path, text in self.contents.items() if path.parent not in (INCLUDE, COMPAT))
        return any(word.encode() in text for text in own for word in words)

    def read(self, path: Path) -> None:
        if path in self.contents:
            return
        self.contents[path] = text = _contents(path)
        for match in _INCLUDE_LINE.finditer(text):
            name = match[1].decode(errors="replace")
            folders = (path.parent, *self.folders, INCLUDE)
            header = next((folder / name for folder in folders if (folder / name).is_file()), None)
            if header is None:
                header = next(_in_any_case(folders, name), None) or _STAND_INS.get(name.lower())
                if header or name != name.lower():
                    self.redirects[name] = header.resolve() if header else name.lower()
            elif match[0].endswith(b">") and header.parent != INCLUDE:
                self.redirects[name] = header.resolve()
            if header:
                self.read(header.resolve())


def find_sources(case: Case, allow_code: bool) -> Sources:
    """The controller's files. Those that do not ship with spicebench need `allow_code`."""
    assert case.controller is not None
    folder = case.path.parent if case.path else Path.cwd()
    units = [_locate(name, folder) for name in (case.controller.source, *case.controller.link_with)]
    for unit in units:
        if not allow_code and not bundled.is_bundled(unit):
            raise InputError(
                f"the controller {printable(unit.name)} is C code, which would be compiled and run with your "
                "rights. If you trust it, pass --allow-code (in Python, allow_code=True)."
            )
        if not unit.is_file():
            raise InputError(
                f"the controller's file {printable(str(unit))} does not exist. "
                "Its path counts from the case file's folder."
            )
        if unit.suffix.lower() in (".dll", ".so", ".dylib", ".o", ".obj", ".lib", ".exe"):
            raise InputError(f"{printable(unit.name)} is compiled code. Give the C file it was built from.")
    sources = Sources(units)
    for unit in units:
        sources.read(unit)
    return sources


def _locate(name: str, folder: Path) -> Path:
    if name.startswith(BUNDLED):
        known, wanted = _bundled_sources(), name.removeprefix(BUNDLED).strip()
        if wanted not in known:
            raise InputError(f"no controller {printable(wanted)} is bundled. {suggestion(wanted, known)}")
        return known[wanted]
    if not name.isprintable() or '"' in name or len(name) > 250:
        raise InputError(f"{printable(name[:80])} cannot be the name of a controller's file. Rename it.")
    path = folder / name
    return (path if path.exists() else next(_in_any_case([folder], name), path)).resolve()


@cache
def _bundled_sources() -> dict[str, Path]:
    return {path.name: path for path in sorted(bundled.CASES.rglob("*.c"))}


def _in_any_case(folders: Sequence[Path], name: str) -> Iterator[Path]:
    """The files that Windows would take a name for: it ignores letter case, and accepts backslashes."""
    for folder in folders:
        paths = [folder]
        for part in re.split(r"[\\/]+", name):
            if part in (".", ".."):
                paths = [path / part for path in paths]
            else:
                paths = [
                    e for path in paths for e in sorted(path.glob("*")) if e.name.lower() == part.lower()
                ]
        yield from filter(Path.is_file, paths)


def _contents(path: Path) -> bytes:
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise InputError(
                f"{printable(str(path))} is over {LARGEST_FILE // 10**6} MB, which is the limit."
            )
        return _as_on_windows(path.read_bytes())
    except OSError as error:
        raise InputError(f"{printable(str(path))} cannot be read: {error.strerror}.") from None


def _as_on_windows(data: bytes) -> bytes:
    """The text that means here what the file means to Visual Studio. Its lines keep their numbers."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", errors="replace").encode()
    data = re.sub(rb"\r\n?", b"\n", data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a"))
    try:
        data = data.decode().replace("\xa0", " ").replace("\u3000", " ").encode()
    except UnicodeDecodeError:
        # In Shift JIS, GBK and Big5 a character can end in the byte of a backslash. At the end of a
        # comment, that would take the next line into the comment.
        data = _HALF_CHARACTER.sub(b"?", data)
    # A `long` has 32 bits on Windows and on microcontrollers, and 64 here.
    return _LONG_32.sub(rb"\1int", data)
