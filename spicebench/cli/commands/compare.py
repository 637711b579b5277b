"""`spicebench compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from spicebench.cli.commands.measure import Run, WaveformFile
from spicebench.cli.options import AllowCode, AsJson, CaseFile, EveryQuantity, ReportFolder
from spicebench.cli.output import print_json
from spicebench.errors import InputError

if TYPE_CHECKING:
    from spicebench.case.model import Case


def compare(
    case_file: CaseFile,
    file: WaveformFile,
    entries: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="COLUMN=SIGNAL",
            help="What a column holds: Vo=v_out, CH2=-0.1*i_load or CH3=ignore. Repeat it for each column.",
        ),
    ] = None,
    run: Run = None,
    tolerance: Annotated[
        str | None,
        typer.Option("--tolerance", metavar="X", help="The waveform error allowed. Default: 1%."),
    ] = None,
    as_json: AsJson = False,
    folder: ReportFolder = None,
    allow_code: AllowCode = False,
    every_quantity: EveryQuantity = False,
) -> None:
    """Hold another tool's waveforms against the simulation of a case, and say why they differ."""
    from spicebench.casefile import load_case
    from spicebench.checking.pipeline import check_case
    from spicebench.checking.result import Result
    from spicebench.checking.serialise import to_json
    from spicebench.cli.results import show_results

    try:
        case = _with_reference(load_case(case_file), file, entries or [], run, tolerance)
        result = check_case(case, allow_code, with_deck=folder is not None)
    except InputError as error:
        result = Result(case_file.stem, error.exit_status, case_file, messages=(str(error),))
    if as_json:
        print_json(to_json([result]))
    else:
        show_results([result], every_quantity=every_quantity)
    if folder is not None:
        from spicebench.cli.reporting import announce
        from spicebench.cli.terminal import waiting_for
        from spicebench.report.drawing import draw
        from spicebench.report.write import write_report

        announce(write_report([draw(result)], folder, waiting_for(folder)), as_json)
    raise typer.Exit(result.exit_status)


def _with_reference(
    case: "Case", file: Path, entries: list[str], run: int | None, tolerance: str | None
) -> "Case":
    """The case's own map and run apply only to the file that it names; its tolerance, to any."""
    from spicebench.case.reference import Reference
    from spicebench.case.units import parse_value
    from spicebench.comparison.compare import reference_path

    values: dict[str, Any] = {"file": str(file.absolute())}
    if own := case.reference:
        values["tolerance"] = own.tolerance
        if reference_path(case).resolve() == file.resolve():
            values |= {"map": own.map, "run": own.run}
    if entries:
        values["map"] = _map(entries)
    if run:
        values["run"] = run
    try:
        if tolerance is not None:
            values["tolerance"] = parse_value(tolerance, "")
        return case.model_copy(update={"reference": Reference(**values)})
    except ValueError:
        raise InputError(f'--tolerance is "{tolerance}". Give it from 0.01% to 25%, as in 3%.') from None


def _map(entries: list[str]) -> dict[str, str]:
    mapped = {}
    for entry in entries:
        column, _, signal = (part.strip() for part in entry.rpartition("="))
        if not column or not signal:
            raise InputError(f'--map is "{entry}". Write it as COLUMN=SIGNAL, as in --map Vo=v_out.')
        if column in mapped:
            raise InputError(f"--map names column {column} twice. A column holds one signal.")
        mapped[column] = signal
    return mapped
