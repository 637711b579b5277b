"""Results as the JSON that `--json` prints."""

import math
from collections.abc import Iterable
from typing import Any

from spicebench.checking.figures import Figures
from spicebench.checking.result import Judgement, Result

FORMAT = 1


def to_json(results: Iterable[Result]) -> dict[str, Any]:
    return {"format": FORMAT, "cases": [case_json(result) for result in results]}


def case_json(result: Result) -> dict[str, Any]:
    entry = {
        "name": result.name,
        "path": str(result.path) if result.path else None,
        "title": result.case.title if result.case else "",
        "topology": result.case.topology if result.case else None,
        "status": result.status,
        "conduction": result.conduction,
        "messages": list(result.messages),
        "quantities": {name: _figures(figures) for name, figures in result.quantities.items()},
        "claims": [_judgement(judgement) for judgement in result.claims],
        "self_checks": [
            {"name": check.name, "holds": check.holds, "detail": check.detail} for check in result.self_checks
        ],
        "simulation": {"periods": result.periods, "seconds": result.seconds},
    }
    if result.comparison:
        entry["reference"] = result.comparison.to_json()
    return {key: _strict(value) for key, value in entry.items()}


def _figures(figures: Figures) -> dict[str, Any]:
    columns = {"simulated": figures.simulated, "exact": figures.exact, "textbook": figures.textbook}
    reference = {} if figures.reference is None else {"reference": figures.reference}
    return {"unit": figures.unit, **columns, **reference}


def _judgement(judgement: Judgement) -> dict[str, Any]:
    claim = judgement.claim
    return {
        "quantity": judgement.quantity,
        "claimed": claim.value,
        "tolerance": judgement.tolerance,
        "min": claim.min,
        "max": claim.max,
        "verdict": judgement.verdict,
        "expect": claim.expect,
        "explanation": judgement.explanation,
        "note": claim.note,
    }


def _strict(value: Any) -> Any:
    """JSON has no NaN or infinity, and knows nothing of numpy's numbers."""
    if isinstance(value, dict):
        return {key: _strict(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_strict(item) for item in value]
    if hasattr(value, "item"):
        value = value.item()
    return None if isinstance(value, float) and not math.isfinite(value) else value
