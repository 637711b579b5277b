"""The text of a formula, compiled. Formulas are written in this package's source; no user text comes here.

Besides `FUNCTIONS`, a formula may use `integral(f, a, b)`, `maximum(f, a, b)` and `minimum(f, a, b)`, where
`f` is an expression in `theta`, which runs from `a` to `b`. It may also call a curve, as in `i(beta)`.
"""

import ast
import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from spicebench.theory import calculus

FUNCTIONS: Mapping[str, object] = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "exp")},
    "pi": math.pi,
    "abs": abs,
    "min": min,
    "max": max,
}

OVER_THETA = {"integral": calculus.integral, "maximum": calculus.maximum, "minimum": calculus.minimum}

_FOR_NUMBERS = {"__builtins__": {}, **FUNCTIONS}
_FOR_ARRAYS = {**_FOR_NUMBERS, **OVER_THETA, "sin": np.sin, "cos": np.cos, "exp": np.exp}


class Formula(NamedTuple):
    symbols: tuple[str, ...]
    """The lines that it uses."""
    function: Callable[..., Any]
    """Takes what each symbol stands for, in that order: a number, or for a curve a function."""
    plain: bool
    """It is arithmetic on numbers, with no curve or array."""


@cache
def compiled(text: str, variable: str = "") -> Formula:
    """With a `variable`, the function takes an array of its values as a last argument."""
    tree = ast.parse(text, mode="eval")
    nodes = list(ast.walk(tree))
    calls = [(n.func.id, n) for n in nodes if isinstance(n, ast.Call) and isinstance(n.func, ast.Name)]
    for name, call in calls:
        if name in OVER_THETA:
            call.args[0] = _lambda(["theta"], call.args[0])
    names = dict.fromkeys(node.id for node in nodes if isinstance(node, ast.Name))
    symbols = tuple(name for name in names if name not in _FOR_ARRAYS and name not in ("theta", variable))
    tree.body = _lambda([*symbols, variable] if variable else list(symbols), tree.body)
    plain = not variable and all(name in FUNCTIONS for name, _ in calls)
    code = compile(ast.fix_missing_locations(tree), "<formula>", "eval")
    return Formula(symbols, eval(code, _FOR_NUMBERS if plain else _FOR_ARRAYS), plain)


def _lambda(arguments: list[str], body: ast.expr) -> ast.Lambda:
    return ast.Lambda(ast.arguments([], [ast.arg(name) for name in arguments], None, [], [], None, []), body)
