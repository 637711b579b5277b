"""Finds a case's template and the files that it includes, and decides whether they may be rendered."""

import os
import re
from pathlib import Path

from spicebench import bundled
from spicebench.case.problems import quoted, suggestion
from spicebench.control.compiler.sources import BUNDLED
from spicebench.errors import InputError
from spicebench.runtime.text import decode_text, printable
from spicebench.simulation.own_template import OwnTemplate
from spicebench.topologies.converters.custom.keys import OwnCase

LARGEST_FILE = 200_000
MOST_FILES = 50

_INCLUDED = re.compile(r"""\{%[-+]?\s*(?:from|import|include|extends)\s*["']([^"'\n]{1,200})["']""")


def require_leave(case: OwnCase, allow_code: bool) -> None:
    path = template_path(case)
    if not allow_code and not is_bundled(path):
        raise InputError(
            f"the template {printable(path.name)} is code, which would be rendered and simulated with your "
            "rights. If you trust it, pass --allow-code (in Python, allow_code=True)."
        )


def is_bundled(path: Path) -> bool:
    return _is_within(path, bundled.CASES) or _is_within(path, bundled.TEMPLATES)


def template_path(case: OwnCase) -> Path:
    name = case.template.strip().replace("\\", "/")
    if name.startswith(BUNDLED):
        paths = [*bundled.CASES.rglob("*.j2"), *bundled.TEMPLATES.glob("*.j2")]
        known = {path.name: path for path in sorted(paths)}
        wanted = name.removeprefix(BUNDLED).strip()
        if wanted not in known:
            raise InputError(f"no template {quoted(wanted)} is bundled. {suggestion(wanted, known)}")
        return known[wanted]
    if not name or not name.isprintable() or len(name.encode()) > 250:
        raise InputError(f"{quoted(name)} cannot be the name of a template. Write one such as mine.cir.j2.")
    return (case.path.parent if case.path else Path()) / name


def read_template(case: OwnCase) -> OwnTemplate:
    """Only reads: nothing is parsed or rendered. An included file that is not there is left to the render."""
    path = template_path(case)
    # A case made in Python has no folder but its template's.
    folder = case.path.parent if case.path and not is_bundled(path) else path.parent
    if not _is_within(path, folder):
        raise InputError(
            f"the template {printable(str(path))} is outside the case's folder, or links to a file that is. "
            "Put it beside the case file."
        )
    if not path.is_file():
        near = sorted(file.name for file in folder.glob("*.j2"))
        remedy = suggestion(path.name, near) if near else "Its path counts from the case file's folder."
        raise InputError(printable(f"the template {path} does not exist, or is not a file. {remedy}"))
    files = {path.resolve().relative_to(folder.resolve()).as_posix(): _text(path)}
    waiting = list(files.values())
    while waiting:
        for name in _INCLUDED.findall(waiting.pop()):
            if name not in files and _is_includable(name, folder):
                files[name] = _text(folder / name)
                waiting.append(files[name])
            if len(files) > MOST_FILES:
                raise InputError(printable(f"{path} includes over {MOST_FILES} files, which is the limit."))
    return OwnTemplate(tuple(files.items()), folder)


def _is_includable(name: str, folder: Path) -> bool:
    plain = name.isprintable() and not Path(name).is_absolute() and ".." not in Path(name).parts
    return plain and _is_within(folder / name, folder) and os.path.isfile(folder / name)  # noqa: PTH113 (a name may be too long)


def _is_within(path: Path, folder: Path) -> bool:
    return Path(os.path.realpath(path)).is_relative_to(folder.resolve())


def _text(path: Path) -> str:
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise InputError(printable(f"{path} is over {LARGEST_FILE // 1000} kB, a template's limit."))
        return decode_text(path.read_bytes())
    except OSError as error:
        raise InputError(printable(f"{path} cannot be read: {error.strerror}.")) from None
