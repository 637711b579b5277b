"""Versions and hashes, which tell a changed case from changed tools."""

import hashlib
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from spicebench import bundled
from spicebench.checking.result import Result
from spicebench.control.compiler.sources import find_sources
from spicebench.errors import InputError
from spicebench.simulation.engine.calls import ngspice_version
from spicebench.topologies.converters.custom.files import read_template
from spicebench.topologies.converters.custom.keys import OwnCase

_PACKAGE = Path(bundled.__file__).parent
_MOST_BYTES = 1 << 30


def tools() -> dict[str, str]:
    """The hashes catch an edit to a checkout, whose version number stays the same."""
    code = [path for path in _PACKAGE.rglob("*") if path.suffix in (".py", ".c", ".h")]
    return {
        "spicebench": version("spicebench"),
        "ngspice": ngspice_version(),
        "numpy": version("numpy"),
        "scipy": version("scipy"),
        "code": _digest(_content(path) for path in sorted(code) if not bundled.is_bundled(path)),
        "templates": _digest(map(_content, sorted(bundled.TEMPLATES.rglob("*")))),
    }


def inputs(result: Result) -> dict[str, str]:
    """A hash of the case's file, and of each kind of file that it names."""
    if result.path is None:
        return {}
    case, digests = result.case, {"case": _digest([_content(result.path)])}
    if case and case.controller:
        try:
            # The sources are only read, so they need no leave to run.
            digests["controller"] = _digest(find_sources(case, allow_code=True).contents.values())
        except (InputError, OSError):
            digests["controller"] = _digest([])
    if isinstance(case, OwnCase):
        try:
            digests["template"] = _digest(text.encode() for _, text in read_template(case).files)
        except InputError:
            digests["template"] = _digest([])
    if case and case.reference:
        digests["reference"] = _digest([_content(result.path.parent / case.reference.file)])
    return digests


def _digest(contents: Iterable[bytes]) -> str:
    """Line ends do not count, since git changes them between systems."""
    digest = hashlib.sha256()
    for content in contents:
        digest.update(content.replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _content(path: Path) -> bytes:
    """Empty for what cannot be read, which checking the case has already reported."""
    try:
        return path.read_bytes() if path.is_file() and path.stat().st_size < _MOST_BYTES else b""
    except (OSError, ValueError):
        return b""
