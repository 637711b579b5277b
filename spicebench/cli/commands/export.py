"""`spicebench export`."""

from pathlib import Path
from typing import Annotated

import typer

from spicebench.cli.options import AllowCode, CaseFile, OutputFile
from spicebench.cli.output import STANDARD_OUTPUT, refuse_to_overwrite, write
from spicebench.errors import InputError, SimulationError

_FEWEST_STEPS = 3600
"""In a period."""


def export(
    case_file: CaseFile,
    output: OutputFile = None,
    layout: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="psim|csv|raw", help="Default: by the suffix, .txt, .csv or .raw; else psim."
        ),
    ] = None,
    periods: Annotated[
        int, typer.Option("--periods", min=1, max=100, metavar="N", help="How many periods to write.")
    ] = 2,
    allow_code: AllowCode = False,
) -> None:
    """Write a case's simulated steady state as PSIM-style text, CSV or an ngspice raw file."""
    from spicebench.simulation.engine.calls import warm_up

    warm_up()

    from spicebench.casefile import load_case
    from spicebench.checking.pipeline import findings_of
    from spicebench.formats.write import WRITERS
    from spicebench.waveforms.periods import repeated

    output = None if output == STANDARD_OUTPUT else output
    layout = _layout(layout, output)
    case = load_case(case_file)
    refuse_to_overwrite(case, output)
    findings = findings_of(case, allow_code)
    if findings.failure:
        raise findings.failure
    if findings.doubt or findings.out_of_reach or not findings.simulated:
        raise SimulationError(f"{case.name}: nothing is exported. {findings.doubt or findings.out_of_reach}")

    simulated, frequency = findings.simulated.simulation.waves, findings.simulated.circuit.frequency
    steps = _FEWEST_STEPS * (1 + int(len(simulated.time) / (simulated.span * frequency * _FEWEST_STEPS)))
    content = WRITERS[layout](repeated(simulated, frequency, periods, steps), f"{case.name}, from spicebench")
    write(content, output)


def _layout(asked: str | None, output: Path | None) -> str:
    from spicebench.formats.write import SUFFIXES, WRITERS

    layout = (asked or (output.suffix if output else "psim")).lower()
    layout = SUFFIXES.get("." + layout.lstrip("."), layout)
    if layout not in WRITERS:
        problem = f'"{asked}" is not a format' if asked else f"{output}: its suffix names no format"
        raise InputError(f"{problem}. Use --format psim, csv or raw, or the suffix .txt, .csv or .raw.")
    if layout == "raw" and output is None:
        raise InputError("A raw file is binary. Name a file for it with -o.")
    return layout
