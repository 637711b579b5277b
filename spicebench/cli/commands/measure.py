"""`spicebench measure`."""

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from spicebench.cli.options import AsJson
from spicebench.cli.output import print_json
from spicebench.cli.terminal import out, paragraph, table
from spicebench.errors import InputError

if TYPE_CHECKING:
    from spicebench.waveforms.summary import Summary

WaveformFile = Annotated[
    Path, typer.Argument(metavar="FILE", readable=False, help="A simulator's or an oscilloscope's export.")
]
Run = Annotated[
    int | None,
    typer.Option("--run", min=1, metavar="N", help="Which run of a stepped simulation. Default: the last."),
]
_SIGNALS_ABREAST = 6


def measure(
    file: WaveformFile,
    frequency: Annotated[
        str | None,
        typer.Option("--frequency", "-f", metavar="F", help="Measure the last period, with its harmonics."),
    ] = None,
    run: Run = None,
    as_json: AsJson = False,
) -> None:
    """Give the mean, rms, extremes and harmonics of each column in a waveform file."""
    from spicebench.formats.read import read_recording
    from spicebench.waveforms.periods import period_from_end, require_period
    from spicebench.waveforms.summary import summarise

    hertz = None if frequency is None else _hertz(frequency)
    recording = read_recording(file)
    record, notes = recording.choose(run)
    waves = record
    if hertz:
        require_period(record, hertz, str(file))
        waves = period_from_end(record, hertz)
        if len(waves.time) < 4:
            raise InputError(
                f"{file}: a period of {hertz:g} Hz holds too few samples to measure. "
                "Check the frequency, and that the time is in seconds."
            )
    summaries = {name: summarise(waves, x, hertz) for name, x in waves.signals.items()}
    start, stop = float(waves.time[0]), float(waves.time[-1])
    if as_json:
        signals = {n: {"unit": recording.units[n], **dataclasses.asdict(s)} for n, s in summaries.items()}
        print_json(
            {
                "format": 1,
                "layout": recording.layout,
                "samples": len(record.time),
                "runs": len(recording.runs),
                "run": run or len(recording.runs),
                "frequency": hertz,
                "start": start,
                "stop": stop,
                "signals": signals,
                "messages": list(notes),
            }
        )
        return
    paragraph(f"{file.name}: {recording.layout}; {len(record.time)} samples.", "bold")
    extent = f"the last period of {hertz:g} Hz" if hertz else "the whole record"
    paragraph(f"Measured over {extent}, from {start:.7g} s to {stop:.7g} s.")
    _show_levels(summaries, recording.units)
    if hertz:
        _show_harmonics(summaries)
    for note in notes:
        paragraph(note, "yellow")


def _hertz(text: str) -> float:
    from spicebench.case.units import parse_value

    try:
        value = parse_value(text, "Hz")
    except InputError as error:
        raise InputError(f"--frequency: {error}") from None
    if not 0 < value < 1e15:
        raise InputError(f"--frequency is {text}, but must be above zero, such as 50 or 60.")
    return value


def _shown(value: float, summary: "Summary", digits: int) -> str:
    """What is under a millionth of the signal's rms is rounding."""
    return f"{value:.{digits}g}" if abs(value) > 1e-6 * summary.rms else "0"


def _show_levels(summaries: "Mapping[str, Summary]", units: Mapping[str, str]) -> None:
    headings = ("mean", "rms", "min", "max", "ripple rms")
    unit = ("unit",) if any(units.values()) else ()
    grid = table("column", *unit, *headings, numeric=headings)
    for name, s in summaries.items():
        levels = (_shown(x, s, 6) for x in (s.mean, s.rms, s.min, s.max, s.ripple_rms))
        grid.add_row(name, *([units[name]] if unit else []), *levels)
    out().print()
    out().print(grid)
    out().print()


def _show_harmonics(summaries: "Mapping[str, Summary]") -> None:
    names = list(summaries)
    paragraph("Harmonics, as peak values. THD counts all but the fundamental, the mean included.")
    for first in range(0, len(names), _SIGNALS_ABREAST):
        group = names[first : first + _SIGNALS_ABREAST]
        shown = [summaries[name] for name in group]
        grid = table("order", *group, numeric=group)
        for row in zip(*(s.harmonics for s in shown), strict=True):
            cells = (_shown(h.amplitude, s, 5) for h, s in zip(row, shown, strict=True))
            grid.add_row(str(row[0].order), *cells)
        grid.add_row("THD", *("-" if s.thd is None or s.thd > 1e3 else f"{100 * s.thd:.2f} %" for s in shown))
        out().print()
        out().print(grid)
    out().print()
