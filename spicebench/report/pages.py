"""Fills the HTML templates. Every page stands alone: its styles, script and pictures are inside it."""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from spicebench.case.model import Case
from spicebench.case.quantities import harmonic_order
from spicebench.case.section import parameters_of
from spicebench.checking.result import Result, table_of
from spicebench.checking.wording import shown, tally
from spicebench.report import charts, formulas, plots
from spicebench.report.entry import Entry
from spicebench.report.news import News, Trend, headline
from spicebench.report.schematic import schematic
from spicebench.report.working import workings
from spicebench.runtime.escaping import plain
from spicebench.runtime.template_cache import KeptTemplates
from spicebench.topologies.registry import find_topology


def case_body(result: Result) -> Markup:
    faults: list[str] = []

    def drawn(name: str, draw: Callable[[Result], object]) -> object:
        """A picture that cannot be drawn must not cost the verdicts, or the other cases."""
        try:
            return draw(result)
        except Exception as error:
            faults.append(
                f"The {name} could not be drawn ({type(error).__name__}: {error}). Please report it."
            )
            return None

    body = _render(
        "case_body.html",
        result=result,
        case=result.case,
        parameters=_parameters(result.case) if result.case else {},
        table=table_of(result),
        schematic=drawn("schematic", _schematic),
        steady=drawn("waveforms", plots.steady_plot),
        course=drawn("course of the run", plots.course_plot),
        spectrum=drawn("spectrum", plots.spectrum),
        workings=drawn("textbook calculation", workings),
        faults=faults,
    )
    return Markup(body)


def case_page(result: Result, body: Markup, links: Mapping[str, str], stamp: str) -> str:
    """`links` gives the text of each by its file."""
    return _render("case.html", result=result, body=body, links=links, stamp=stamp)


def index_page(entries: Sequence[Entry], news: News | None, stamp: str) -> str:
    return _render(
        "index.html",
        entries=entries,
        headline=headline(entries, news),
        statuses=Counter(entry.status for entry in entries),
        verdicts=tally(sum((entry.verdicts for entry in entries), Counter[str]())),
        news=news,
        stamp=stamp,
    )


def trends_page(entries: Sequence[Entry], news: News, stamp: str) -> str:
    trends = sorted(news.trends, key=lambda trend: not trend.moved)
    return _render("trends.html", entries=entries, news=news, trends=trends, stamp=stamp)


def _schematic(result: Result) -> Markup | None:
    diagram = find_topology(result.case.topology).diagram(result.case) if result.case else None
    return schematic(diagram) if diagram else None


def _parameters(case: Case) -> dict[str, str]:
    values = {path: (case.value_at(path), unit.symbol) for path, unit in parameters_of(type(case)).items()}
    if case.controller:
        values |= {f"controller.{name}": (value, "") for name, value in case.controller.parameters.items()}
    return {
        path: _figure(value, unit)
        for path, (value, unit) in values.items()
        if isinstance(value, float | int) and (value or unit == "deg")
    }


def _figure(value: float | None, unit: str) -> str:
    if value is None:
        return "–"
    value = 0.0 if abs(value) < 1e-13 else value  # Rounding error, far below any picofarad.
    return _typeset(shown(math.degrees(value), "deg") if unit == "rad" else shown(value, unit, 5))


def _typeset(figure: str) -> str:
    return "–" if figure == "-" else figure.replace(" ", "\u00a0").replace("-", "−")


def _meaning(name: str, case: Case | None) -> str:
    quantity = case.quantity(name) if case else None
    if quantity is None:
        return ""
    return quantity.meaning.replace("harmonic N", f"harmonic {harmonic_order(name)}")


def _sparkline(trend: Trend) -> str:
    """A value that has not moved is drawn flat, so that its noise is not mistaken for a trend."""
    x, y = np.array([(k, value) for k, value in enumerate(trend.values) if value is not None]).T
    low, high = (float(y.min()), float(y.max())) if trend.moved else (-1.0, 1.0)
    across = charts.Axis(0, max(len(trend.values) - 1, 1), {})
    return charts.path(x, y * trend.moved, across, charts.Axis(low, high, {}))


def _render(template: str, **values: Any) -> str:
    return plain(_environment().get_template(template).render(values))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        bytecode_cache=KeptTemplates(dialect=Path(__file__)),
    )
    environment.filters.update(
        figure=_figure,
        file_name=lambda path: Path(path).name,
        typeset=_typeset,
        meaning=_meaning,
        sparkline=_sparkline,
    )
    environment.globals.update(formulas=formulas, grid=f"0 0 {charts.WIDTH} {charts.HEIGHT}")
    return environment
