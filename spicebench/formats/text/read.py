"""From a text file to a recording, step by step."""

import re
from collections.abc import Iterator
from pathlib import Path

from spicebench.errors import InputError
from spicebench.formats.labels import read_label
from spicebench.formats.recording import Recording, assemble, not_a_waveform
from spicebench.formats.text.blocks import blocks_of
from spicebench.formats.text.body import Body
from spicebench.formats.text.ending import checked_to_the_end
from spicebench.formats.text.header import Header, read_header
from spicebench.formats.text.settings import is_setting
from spicebench.formats.text.table import Table, find_table
from spicebench.formats.text.time_axis import time_and_signals
from spicebench.runtime.text import decode_text

_SEPARATOR_NAMES = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", " ": "blanks"}


def read_text(path: Path, start: bytes) -> Recording:
    """`start` is the first few kilobytes of the file."""
    blocks = blocks_of(path, start)
    head = next(blocks)
    lines = decode_text(head).removesuffix("\n").split("\n")
    table = _table(path, lines)
    header = read_header(path, lines, table)
    labels = [header.labels[i] for i in table.columns]
    if labels[0].is_frequency:
        raise not_a_waveform(path, "a frequency sweep")

    repeated = frozenset(line.strip() for line in lines[: table.start])
    body = Body(path, table, [label.name for label in labels], repeated, line=table.start)
    blocks = checked_to_the_end(path, table, head, blocks)
    next(blocks)  # The head, whose lines are at hand.
    body.add_lines(lines[table.start :])
    body.add_blocks(blocks)

    notes = [*body.notes, *_omissions(header, table, body.rows)]
    time, signals = time_and_signals(path, header, list(zip(labels, body.columns(), strict=True)), notes)
    if not signals:
        _refuse_text(path, table, header, lines)
    layout = f"text, separated by {_SEPARATOR_NAMES[table.separator]}"
    layout += ", with decimal commas" if table.decimal == "," else ""
    return assemble(path, layout, time, signals, notes=notes, run_starts=body.run_starts, place=body.place)


def _table(path: Path, lines: list[str]) -> Table:
    table = find_table(path, lines)
    if re.search(r"\d(dB)?,\s?-?[\d.]+(e[-+]\d+)?°\)", lines[-1]) or any(
        re.match(r"Freq\.\t", line) for line in lines[:3]
    ):
        raise not_a_waveform(path, "a frequency sweep")
    if table is None:
        if not any(line.strip() for line in lines):
            raise InputError(f"{path}: the file is empty. Export the waveforms again.")
        raise InputError(
            f"{path}: no rows of samples were found, so this is not a waveform file, or it is cut off. "
            "Export a column of times and a column for each signal, as plain numbers."
        )
    for line in lines[max(table.start - 1, 0) : table.start + 3]:
        cells = table.cells(line)
        if (
            table.columns[0] == 1
            and len(cells) > 3
            and read_label(cells[0]).is_time
            and cells[1][:1].isdigit()
        ):
            raise InputError(f"{path}: the samples run along rows. Transpose them into columns.")
    return table


def _refuse_text(path: Path, table: Table, header: Header, lines: list[str]) -> None:
    """Name the first cell, if there is one, that kept a column from being a signal."""
    others = sorted(header.labels.keys() - table.columns)
    for number, line in enumerate(lines[table.start :], table.start + 1):
        cells = table.cells(line)
        for i in others:
            if i < len(cells) and cells[i] and table.number(cells[i]) is None:
                raise InputError(
                    f'{path}: line {number}: {header.labels[i].name} is "{cells[i][:40]}", which is not a '
                    "number, and no column holds a signal. Save the samples as plain numbers, such as -1.5."
                )


def _omissions(header: Header, table: Table, rows: int) -> Iterator[str]:
    for cell in sorted(header.labels.keys() - table.columns):
        if not is_setting((label := header.labels[cell]).name):
            yield f"Column {label.name} holds text, or is mostly empty, and is left out."
    if (stated := header.settings.stated_length) and rows < stated - 2:
        yield f"The settings state {stated} samples, but the file holds {rows}: it may be cut off."
