"""From a case to its result."""

import dataclasses
from collections.abc import Mapping

from spicebench.case.model import Case
from spicebench.checking.columns import Method, SimulatedColumn
from spicebench.checking.export import deck_of
from spicebench.checking.figures import Figures
from spicebench.checking.findings import Findings, examine
from spicebench.checking.reference import with_reference
from spicebench.checking.result import Judgement, Result
from spicebench.checking.self_checks import unsound_formulas
from spicebench.checking.solve import examine_solved
from spicebench.checking.verdicts import judge, unverified
from spicebench.checking.wording import sentence
from spicebench.errors import InputError, SimulationError, SpicebenchError


def check_case(case: Case, allow_code: bool = False, with_deck: bool = False) -> Result:
    """Simulate a case, solve it, and judge its claims. A failure is reported in the result, not raised."""
    try:
        findings = findings_of(case, allow_code)
        result = result_of(findings)
    except SpicebenchError as error:
        return failed(case, str(error), error.exit_status)
    try:
        if with_deck and findings.simulated:
            result = _with_deck(result, findings.simulated)
        if case.reference and not findings.doubt and not findings.out_of_reach:
            result = with_reference(result, findings, allow_code)
    except SpicebenchError as error:
        exit_status = max(result.exit_status, error.exit_status)
        result = dataclasses.replace(result, exit_status=exit_status, messages=(*result.messages, str(error)))
    return result


def findings_of(case: Case, allow_code: bool) -> Findings:
    return examine_solved(case, allow_code) if case.solve else examine(case, allow_code)


def failed(case: Case, reason: str, exit_status: int) -> Result:
    claims = unverified(case.claims, reason)
    return Result(case.name, exit_status, case.path, case, messages=(reason,), claims=claims)


def result_of(findings: Findings) -> Result:
    case = findings.case
    claims, followed = judge(findings)
    result = Result(
        case.name,
        _exit_status(findings, claims),
        case.path,
        case,
        messages=_messages(findings),
        quantities=_quantities(findings, followed),
        claims=claims,
        self_checks=findings.checks,
        sheets=tuple(method.sheet for method in findings.methods),
    )
    if findings.simulated is None:
        return result
    simulation = findings.simulated.simulation
    result = dataclasses.replace(result, periods=simulation.periods, seconds=simulation.seconds)
    if findings.out_of_reach:
        return result
    return dataclasses.replace(
        result,
        conduction=findings.behaviour.conduction,
        waveforms=simulation.waves,
        exact_waveforms=findings.exact.waves,
        history=simulation.history,
        frequency=findings.simulated.circuit.frequency,
    )


def _exit_status(findings: Findings, claims: tuple[Judgement, ...]) -> int:
    if findings.failure:
        return findings.failure.exit_status
    if findings.doubt or any(claim.verdict == "unverified" for claim in claims):
        return SimulationError.exit_status
    if findings.out_of_reach and not claims:
        return 1
    return 0 if all(claim.holds for claim in claims) else 1


def _messages(findings: Findings) -> tuple[str, ...]:
    messages = [findings.doubt, findings.out_of_reach, *findings.messages]
    if findings.simulated and not findings.out_of_reach:
        messages += [*findings.behaviour.messages, *findings.simulated.simulation.messages]
        if not findings.doubt:
            messages.append(unsound_formulas(findings.case, findings.methods, findings.exact))
        if findings.exact.absence:
            messages.append(f"There is no exact solution to compare with: {sentence(findings.exact.absence)}")
    return tuple(dict.fromkeys(filter(None, messages)))


def _quantities(findings: Findings, followed: Mapping[str, Method]) -> dict[str, Figures]:
    """The circuit decides which quantities exist. Only where it is unknown does the textbook."""
    simulated, exact = findings.measured, findings.exact.values
    if findings.out_of_reach:
        simulated, exact = {}, {}
    usual = {name: value for method in reversed(findings.methods) for name, value in method.values.items()}
    textbook = usual | {name: method.values[name] for name, method in followed.items()}
    return {
        name: Figures(findings.unit(name), simulated.get(name), exact.get(name), textbook.get(name))
        for name in simulated or exact or textbook
    }


def _with_deck(result: Result, simulated: SimulatedColumn) -> Result:
    """A run that is too long to replay has been checked all the same."""
    try:
        return dataclasses.replace(result, deck=deck_of(simulated))
    except InputError as error:
        return dataclasses.replace(result, messages=(*result.messages, f"The report has no deck: {error}"))
