"""What every case has, whatever its topology."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, PrivateAttr, ValidationError

from spicebench.case.claims import Claim, Written, read_claim, read_limits_claim, read_quantity
from spicebench.case.controller import Controller
from spicebench.case.derived import derived_quantities, derived_quantity
from spicebench.case.events import Event, apply_events, event_problems
from spicebench.case.harmonics import HARMONICS, spectrum_quantities, spectrum_quantity
from spicebench.case.parameters import find_parameter, is_given, put, replaced, value_at
from spicebench.case.problems import Problem, candidates, folded, problems_in, quoted, suggestion
from spicebench.case.quantities import DEFAULT_HARMONICS, Quantity, find_quantity, harmonic_order
from spicebench.case.reference import Reference
from spicebench.case.section import Section, parameters_of
from spicebench.case.synonyms import meant
from spicebench.case.units import Seconds
from spicebench.errors import InputError


class Solve(Section):
    """Replaces one parameter by the value that meets a target."""

    unknown: str = Field(alias="for")
    """The parameter to find: `alpha`, `source.voltage`, `load.R`, or its last part alone."""
    target: dict[str, Written]
    """One quantity, and the value it must take."""

    _path: str = PrivateAttr(default="")
    _guessed: bool = PrivateAttr(default=False)

    @property
    def is_read(self) -> bool:
        """Whether a case has found the unknown among its parameters."""
        return bool(self._path)


class Case(Section):
    """A circuit and what is claimed about it. Each topology adds its parameters in a subclass."""

    QUANTITIES: ClassVar[Mapping[str, Quantity]] = {}
    ECHOED: ClassVar[tuple[str, ...]] = ()
    """Quantities that repeat the parameter of the same name, and so can name it as an unknown."""

    format: Literal[1] = 1
    """The version of the case-file format."""
    topology: str
    """The converter; `spicebench list` names them."""
    title: str = ""
    """Shown above the results."""
    credit: str = ""
    """The publication that the circuit and the claims come from."""
    assumed: dict[str, str] = Field(default_factory=dict)
    """Parameters that the publication leaves out, each with the reason for the value chosen."""
    claims: dict[str, Claim] = Field(default_factory=dict)
    """The numbers to check, by quantity."""
    solve: Solve | None = None
    controller: Controller | None = None
    duration: Seconds | None = None
    """Simulate this long from rest, and measure the last whole periods."""
    events: tuple[Event, ...] = ()
    reference: Reference | None = None

    _path: Path | None = PrivateAttr(default=None)

    @property
    def path(self) -> Path | None:
        """The case's file; None for a case made in Python."""
        return self._path

    @property
    def name(self) -> str:
        return self._path.stem if self._path else self.topology

    @property
    def named_quantities(self) -> list[str]:
        """Those that are claimed, or are the target of `solve`."""
        return [*self.claims, *(self.solve.target if self.solve else ())]

    @property
    def harmonics(self) -> list[int]:
        """The orders to measure: the default ones, and any that is claimed or solved for."""
        return sorted({*DEFAULT_HARMONICS, *filter(None, map(harmonic_order, self.named_quantities))})

    @property
    def unknown_path(self) -> str | None:
        """The dotted path of the parameter that `solve` finds."""
        return self.solve._path if self.solve else None

    @property
    def unknown_name(self) -> str | None:
        """The name under which that parameter is a quantity."""
        return self.solve.unknown if self.solve else None

    @property
    def unknown_is_guessed(self) -> bool:
        """Whether the case gives the unknown a starting value. If not, it holds a typical one."""
        return bool(self.solve and self.solve._guessed)

    def quantity(self, name: str) -> Quantity | None:
        """The unit and meaning of a quantity, the unknown of `solve` included."""
        return _declared(type(self), name) if self.solve is None else self._quantity(name, self.solve)

    @classmethod
    def declared_quantity(cls, name: str) -> Quantity | None:
        """One that every case of this type has. The answer is cached."""
        known = cls.QUANTITIES
        return find_quantity(name, known) or spectrum_quantity(name, known) or derived_quantity(name, known)

    def parameter_path(self, name: str) -> str:
        """`load.R` for `R`, `r` or `load.R`. Raises InputError, with the choices, for any other name."""
        if name not in parameters_of(type(self)) and isinstance(value_at(self, name), float | int):
            return name  # A count, or an entry of a free mapping such as controller.parameters.
        return find_parameter(name, parameters_of(type(self)))

    def parameter_unit(self, path: str) -> str:
        unit = parameters_of(type(self)).get(self.parameter_path(path))
        return unit.symbol if unit else ""

    def value_at(self, path: str) -> Any:
        """The parameter at a dotted path such as `load.R`; None where its section is absent."""
        return value_at(self, path)

    def with_values(self, values: Mapping[str, Any]) -> Self:
        """A copy with SI values put in at dotted paths. It is not validated again."""
        case = self
        for path, value in values.items():
            case = replaced(case, path.split("."), value)
        return case

    def after_events(self) -> Self:
        """A copy with the values that hold at the end of a timed run."""
        return apply_events(self, self.events)

    def conflicts(self) -> Iterator[Problem]:
        yield from event_problems(self, self.events, self.duration)

    @classmethod
    def prepare(cls, data: dict[str, Any]) -> Iterator[Problem]:
        if "solve" in data and not isinstance(data["solve"], Solve):
            try:
                data["solve"] = Solve.model_validate(data["solve"])
            except ValidationError:
                data.pop("claims", None)  # They may name the unknown. The field reports the fault.
                return
            yield from cls._read_solve(data)
        if isinstance(data.get("claims"), Mapping):
            yield from cls._read_claims(data)

    @classmethod
    def _read_solve(cls, data: dict[str, Any]) -> Iterator[Problem]:
        solve, target = data["solve"], {}
        if len(solve.target) != 1:
            yield Problem(("solve", "target"), "needs exactly one quantity, as in {idc: 150 A}.")
        for written, value in solve.target.items():
            try:
                name, quantity = cls._find_quantity(written, None)
                target[name] = read_quantity(value, quantity).value
            except InputError as error:
                yield Problem(("solve", "target", written), str(error))
        try:
            path = find_parameter(solve.unknown, parameters_of(cls))
        except InputError as error:
            yield Problem(("solve", "for"), str(error))
            data.pop("claims", None)
            return
        short = path.rpartition(".")[2]
        taken = "." in solve.unknown or short in cls.QUANTITIES
        name = path if taken and short not in cls.ECHOED else short
        data["solve"] = solve = solve.model_copy(update={"unknown": name, "target": target})
        solve._path, solve._guessed = path, is_given(data, path)
        if not solve._guessed:
            put(data, path, parameters_of(cls)[path].stand_in)

    @classmethod
    def _read_claims(cls, data: dict[str, Any]) -> Iterator[Problem]:
        given, data["claims"] = data["claims"], {}
        for written, claim in given.items():
            place = ("claims", str(written))
            try:
                name, quantity = cls._find_quantity(str(written), data.get("solve"))
                if name in data["claims"]:
                    yield Problem(place, f"repeats {name}. Keep one of them.")
                data["claims"][name] = (
                    read_limits_claim(claim) if name == HARMONICS else read_claim(claim, quantity)
                )
            except InputError as error:
                yield Problem(place, str(error))
            except ValidationError as error:
                yield from (Problem(place + inner, text) for inner, text in problems_in(error))

    @classmethod
    def _find_quantity(cls, written: str, solve: Solve | None) -> tuple[str, Quantity]:
        for name in (written, folded(written)):
            if quantity := cls._quantity(name, solve):
                return name, quantity
        paths = [path for path in parameters_of(cls) if f".{folded(path)}".endswith(f".{folded(written)}")]
        if solve and solve._path in paths:
            return cls._find_quantity(solve.unknown, solve)
        if paths and not meant(written, cls.QUANTITIES):
            raise InputError(f"{quoted(written)} is a parameter, not a result. To find it, use solve.")
        known = [
            *cls.QUANTITIES,
            *derived_quantities(cls.QUANTITIES),
            *spectrum_quantities(cls.QUANTITIES, 40),
            *([solve.unknown] if solve else []),
        ]
        close = {name: cls._quantity(name, solve) for name in candidates(written, known)}
        meanings = "".join(f" ({name}: {quantity.meaning}.)" for name, quantity in close.items() if quantity)
        raise InputError(f"{quoted(written)} is not a quantity here. {suggestion(written, known)}{meanings}")

    @classmethod
    def _quantity(cls, name: str, solve: Solve | None) -> Quantity | None:
        if solve and name == solve.unknown and (unit := parameters_of(cls).get(solve._path)):
            kind = "Rms value" if unit.sinusoid else "Value"
            return Quantity(unit.symbol, f"{kind} of {solve._path} that meets the target")
        return _declared(cls, name)


@lru_cache(maxsize=4096)
def _declared(case_type: type[Case], name: str) -> Quantity | None:
    return case_type.declared_quantity(name)
