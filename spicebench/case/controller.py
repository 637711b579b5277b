"""The `controller` section: C code that drives the gates."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from spicebench.case.problems import Problem, folded, quoted, suggestion
from spicebench.case.section import Section
from spicebench.case.units import Hertz, Seconds, Unit, parse_value
from spicebench.case.values import units_named
from spicebench.errors import InputError

MOST_CHANNELS = 64
"""Of inputs, of outputs, of probes and of parameters."""

_VARIABLE = re.compile(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*|\[\d{1,4}\])*", re.ASCII)


def any_quantity(written: object) -> float:
    """A number with any unit or none, in SI: only the controller knows what it stands for."""
    for unit in units_named(written):
        with contextlib.suppress(InputError):
            return parse_value(written, unit)
    return parse_value(written, "")


def _as_list(written: Any) -> Any:
    return [name.strip() for name in written.split(",")] if isinstance(written, str) else written


def _as_span(written: Any) -> tuple[float, float]:
    if not isinstance(written, list | tuple):
        written = [-any_quantity(written), written]
    span = [any_quantity(end) for end in written]
    if len(span) != 2 or span[0] >= span[1]:
        raise InputError("is not a range. Write [lowest, highest], or one positive value for ± that much.")
    return span[0], span[1]


Names = Annotated[tuple[str, ...], BeforeValidator(_as_list)]
AnyQuantity = Annotated[float, BeforeValidator(any_quantity, json_schema_input_type=float | str)]
Span = Annotated[
    tuple[float, float], BeforeValidator(_as_span, json_schema_input_type=float | str | list[float | str])
]
Interval = Annotated[float, Unit("s", 1e-9, 1e3, typical=1e-4)]


class Adc(Section):
    """The converter through which the controller sees its inputs."""

    bits: int = Field(default=12, ge=1, le=32)
    range: dict[str, Span]
    """For each input that is converted: [lowest, highest], or one value for ± that much."""
    counts: bool = False
    """Give the controller the raw code, from 0, in place of the value that the code stands for."""


class Controller(Section):
    source: str
    """The C or C++ file, beside the case file; or `bundled:NAME.c` for one that ships with spicebench."""
    link_with: Names = ()
    """More source files that it needs."""
    sample_time: Interval
    inputs: Names = ()
    """Signals or parameters, in the order of in[]."""
    outputs: Names
    """In the order of out[]: `alpha` in degrees, gates, legs, duty ratios (`duty_` and either) or probes."""
    parameters: dict[str, AnyQuantity] = Field(default_factory=dict)
    """Numbers for the controller, by name or in this order."""
    probes: Names = ()
    """File-scope variables of the controller, or names in `outputs`, to record as signals."""
    adc: Adc | None = None
    delay: int = Field(default=0, ge=0, le=1)
    """1 makes the outputs take effect one sample late."""
    dead_time: Seconds = 0.0
    """By how long each switch of a leg is late in turning on."""
    carrier: Hertz | None = None
    """The frequency of the triangle that duty ratios are compared with; by default the sample rate."""
    max_step: Interval | None = None
    """The longest simulation step, if shorter than the one that spicebench would choose."""

    @property
    def carrier_period(self) -> float:
        return 1 / self.carrier if self.carrier else self.sample_time

    def conflicts(self) -> Iterator[Problem]:
        if not self.outputs:
            yield Problem(("outputs",), "is empty. Name what out[] holds, as in [alpha].")
        for key in ("inputs", "outputs", "probes", "parameters"):
            if len(getattr(self, key)) > MOST_CHANNELS:
                yield Problem((key,), f"has more than {MOST_CHANNELS} entries, which is the limit.")
        for key in ("outputs", "probes"):
            names = [name for name in getattr(self, key)[:MOST_CHANNELS] if name != "unused"]
            for name in sorted({name for name in names if names.count(name) > 1}):
                yield Problem((key,), f"names {quoted(name)} twice. Keep one.")
        for name in self.probes:
            if not _VARIABLE.fullmatch(name):
                yield Problem(("probes",), f"{quoted(name)} is not a variable such as sum, pi.sum or x[2].")
        for name in self.adc.range if self.adc else ():
            if name not in self.inputs:
                yield Problem(("adc", "range", name), f"is not an input. {suggestion(name, self.inputs)}")
        if self.dead_time >= max(self.carrier_period, self.sample_time):
            yield Problem(("dead_time",), "is longer than a switching period. Is its unit missing?")


def completed(
    given: Mapping[Any, Any], connections: Mapping[str, Any], source: str, gains: Mapping[str, float]
) -> dict[str, Any]:
    """A `controller` section, with a topology's own controller standing in for whatever it leaves out.

    The user's own source gets the default connections, but not the bundled source's gains.
    """
    section = {folded(key): value for key, value in given.items() if value is not None}
    if "source" not in section:
        own = section.get("parameters", {})
        section |= {"source": source, "parameters": {**gains, **own} if isinstance(own, Mapping) else own}
    return {**connections, **section}
