"""The keys of a case that names its own template.

Such a case gets a class made for it, so that its free parameters can be solved for, varied and changed by
events like any others.
"""

import contextlib
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import islice
from typing import Annotated, Any, ClassVar, Literal, NamedTuple

from pydantic import Field, create_model

from spicebench.case.controller import AnyQuantity
from spicebench.case.model import Case, Solve
from spicebench.case.problems import Problem, folded, spelled
from spicebench.case.quantities import Quantity
from spicebench.case.rectifier import Load, SuppliedCase
from spicebench.case.section import Section
from spicebench.case.units import Unit, parse_value
from spicebench.case.values import units_named
from spicebench.errors import InputError
from spicebench.topologies.converters.custom.statistics import statistic_quantity
from spicebench.topologies.registry import find_topology

CUSTOM = "custom"
MOST_PARAMETERS = 100

Units = tuple[tuple[str, str], ...]
"""Each free parameter's name and unit."""

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_RESERVED = (
    "freq", "cycles", "steps", "vscale", "iscale", "ron", "roff", "period", "omega", "edge", "tfrom", "tto",
    "time", "temper", "hertz", "pi", "e", "min", "max", "abs", "exp", "log", "sin", "cos", "sqrt", "limit",
    "vnoise", "tq", "ihold", "ilatch", "deck",
)  # fmt: skip
_STATISTICS = "A signal v_x or i_x of the template has v_x_mean, _rms, _min, _max, _pp and _hN."
_NEVER_NEGATIVE = ("ohm", "H", "F", "Hz", "s")


class Recipe(NamedTuple):
    """What a case's class is made from."""

    topology: str
    """The one whose keys it has."""
    phases: int
    units: Units


class Parameters(Section):
    """Numbers for the template, each a `.param` of the deck."""

    UNITS: ClassVar[Units] = ()

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (_parameters_type, self.UNITS), self.__getstate__()


class OwnCase(Case):
    RECIPE: ClassVar[Recipe] = Recipe(CUSTOM, 1, ())

    template: str
    """Your Jinja template, by its path from the case file's folder."""
    parameters: dict[str, AnyQuantity] = Field(default_factory=dict)
    """Numbers for the template, each with its unit. Each becomes a `.param` of the deck."""
    steps: int = Field(default=1440, ge=360, le=100_000)
    """The least number of simulation steps in a period."""

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        data["topology"] = CUSTOM
        if isinstance(data.get("parameters"), Mapping):
            given = data["parameters"]
            faults = {name: fault for name in given if (fault := _name_fault(name, given))}
            yield from (Problem(("parameters", str(name)), fault) for name, fault in faults.items())
            data["parameters"] = {name: value for name, value in given.items() if name not in faults}
        yield from super().prepare(data)

    @classmethod
    def _find_quantity(cls, written: str, solve: Solve | None) -> tuple[str, Quantity]:
        averaged = re.sub("_avg$", "_mean", folded(written))
        try:
            return super()._find_quantity(averaged if statistic_quantity(averaged) else written, solve)
        except InputError as error:
            raise InputError(f"{error} {_STATISTICS}") from None

    @classmethod
    def declared_quantity(cls, name: str) -> Quantity | None:
        return super().declared_quantity(name) or statistic_quantity(name)

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (_case_type, *self.RECIPE), self.__getstate__()


class UsualKeys(SuppliedCase):
    """A rectifier's keys, of which a template needs only those that its macros read."""

    load: Load = Field(default_factory=Load.model_construct)
    form: Literal["common_cathode", "common_anode", "asymmetric"] = "common_cathode"
    """With `valves: semi`, where a bridge's thyristors are."""

    def voltage_conflicts(self) -> Iterator[Problem]:
        if self.source.rms:
            yield from super().voltage_conflicts()
        elif not self.source.frequency:
            yield Problem(("source", "frequency"), "is missing. Add the one at which the circuit repeats.")


class CustomCase(OwnCase, UsualKeys):
    """A circuit of your own."""

    load: Load = Field(default_factory=Load.model_construct)


def own_case_type(topology: str, data: Mapping[str, Any]) -> type[Case]:
    """The class for the entries of a case, which may yet turn out to be wrong."""
    source, given = (data.get(spelled(key, data) or key) for key in ("source", "parameters"))
    three = isinstance(source, Mapping) and not {"line_voltage", "phase_voltage"}.isdisjoint(
        map(folded, source)
    )
    units = given.items() if isinstance(given, Mapping) else ()
    known = tuple((name, _unit_of(value)) for name, value in units if not _name_fault(name, given))
    return _case_type(topology, 3 if three else 1, known)


@lru_cache(maxsize=256)
def _case_type(topology: str, phases: int, units: Units) -> type[OwnCase]:
    keys = UsualKeys if topology == CUSTOM else find_topology(topology).case_type
    section = _parameters_type(units)
    namespace = {
        "__module__": __name__,
        "__annotations__": {"parameters": section},
        "parameters": Field(default_factory=section),
        "RECIPE": Recipe(topology, phases, units),
    }
    phased = {"PHASES": phases} if topology == CUSTOM else {}
    return type("CustomCase", (keys, OwnCase), namespace | phased)


@lru_cache(maxsize=256)
def _parameters_type(units: Units) -> type[Parameters]:
    fields: dict[str, Any] = {
        name: (Annotated[float, Unit(symbol, 0 if symbol in _NEVER_NEGATIVE else -1e12)], ...)
        for name, symbol in units
    }
    made = create_model("Parameters", __base__=Parameters, __module__=__name__, **fields)
    made.UNITS = units
    return made


def _blank(make: Any, *recipe: Any) -> Any:
    """An instance for pickle to fill. It cannot find a made class by its name."""
    kind = make(*recipe)
    return kind.__new__(kind)


def _unit_of(written: object) -> str:
    """The unit that a value is written in; none for a bare number."""
    fitting = []
    for unit in sorted(units_named(written), key=lambda unit: unit != "rad/s"):
        with contextlib.suppress(InputError):
            parse_value(written, unit)
            fitting.append(unit)
    return fitting[0] if fitting and not {"V", "ohm"} <= set(fitting) else ""


def _name_fault(name: Any, given: Any) -> str | None:
    if len(given) > MOST_PARAMETERS and name not in islice(given, MOST_PARAMETERS):
        return f"is past the limit of {MOST_PARAMETERS} parameters."
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        return "cannot name a parameter. Use letters, digits and _, starting with a letter."
    if name.lower() in _RESERVED or hasattr(Parameters, name) or name.startswith("model_"):
        return f"is a name that the deck keeps for itself. Choose another, such as {name.title()}1."
    if (first := next(other for other in given if folded(other) == name.lower())) != name:
        return f"repeats {first}, since ngspice ignores letter case. Rename one."
    return None
