"""The files that a case depends on, and their carriage to another machine."""

import glob
import os
from dataclasses import dataclass
from pathlib import Path

from spicebench import bundled
from spicebench.case.model import Case
from spicebench.control.compiler.sources import BUNDLED, INCLUDE, find_sources
from spicebench.errors import InputError
from spicebench.topologies.converters.custom.files import (
    is_bundled,
    read_template,
    require_leave,
    template_path,
)
from spicebench.topologies.converters.custom.keys import OwnCase

_COMPANIONS = {".cfg": ".dat", ".dat": ".cfg"}
"""A COMTRADE record is two files."""
_TEMPLATES = "own-template"


@dataclass(frozen=True)
class Parcel:
    """A case's controller, headers and reference, named from the folder that they share; and its template."""

    contents: dict[str, bytes]
    units: tuple[str, ...]
    """The controller's source files."""
    reference: str | None
    template: str | None = None
    """As the case is to name it. Its files are in `contents`, under `_TEMPLATES`."""

    @classmethod
    def pack(cls, case: Case, allow_code: bool) -> "Parcel":
        """Raises InputError if a file is missing, or is code that may not run."""
        sources = find_sources(case, allow_code) if case.controller else None
        records = _reference_files(case)
        files = {path: _read(path) for path in records}
        if sources:  # Every installation has the bundled controllers and the standard headers.
            files |= {path: text for path, text in sources.contents.items() if not _is_installed(path)}
        root = Path(os.path.commonpath([path.parent for path in files])) if files else Path()
        names = {path: path.relative_to(root).as_posix() for path in files}
        template, texts = _template_files(case, allow_code)
        return cls(
            {names[path]: content for path, content in files.items()} | texts,
            tuple(names.get(unit, BUNDLED + unit.name) for unit in (sources.units if sources else ())),
            names[records[0]] if records else None,
            template,
        )

    def unpack(self, case: Case, folder: Path) -> Case:
        """Write the files into a folder, and point the case at them."""
        for name, content in self.contents.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
        if self.template:
            case = case.with_values({"template": self.template})
            case._path = folder / _TEMPLATES / f"{case.name}.yaml"  # a template must lie beside its case
        if self.units:
            first, *others = (str(folder / name) if name in self.contents else name for name in self.units)
            case = case.with_values({"controller.source": first, "controller.link_with": tuple(others)})
        return case.with_values({"reference.file": str(folder / self.reference)}) if self.reference else case


def _template_files(case: Case, allow_code: bool) -> tuple[str | None, dict[str, bytes]]:
    if not isinstance(case, OwnCase):
        return None, {}
    require_leave(case, allow_code)
    template, path = read_template(case), template_path(case)
    if is_bundled(path):
        return BUNDLED + path.name, {}
    return template.name, {f"{_TEMPLATES}/{name}": text.encode() for name, text in template.files}


def _is_installed(path: Path) -> bool:
    return bundled.is_bundled(path) or path.is_relative_to(INCLUDE.parent)


def _reference_files(case: Case) -> list[Path]:
    if case.reference is None:
        return []
    from spicebench.comparison.compare import reference_path

    path = reference_path(case).resolve()
    companion = _COMPANIONS.get(path.suffix.lower())
    siblings = path.parent.glob(glob.escape(path.stem) + ".*")
    return [path, *sorted(sibling for sibling in siblings if sibling.suffix.lower() == companion)]


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"The reference {path} cannot be read: {error.strerror}.") from None
