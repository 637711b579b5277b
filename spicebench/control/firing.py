"""How each thyristor's gate depends on alpha, found by building the circuit at a few angles."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from typing import Any

from spicebench.case.model import Case
from spicebench.control.link.plan import Firing
from spicebench.control.schedule import ALPHA, Build
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.decks.deck import Gate

_ANGLES = (1.0, 90.0, 179.0)
_OPERATORS: Mapping[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
}


def firing_laws(case: Case, build: Build, gates: Mapping[str, Gate]) -> dict[str, Firing]:
    """For each thyristor. One whose firing has nothing to do with the case's alpha gets a gain of 0."""
    thyristors = {name: gate for name, gate in gates.items() if gate.natural is not None}
    if not thyristors:
        return {}
    has_alpha = ALPHA in type(case).model_fields
    circuits = [build(case.with_values({ALPHA: angle}) if has_alpha else case) for angle in _ANGLES]
    return {name: _law(gate, circuits) for name, gate in thyristors.items()}


def _law(gate: Gate, circuits: list[Circuit]) -> Firing:
    delays = [_value(gate.delay, circuit) for circuit in circuits]
    widths = [_value(gate.width, circuit) for circuit in circuits]
    gain = round((delays[1] - delays[0]) / (_ANGLES[1] - _ANGLES[0]), 9)
    ends = [delay + width for delay, width in zip(delays, widths, strict=True)]
    if max(widths) == min(widths):
        width, last = widths[0], math.inf
    else:  # the pulse is cut short at late angles, or at all of them
        last = max(ends)
        width = 360.0 if math.isclose(min(ends), last) else max(widths)
    return Firing(_value(gate.natural, circuits[0]), delays[0] - gain * _ANGLES[0], gain, width, last)


def _value(expression: object, circuit: Circuit) -> float:
    """A template's arithmetic on the circuit's parameters."""

    def evaluate(node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int() | float() as number):
                return number
            case ast.Name(id=name):
                return circuit.parameters[name].value
            case ast.UnaryOp(op=op, operand=operand):
                return float(_OPERATORS[type(op)](evaluate(operand)))
            case ast.BinOp(left=left, op=op, right=right):
                return float(_OPERATORS[type(op)](evaluate(left), evaluate(right)))
            case ast.Call(func=ast.Name(id="min" | "max" as name), args=arguments):
                return (min if name == "min" else max)(map(evaluate, arguments))
        raise ValueError(f"a gate's angle may only use + - * /, min, max and parameters: {expression}")

    return float(evaluate(ast.parse(str(expression), mode="eval").body))
