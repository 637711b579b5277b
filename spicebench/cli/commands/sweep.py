"""`spicebench sweep`."""

import contextlib
from pathlib import Path
from typing import Annotated

import typer

from spicebench.cli.options import AllowCode, CaseFile, Jobs
from spicebench.cli.terminal import out, progress, remark


def sweep(
    case: CaseFile,
    vary: Annotated[
        list[str],
        typer.Option(
            "--vary",
            metavar="NAME=VALUES",
            help="A range (alpha=0:180:5), list (load.R=5,10) or tolerance (load.L=20mH±10%). Repeatable.",
        ),
    ],
    samples: Annotated[
        int | None,
        typer.Option("--samples", min=1, metavar="N", help="Draws from the tolerances. Default: 100."),
    ] = None,
    seed: Annotated[int, typer.Option("--seed", metavar="N", help="Chooses the draws.")] = 0,
    quantities: Annotated[
        list[str] | None,
        typer.Option("--quantity", metavar="NAME", help="Keep, show and plot only these. Repeatable."),
    ] = None,
    csv: Annotated[
        Path | None,
        typer.Option("--csv", metavar="FILE", help="Save each point as it comes; run again to resume."),
    ] = None,
    folder: Annotated[
        Path | None,
        typer.Option("--out", metavar="DIR", help="Write plots here, and sweep.csv unless --csv is given."),
    ] = None,
    jobs: Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    allow_code: AllowCode = False,
) -> None:
    """Run a case over ranges and tolerances of its parameters."""
    from spicebench.casefile import load_case
    from spicebench.cli.sweep_summary import show_digest
    from spicebench.runtime.atomic import writing_to
    from spicebench.sweeps.digest import Digest
    from spicebench.sweeps.plan import make_plan
    from spicebench.sweeps.plots import write_plots
    from spicebench.sweeps.run import sweep_rows

    plan = make_plan(load_case(case), vary, samples, seed, quantities, allow_code)
    if folder:
        csv = csv or folder / "sweep.csv"
        with writing_to(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def on_resume(done: int) -> None:
        remark(f"Resuming: {csv} already holds {done:,} of {plan.size:,} points.")

    digest = Digest(plan)
    try:
        with contextlib.closing(sweep_rows(plan, csv, jobs, scheduler, on_resume)) as rows:
            for row in progress(rows, plan.size, "Sweeping"):
                digest.add(row)
    except KeyboardInterrupt:
        advice = "Run the same command to carry on." if csv else "With --csv FILE, a sweep can be resumed."
        remark(f"Stopped after {digest.statuses.total():,} of {plan.size:,} points. {advice}")
        raise
    show_digest(digest)
    if csv:
        out().print(f"Table: {csv}", soft_wrap=True)
    for path in write_plots(digest, folder) if folder else ():
        out().print(f"Plot: {path}", soft_wrap=True)
    raise typer.Exit(digest.exit_status)
