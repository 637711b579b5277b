"""The templates' Jinja dialect: its options, and the filters that write values as ngspice reads them."""

import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from jinja2 import BaseLoader, Environment, FileSystemLoader, StrictUndefined

from spicebench import bundled
from spicebench.errors import InputError
from spicebench.runtime.template_cache import KeptTemplates
from spicebench.simulation.instants import corners_before

E = TypeVar("E", bound=Environment)


@cache
def bundled_environment() -> Environment:
    environment = environment_of(Environment, FileSystemLoader(bundled.TEMPLATES))
    environment.bytecode_cache = KeptTemplates(dialect=Path(__file__))
    environment.auto_reload = False
    return environment


def environment_of(kind: type[E], loader: BaseLoader) -> E:
    environment = kind(
        loader=loader,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        extensions=["jinja2.ext.do"],
    )
    environment.globals["instant_corners"] = corners_before
    environment.filters.update(
        number=_number, comment=_comment, probe=_probe, expression=_expression, braced=_braced
    )
    return environment


def _number(value: float, digits: int = 12) -> str:
    """A plain float, since ngspice reads a suffix `M` as milli."""
    if not math.isfinite(value):
        raise InputError("a value in the circuit is not finite")
    return f"{value + 0.0:.{digits}g}"


def _comment(text: str) -> str:
    """Text that stays one inert line behind a comment's prefix."""
    text = str(text)[:400]
    printable = text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
    return " ".join(printable.replace("\\", "/").split())


def _probe(vector: str) -> str:
    return f"i({vector.removesuffix('#branch')})" if vector.endswith("#branch") else f"v({vector})"


def _expression(terms: Mapping[str, float]) -> str:
    parts = (
        ("-" if weight < 0 else "+") + ("" if abs(weight) == 1 else f"{_number(abs(weight))}*") + _probe(name)
        for name, weight in terms.items()
    )
    return "".join(parts).removeprefix("+") or "0"


def _braced(expression: Any) -> str:
    return _number(expression) if isinstance(expression, int | float) else f"{{{expression}}}"
