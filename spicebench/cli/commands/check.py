"""`spicebench check`."""

from pathlib import Path
from typing import Annotated

import typer

from spicebench.cli.options import AllowCode, AsJson, CasePaths, EveryQuantity, Jobs, ReportFolder
from spicebench.cli.output import print_json

_FEW = 16
"""Fewer files than this are checked without a pool."""


def check(
    paths: CasePaths = None,
    as_json: AsJson = False,
    folder: ReportFolder = None,
    jobs: Jobs = None,
    allow_code: AllowCode = False,
    verbose: Annotated[
        bool, typer.Option("--verbose", "-v", help="Show each case's table, however many there are.")
    ] = False,
    every_quantity: EveryQuantity = False,
) -> None:
    """Simulate cases, solve them in closed form, and judge their claims."""
    from spicebench.simulation.engine.calls import warm_up

    if jobs == 1 or (paths and len(paths) < _FEW and not jobs and not any(map(Path.is_dir, paths))):
        warm_up()  # There will be no pool, and ngspice loads during the imports below.

    from spicebench.casefile import find_case_files
    from spicebench.checking.batch import check_files
    from spicebench.checking.result import Result
    from spicebench.checking.serialise import to_json
    from spicebench.cli.results import exit_status, show_results
    from spicebench.cli.terminal import progress, waiting_for
    from spicebench.simulation.engine.library import find_library

    if not as_json:
        find_library()  # Said once here, and not once for each case.
    files = find_case_files(paths or (), skip=folder)
    results: list[Result] = []
    if folder is None:
        results += progress(check_files(files, jobs, allow_code), len(files), "Checking")
    else:
        from spicebench.cli.reporting import announce, drawn_cases
        from spicebench.report.write import write_report

        with drawn_cases(files, jobs, allow_code, results) as cases:
            index = write_report(cases, folder, waiting_for(folder))
    if as_json:
        print_json(to_json(results))
    else:
        show_results(results, verbose, every_quantity)
    if folder is not None:
        announce(index, as_json)
    raise typer.Exit(exit_status(results))
