"""`spicebench history`."""

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from spicebench.cli.terminal import complain, out, table, waiting_for
from spicebench.errors import InputError


def history(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The --out folder of `spicebench nightly`.")],
    pin: Annotated[int | None, typer.Option(min=1, metavar="RUN", help="Make this run the baseline.")] = None,
    unpin: Annotated[bool, typer.Option("--unpin", help="Go back to having no baseline.")] = False,
    keep: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Remove all but the newest N runs and the baseline."),
    ] = None,
) -> None:
    """List the nightly runs in a folder, pin one as the baseline, or remove old ones."""
    from spicebench.history.store import History
    from spicebench.runtime.atomic import locked

    store = History(folder)
    if not store.path.is_dir() or not store.numbers():
        raise InputError(f"{folder} has no history. Start one with: spicebench nightly --out {folder}")
    if pin and unpin:
        raise InputError("--pin and --unpin contradict each other. Give one of them.")
    if pin or unpin or keep:
        with locked(folder, waiting_for(folder)):
            next(store.newest_first(), None)  # A history in a newer format is refused before it is changed.
            if pin:
                store.pin(pin)
            if unpin:
                store.unpin()
            if keep:
                store.prune(keep)
    statuses, pinned = ("pass", "fail", "error"), store.pinned()
    grid = table("run", "time (UTC)", *statuses, "spicebench", "ngspice", "", numeric=("run", *statuses))
    for run in filter(None, map(store.load, store.numbers())):
        count = Counter[str](case.status for case in run.cases)
        grid.add_row(
            str(run.number),
            f"{run.time:%Y-%m-%d %H:%M}",
            *(str(count[status]) for status in statuses),
            *(run.tools.get(tool, "") for tool in ("spicebench", "ngspice")),
            "baseline" if run.number == pinned else "",
        )
    out().print(grid)
    for warning in store.warnings:
        complain(warning)
