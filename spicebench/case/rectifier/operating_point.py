"""A motor's given torque, read as the target of a `solve` for its speed or for what else is left open."""

from collections.abc import Iterator, Mapping
from typing import Any

from spicebench.case.model import Solve
from spicebench.case.parameters import entry_at, put
from spicebench.case.problems import Problem, folded
from spicebench.case.rectifier.load import Load
from spicebench.case.section import parameters_of
from spicebench.errors import InputError

_TORQUE = ("load", "motor", "torque")


def solve_for_torque(data: dict[str, Any]) -> Iterator[Problem]:
    """Rewrite a case that is not yet validated, so that its `solve` meets the motor's torque."""
    written = entry_at(data, "load.motor.torque")
    if written is None:
        return
    try:
        target = {"torque": parameters_of(Load)["motor.torque"].parse(written)}
    except InputError:
        return  # The field reports it.
    solve, speed = data.get("solve"), entry_at(data, "load.motor.speed")
    if isinstance(solve, Solve) and solve.is_read:
        data["solve"] = solve.model_copy(update={"target": target})
        return
    unknown, wanted = entry_at(solve, "for"), entry_at(solve, "target")
    if solve is not None and unknown is None:
        return
    if wanted is not None:
        names = [folded(name) for name in wanted] if isinstance(wanted, Mapping) else []
        if names != ["speed"] or speed is not None:
            remedy = "Keep solve's `for` alone, or give the motor's speed in place of its torque."
            yield Problem(_TORQUE, f"is a target already, and solve can meet only one. {remedy}")
            return
        put(data, "load.motor.speed", speed := entry_at(wanted, "speed"))
    if speed is None and folded(unknown or "speed").rpartition(".")[2] != "speed":
        yield Problem(("load", "motor", "speed"), "is missing, and only one unknown can be found. Add it.")
    elif unknown is None and speed is not None and ("alpha" in data or data.get("valves") == "diode"):
        remedy = "Move one of them to claims, or name an unknown with solve: {for: ...}."
        yield Problem(_TORQUE, f"follows from the speed, since nothing is left to find. {remedy}")
    elif "controller" in data or "events" in data:
        yield Problem(_TORQUE, "cannot be held with a controller or events. Give the speed instead.")
    else:
        data["solve"] = {"for": unknown or ("speed" if speed is None else "alpha"), "target": target}
