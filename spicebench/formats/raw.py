"""SPICE raw files, binary or ASCII, as ngspice and LTspice write them."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spicebench.errors import InputError
from spicebench.formats.labels import Label
from spicebench.formats.recording import Recording, assemble, cut_off, not_a_waveform
from spicebench.runtime.text import decode_text
from spicebench.waveforms.record import Array

_BINARY = re.compile(rb"\nBinary:\r?\n")
_WIDE_BINARY = re.compile(rb"\n\0B\0i\0n\0a\0r\0y\0:\0(?:\r\0)?\n\0")
_VARIABLE = re.compile(r"(?:Variables: ?)?\d+ (.+?) (\w+)(?: \w+=\S+)*")
_LONGEST_VARIABLE = 1000


@dataclass(frozen=True)
class _Plot:
    """The header of one analysis."""

    fields: dict[str, str]
    labels: list[Label]
    points: int

    @property
    def flags(self) -> list[str]:
        return self.fields.get("flags", "").lower().split()

    @property
    def from_ltspice(self) -> bool:
        return "ltspice" in self.fields.get("command", "").lower() or "forward" in self.flags

    @property
    def is_transient(self) -> bool:
        return self.labels[0].name.lower() == "time" and "complex" not in self.flags


def is_raw(start: bytes) -> bool:
    text = decode_text(start[:1024].partition(b"Binary:")[0])
    return text.lstrip().startswith("Title:") and "\nPlotname:" in text


def read_raw(path: Path) -> Recording:
    data = path.read_bytes()
    binary = _BINARY.search(data) or _WIDE_BINARY.search(data)
    plots = _binary_plots(path, data) if binary else _ascii_plots(path, decode_text(data))
    transients = [(plot, columns) for plot, columns in plots if plot.is_transient]
    if not transients:
        plot = plots[-1][0]
        sweep = plot.labels[0].is_frequency
        raise not_a_waveform(path, "a frequency sweep" if sweep else f'a "{plot.fields["plotname"][:60]}"')
    plot = transients[-1][0]
    alike = [columns for other, columns in transients if other.labels == plot.labels]
    notes = ["The file holds other analyses, which are left out."] if len(alike) < len(plots) else []
    time, *signals = alike[0] if len(alike) == 1 else map(np.concatenate, zip(*alike, strict=True))
    starts = np.cumsum([len(columns[0]) for columns in alike[:-1]], dtype=int).tolist()
    if plot.from_ltspice:  # Its compression keeps a flag in the sign of the time.
        time = np.abs(time) + _number(path, plot.fields.get("offset", "0"))
    if "stepped" in plot.flags:
        starts += (np.flatnonzero(time[1:] < time[:-1]) + 1).tolist()
    layout = f"{'LTspice' if plot.from_ltspice else 'SPICE'} raw, {'binary' if binary else 'ASCII'}"
    columns = list(zip(plot.labels[1:], signals, strict=True))
    return assemble(path, layout, time, columns, notes=notes, run_starts=starts)


def _read_plot(path: Path, text: str) -> _Plot:
    settings, _, variables = text.partition("\nVariables:")
    pairs = (line.partition(":") for line in settings.split("\n"))
    fields = {"plotname": "plot"} | {key.strip().lower(): value.strip() for key, _, value in pairs}
    lines = (" ".join(line[:_LONGEST_VARIABLE].split()) for line in variables.split("\n"))
    labels = [
        Label(found[1], "V" if "voltage" in found[2] else "A" if "current" in found[2] else "")
        for found in filter(None, map(_VARIABLE.fullmatch, lines))
    ]
    points = fields.get("no. points", "")
    if (
        not labels
        or fields.get("no. variables") != str(len(labels))
        or not re.fullmatch("[0-9]{1,18}", points)
    ):
        raise InputError(f"{path}: the raw file's header is damaged. Run the simulation again.")
    if not int(points):
        raise cut_off(path, "its header counts no samples, as when the simulation was stopped")
    return _Plot(fields, labels, int(points))


def _binary_plots(path: Path, data: bytes) -> list[tuple[_Plot, list[Array]]]:
    plots: list[tuple[_Plot, list[Array]]] = []
    position = 0
    mark = _WIDE_BINARY if b"\0" in data[:8] else _BINARY
    while len(data) - position > 2:
        found = mark.search(data, position)
        if not found or not is_raw(data[position : min(found.end(), position + 1024)]):
            raise InputError(
                f"{path}: the raw file's size does not fit its header, so it is cut off or damaged. "
                "Let the simulation finish, and copy the file again."
            )
        plot = _read_plot(path, decode_text(data[position : found.start()]))
        if not plot.is_transient and (plot.from_ltspice or "qspice" in str(plot.fields).lower()):
            return [*plots, (plot, [])]
        single = plot.from_ltspice and "double" not in plot.flags
        value = "<c16" if "complex" in plot.flags else "<f4" if single else "<f8"
        kinds = ["<f8" if single else value, *[value] * (len(plot.labels) - 1)]
        row = np.dtype([(str(i), kind) for i, kind in enumerate(kinds)])
        position = found.end() + plot.points * row.itemsize
        if position > len(data):
            raise _too_few(path, (len(data) - found.end()) // row.itemsize, plot)
        if "fastaccess" in plot.flags:
            offsets = np.cumsum([0, *(np.dtype(kind).itemsize * plot.points for kind in kinds[:-1])])
            parts = [
                np.frombuffer(data, kind, plot.points, found.end() + int(offset))
                for kind, offset in zip(kinds, offsets, strict=True)
            ]
        else:
            rows = np.frombuffer(data, row, plot.points, found.end())
            parts = [rows[str(i)] for i in range(len(kinds))]
        plots.append((plot, [part.real.astype(float) for part in parts]))
    return plots


def _ascii_plots(path: Path, text: str) -> list[tuple[_Plot, list[Array]]]:
    plots: list[tuple[_Plot, list[Array]]] = []
    for part in re.split(r"\n(?=Title:)", text.strip()):
        header, found, values = part.partition("\nValues:")
        if not found:
            raise cut_off(path, "it ends within its header")
        plot = _read_plot(path, header)
        if not plot.is_transient:
            plots.append((plot, []))
            continue
        cells, width = values.split(), len(plot.labels) + 1
        if len(cells) < plot.points * width or _is_stump(cells[-1], cells[-2]):
            raise _too_few(path, min(len(cells) // width, plot.points - 1), plot)
        if len(cells) > plot.points * width:
            raise InputError(f"{path}: the raw file holds more values than its header counts.")
        columns = [np.array([_number(path, cell) for cell in cells[i::width]]) for i in range(1, width)]
        plots.append((plot, columns))
    return plots


def _is_stump(last: str, before: str) -> bool:
    """Values are written in full, so that they differ in length by their sign and one digit at most."""
    shortest = len(before.lstrip("-")) - 1
    return shortest > 15 and len(last.lstrip("-")) < shortest


def _number(path: Path, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f'{path}: "{text[:40]}" is not a number. Run the simulation again.') from None


def _too_few(path: Path, held: int, plot: _Plot) -> InputError:
    return cut_off(path, f"it holds {held} of the {plot.points} samples that its header counts")
