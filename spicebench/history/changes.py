"""Compares two runs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import get_args

from spicebench.case.quantities import harmonic_order
from spicebench.checking.sizes import largest_by_unit
from spicebench.history.run import CaseRecord, Run
from spicebench.report.news import Change, ChangeKind, Changes, Drift

DEFAULT_THRESHOLD = 0.001
_MOST_TOLD = 3
_SMALL = 0.01
"""A value below this share of its unit's full scale may be all noise, and is judged as if that large."""
_FULL_SCALE = {"": 1.0, "deg": 360.0}
_OVER_THE_MEAN = ("ff", "rf")
"""Near a mean of zero these are huge and noisy, but their reciprocals are not."""
_HASHED = {"code": "spicebench's code", "templates": "spicebench's templates"}


def compare_runs(
    old: Run, new: Run, threshold: float, pinned: bool = False, older: Iterable[Run] = ()
) -> Changes:
    """A case that `old` lacks, or has in error, is also held to its newest values in `older`."""
    tools = changed_tools(old.tools, new.tools)
    earlier = match_cases(old.cases, new.cases)
    changes: dict[int, Change] = {}
    for position, case in enumerate(new.cases):
        if position not in earlier:
            changes[position] = Change("added", case.name, position, (f"Its status is {case.status}.",))
        elif change := _compare_case(old.cases[earlier[position]], case, position, threshold, tools):
            changes[position] = change
    sound = {position for position, k in earlier.items() if old.cases[k].status != "error"}
    returned = {position for position in changes.keys() - sound if new.cases[position].status != "error"}
    for position, run, then in _last_seen(new, returned, older):
        since = _compare_case(
            then, new.cases[position], position, threshold, changed_tools(run.tools, new.tools)
        )
        if since and since.drifts:
            details = (changes[position].details[0], f"Since run {run.number}:", *since.details)
            changes[position] = replace(since, details=details)
    kept = set(earlier.values())
    removed = [Change("removed", c.name, None, (c.file,)) for k, c in enumerate(old.cases) if k not in kept]
    ordered = sorted(
        [*changes.values(), *removed], key=lambda change: get_args(ChangeKind).index(change.kind)
    )
    return Changes(old.number, old.time, pinned, tools, tuple(ordered))


def _last_seen(new: Run, positions: set[int], older: Iterable[Run]) -> Iterator[tuple[int, Run, CaseRecord]]:
    runs = iter(older)
    while positions and (run := next(runs, None)):
        for position, k in match_cases(run.cases, new.cases).items():
            if position in positions and run.cases[k].status != "error":
                positions = positions - {position}
                yield position, run, run.cases[k]


def changed_tools(old: Mapping[str, str], new: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(
        _HASHED.get(tool) or f"{tool} {old[tool]} → {version}"
        for tool, version in new.items()
        if old.get(tool, version) != version
    )


def match_cases(old: Sequence[CaseRecord], new: Sequence[CaseRecord]) -> dict[int, int]:
    """Each new case's position among the old, by the longest ending of its path that leaves no doubt.

    So a folder of cases may be moved or renamed, and two cases with one stem keep their own histories.
    """
    matched: dict[int, int] = {}
    for depth in range(max((case.file.count("/") for case in new), default=0), -1, -1):
        olds, news = _by_ending(old, depth, set(matched.values())), _by_ending(new, depth, set(matched))
        for ending, group in news.items():
            others = olds.get(ending, [])
            same_files = [old[k].file for k in others] == [new[k].file for k in group]
            if same_files or len(group) == len(others) == 1:
                matched.update(zip(group, others, strict=True))
    return matched


def _by_ending(cases: Sequence[CaseRecord], depth: int, taken: set[int]) -> dict[tuple[str, ...], list[int]]:
    groups = defaultdict(list)
    for position, case in enumerate(cases):
        if position not in taken:
            groups[(*case.file.split("/")[-1 - depth : -1], case.name)].append(position)
    return groups


def _find_drifts(old: CaseRecord, new: CaseRecord, threshold: float) -> tuple[Drift, ...]:
    """The values that moved by more than `threshold` or were lost, the most telling first."""
    if not new.quantities:
        return ()
    scales = full_scales(old)
    idle = old.conduction == new.conduction == "none" and new.status != "error"
    found = []
    for name, values in old.quantities.items():
        now = new.quantities[name].columns if name in new.quantities else {}
        # The self-check has held such a simulated value to zero.
        leakage = idle and values.columns.get("exact") == now.get("exact") == 0
        for column, before in values.columns.items():
            after = now.get(column)
            move = 1.0 if after is None else _move(name, before, after, scales[values.unit])
            if after is None or (move > threshold and not (leakage and column == "simulated")):
                found.append((move, Drift(name, column, values.unit, before, after)))
    found.sort(key=lambda pair: (*prominence(new, pair[1].quantity), -round(pair[0], 2)))
    return tuple(drift for _, drift in found)


def _move(name: str, before: float, after: float, full_scale: float) -> float:
    if name in _OVER_THE_MEAN and min(abs(before), abs(after)) > 1:
        return relative_move(1 / before, 1 / after, 1.0)
    return relative_move(before, after, full_scale)


def prominence(case: CaseRecord, quantity: str) -> tuple[bool, bool]:
    """Sorts claimed quantities first, and harmonics, whose moves are large and say little, last."""
    return quantity not in case.verdicts, harmonic_order(quantity) is not None


def relative_move(before: float, after: float, full_scale: float) -> float:
    size = max(abs(before), abs(after), _SMALL * full_scale)
    return abs(after - before) / size if size else 0.0


def full_scales(case: CaseRecord) -> dict[str, float]:
    """For each unit, the largest value that the case has in it."""
    values = ((each.unit, x) for each in case.quantities.values() for x in each.columns.values())
    return largest_by_unit(values) | _FULL_SCALE


def _compare_case(
    old: CaseRecord, new: CaseRecord, position: int, threshold: float, tools: tuple[str, ...]
) -> Change | None:
    drifts = _find_drifts(old, new, threshold)
    details = list(_differences(old, new))
    # A case that cannot be read names no other files, so only what both runs hashed is compared.
    edited = tuple(key for key, digest in new.inputs.items() if old.inputs.get(key, digest) != digest)
    if not (drifts or details or edited):
        return None
    kind: ChangeKind = "drift" if drifts else "changed"
    if old.status != new.status and "pass" in (old.status, new.status):
        kind = "fixed" if new.status == "pass" else "new failure"
    told: dict[str, Drift] = {}
    for drift in drifts:
        if len(told) < _MOST_TOLD:
            told.setdefault(drift.quantity, drift)
    details += map(str, told.values())
    if len(drifts) > len(told):
        details.append(f"{len(drifts) - len(told)} more in report.json.")
    details = details or ["No value moved."]
    return Change(kind, new.name, position, tuple(details), drifts, edited, _cause(edited, tools))


def _differences(old: CaseRecord, new: CaseRecord) -> Iterator[str]:
    if old.status != new.status:
        yield f"Status: {old.status} → {new.status}."
    if old.conduction and new.conduction and old.conduction != new.conduction:
        yield f"Conduction: {old.conduction} → {new.conduction}."
    turned = defaultdict(list)
    for quantity, verdict in new.verdicts.items():
        if old.verdicts.get(quantity, verdict) != verdict:
            turned[f"{old.verdicts[quantity]} → {verdict}"].append(quantity)
    yield from (f"Verdict on {', '.join(quantities)}: {turn}." for turn, quantities in turned.items())


def _cause(edited: tuple[str, ...], tools: tuple[str, ...]) -> str:
    if edited:
        return f"The {' and the '.join(edited)} changed{', and so did the tools' if tools else ''}."
    if tools:
        return f"The tools changed ({', '.join(tools)}); the case did not."
    return "Neither the case nor the tools changed."
