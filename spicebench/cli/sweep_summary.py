"""A sweep in the terminal: each point of a short grid, the spread of anything else."""

import math

import numpy as np

from spicebench.checking.wording import counted, percent, shown
from spicebench.cli.terminal import out, paragraph, styled, table
from spicebench.sweeps.digest import TEXTBOOK_LIMIT, Digest
from spicebench.waveforms.record import Array

MOST_ROWS = 60
_MOST_QUANTITIES = 3


def show_digest(digest: Digest) -> None:
    plan = digest.plan
    if digest.quantities:
        if plan.size <= MOST_ROWS and len(plan.grids) == len(plan.axes):
            _show_points(digest)
        else:
            _show_spread(digest)
        out().print()
    for name in digest.quantities:
        _show_textbook_region(digest, name)
    failed = plan.size - digest.statuses["pass"]
    for place, reason in digest.failures:
        paragraph(reason, lead=styled(f"{place}: ", "red"))
    if failed > len(digest.failures):
        paragraph(f"... and {failed - len(digest.failures):,} more, which --csv lists.")
    counts = ", ".join(f"{count:,} {status}" for status, count in digest.statuses.most_common())
    paragraph(f"{counted(plan.size, 'point')}: {counts}.", "bold")


def _noise(values: Array) -> float:
    """A value below this is a zero with rounding errors."""
    return 1e-8 * float(np.nanmax(np.abs(values), initial=0.0))


def _cell(value: float, unit: str, noise: float = 0.0) -> str:
    return "-" if math.isnan(value) else shown(value if abs(value) > noise else 0.0, unit, 5)


def _show_points(digest: Digest) -> None:
    plan = digest.plan
    columns = {path: [_cell(x, plan.unit(path)) for x in digest[path]] for path in plan.paths}
    for name in digest.quantities[:_MOST_QUANTITIES]:
        for source in ("textbook", "simulated"):
            values = digest[f"{name}_{source}"]
            noise = _noise(values)
            columns[f"{name}\n{source}"] = [_cell(x, plan.unit(name), noise) for x in values]
    grid = table(*columns, numeric=list(columns))
    for cells in zip(*columns.values(), strict=True):
        grid.add_row(*cells)
    out().print(grid)


def _show_spread(digest: Digest) -> None:
    headings = ("lowest", "mean", "highest", "std. dev.")
    grid = table("simulated", *headings, numeric=headings)
    for name in digest.quantities:
        values, unit = digest[f"{name}_simulated"], digest.plan.unit(name)
        values = values[np.isfinite(values)]
        figures, noise = (values.min(), values.mean(), values.max(), values.std()), _noise(values)
        grid.add_row(name, *(_cell(x, unit, noise) for x in figures))
    out().print(grid)


def _show_textbook_region(digest: Digest, name: str) -> None:
    error = digest.textbook_error(name)
    off = error > TEXTBOOK_LIMIT
    if not off.any():
        return
    spans = []
    for path in digest.plan.paths:
        low, high = (
            _cell(x, digest.plan.unit(path)) for x in (digest[path][off].min(), digest[path][off].max())
        )
        spans.append(f"{path} {low}" if low == high else f"{path} {low} to {high}")
    paragraph(
        f"The textbook's {name} is off by more than {percent(TEXTBOOK_LIMIT)} at {off.sum():,} of "
        f"{len(off):,} points, within {', '.join(spans)}."
    )
