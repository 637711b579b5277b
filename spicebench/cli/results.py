"""Results in the terminal: a table for each of a few cases, a digest of many."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rich.text import Text

from spicebench.checking.result import Judgement, Result, table_of
from spicebench.checking.wording import counted, tally
from spicebench.cli.comparison import show_comparison
from spicebench.cli.terminal import complain, out, paragraph, styled, table
from spicebench.errors import InputError
from spicebench.runtime.text import printable

MOST_IN_FULL = 5
MAIN_QUANTITIES = (
    *("vdc", "vrms", "vload", "idc", "irms", "torque", "speed_rpm", "p_load"),
    *("is_rms", "thd", "pf", "beta", "overlap"),
)

_FEWEST_ROWS = 8
_COLOURS = {
    **dict.fromkeys(("pass", "agrees"), "green"),
    **dict.fromkeys(("fail", "wrong"), "red"),
    **dict.fromkeys(("error", "unverified"), "magenta"),
    "approximation": "yellow",
}


def exit_status(results: Iterable[Result]) -> int:
    return max((result.exit_status for result in results), default=0)


def show_results(results: Sequence[Result], verbose: bool = False, every_quantity: bool = False) -> None:
    if verbose or every_quantity or len(results) <= MOST_IN_FULL:
        for result in results:
            _show_case(result, every_quantity)
    else:
        _show_digest(results)
    _show_summary(results)


def _show_case(result: Result, every_quantity: bool) -> None:
    _show_heading(result)
    if result.quantities:
        out().print()
        _show_tables(result, every_quantity)
        _show_explanations(result, result.claims)
    if result.comparison:
        show_comparison(result.comparison)
    _show_messages(result)
    if held := [check.name for check in result.self_checks if check.holds]:
        paragraph(f"Self-checks that hold: {', '.join(held)}.", "dim")
    out().print()


def _show_heading(result: Result) -> None:
    title = printable(result.case.title) if result.case else ""
    conduction = {None: "", "none": "no conduction"}.get(result.conduction, f"{result.conduction} conduction")
    remark = " ".join(filter(None, (title, conduction and f"({conduction})")))
    paragraph(remark, lead=Text.assemble(_status(result), styled(f"{printable(result.name)}  ", "bold")))


def _show_tables(result: Result, every_quantity: bool) -> None:
    """The claims, and apart from them any other quantities, so that each table fits 80 columns."""
    figures = table_of(result)
    if result.claims:
        grid = table(
            "quantity", "claimed", *figures.columns, "verdict", numeric=["claimed", *figures.columns]
        )
        grid.columns[0].no_wrap = grid.columns[-1].no_wrap = True
        for judged in result.claims:
            grid.add_row(
                judged.quantity, judged.claim.text, *figures.cells(judged.quantity), _verdict(judged)
            )
        out().print(grid, "")
    if others := _unclaimed_rows(result, every_quantity):
        grid = table("quantity", *figures.columns, numeric=figures.columns)
        for name in others:
            grid.add_row(name, *figures.cells(name))
        out().print(grid, "")


def _unclaimed_rows(result: Result, every_quantity: bool) -> list[str]:
    """What the case asks about, and then the rest, or the main quantities if it claims nothing."""
    asked = [result.case.unknown_name, *result.case.named_quantities] if result.case else []
    others = list(result.quantities) if every_quantity else []
    if not result.claims and not every_quantity:
        others = [name for name in MAIN_QUANTITIES if name in result.quantities]
        others = others if len(others) >= _FEWEST_ROWS else list(result.quantities)[: len(MAIN_QUANTITIES)]
    claimed = {judgement.quantity for judgement in result.claims}
    return [name for name in dict.fromkeys([*asked, *others]) if name and name not in claimed]


def _show_explanations(result: Result, judgements: Iterable[Judgement], indent: int = 0) -> None:
    for judgement in judgements:
        if judgement.explanation in result.messages:
            continue  # One failure left every claim unverified, and it is told once.
        verdict = styled(f"{judgement.verdict}: ", _COLOURS[judgement.verdict])
        text = judgement.explanation
        if judgement.claim.expect != "agrees" and not judgement.holds:
            text += f" The case expects: {judgement.claim.expect}."
        elif judgement.claim.expect != "agrees" and not indent:  # A digest says so in its heading.
            text += " The case expects this verdict."
        lead = Text.assemble(styled(f"{judgement.quantity} = {judgement.claim.text}", "bold"), ", ", verdict)
        paragraph(text, lead=lead, indent=indent)
        if judgement.claim.note:
            paragraph(f"Note: {judgement.claim.note}", "dim", indent=indent + 2)


def _show_messages(result: Result, indent: int = 0) -> None:
    for message in result.messages:
        if result.exit_status == InputError.exit_status:
            complain(message)
        else:
            paragraph(message, indent=indent)
    for check in result.self_checks:
        if not check.holds and not any(check.detail in message for message in result.messages):
            paragraph(f"Self-check failed, {check.name}: {check.detail}", "red", indent=indent)


def _show_digest(results: Sequence[Result]) -> None:
    width = min(max(len(result.name) for result in results), 44)
    for result in results:
        name = styled(printable(result.name).ljust(width + 1) + " ")
        paragraph(_tally(result.claims), "dim", lead=Text.assemble(_status(result), name))
    caught = [r for r in results if r.status == "pass" and any(c.verdict != "agrees" for c in r.claims)]
    troubled = [result for result in results if result.status != "pass"]
    for heading, group in (("Caught, as these cases expect", caught), ("Needs attention", troubled)):
        if group:
            out().print(f"\n{heading}\n", style="bold underline")
        for result in group:
            _show_heading(result)
            if result.quantities:
                _show_explanations(
                    result, (c for c in result.claims if c.verdict != "agrees" or not c.holds), 2
                )
            if result.status != "pass":
                _show_messages(result, 2)
    out().print()


def _show_summary(results: Sequence[Result]) -> None:
    statuses = Counter(result.status for result in results)
    counts = ", ".join(
        f"{statuses[status]} {status}" for status in ("pass", "fail", "error") if statuses[status]
    )
    text = f"{counted(len(results), 'case')}: {counts}."
    if claims := [judgement for result in results for judgement in result.claims]:
        text += f" {counted(len(claims), 'claim')}: {_tally(claims)}."
    paragraph(text, "bold red" if exit_status(results) else "bold green")


def _tally(judgements: Iterable[Judgement]) -> str:
    return tally(Counter(judgement.verdict for judgement in judgements))


def _status(result: Result) -> Text:
    return Text.assemble((result.status.upper().ljust(5), f"bold {_COLOURS[result.status]}"), " ")


def _verdict(judgement: Judgement) -> Text:
    return Text(judgement.verdict, _COLOURS[judgement.verdict])
