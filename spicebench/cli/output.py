"""Finished text and files, written exactly as they are: to a file, or to standard output."""

import io
import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from spicebench.errors import InputError
from spicebench.runtime.atomic import write_atomically

if TYPE_CHECKING:
    from spicebench.case.model import Case

BROKEN_PIPE = 141
STANDARD_OUTPUT = Path("-")


def prepare_streams() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def write(content: str | bytes, file: Path | None = None) -> None:
    if file is None or file == STANDARD_OUTPUT:
        try:
            sys.stdout.write(content if isinstance(content, str) else content.decode())
            sys.stdout.flush()
        except BrokenPipeError:
            leave_quietly()
        return
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        if file.is_symlink() or (file.exists() and not file.is_file()):  # a link or device must stay one
            file.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            write_atomically(file, content)
    except OSError as error:
        raise InputError(f"{file}: cannot be written: {error.strerror}. Choose another file.") from None


def print_json(document: object) -> None:
    write(json.dumps(document, indent=2, allow_nan=False) + "\n")


def refuse_to_overwrite(case: "Case", file: Path | None) -> None:
    """Raises InputError if the file is the case itself, or its reference."""
    if file is None or not file.exists() or case.path is None:
        return
    inputs = {"the case file itself": case.path}
    if case.reference:
        from spicebench.comparison.compare import reference_path

        inputs["the case's reference"] = reference_path(case)
    for what, path in inputs.items():
        if path.exists() and file.samefile(path):
            raise InputError(f"{file} is {what}. Choose another file.")


def leave_quietly() -> NoReturn:
    """The reader has gone, as `head` does. Nothing more may be flushed to it on the way out."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(BROKEN_PIPE)
