"""Judges each claim, and says why."""

from spicebench.case.claims import RELATIVE_TOLERANCE, Claim, Verdict
from spicebench.checking.absence import absence
from spicebench.checking.accuracy import expected_error
from spicebench.checking.columns import Method, at_end, exact_column, topology_of
from spicebench.checking.findings import Findings
from spicebench.checking.harmonic_limits import explain_limits
from spicebench.checking.matching import Window, tolerance_of, window_of
from spicebench.checking.result import Judgement
from spicebench.checking.sizes import largest_by_unit
from spicebench.checking.slips import SlipFinder
from spicebench.checking.unknown import Unknown
from spicebench.checking.wording import deviation, listed, sentence, shown, shown_as_claimed

_EXACT_NOISE = 1e-7
"""Of full scale: an exact value below this is a zero with rounding errors."""
_COARSE = 0.02
"""A claim that agrees although it is this far off is told to write more digits."""
_DRAWN_BY_THE_LOAD = ("A", "W", "var", "VA")
"""Their full scale is what the supply could drive, which may be far more than it does."""


def unverified(claims: dict[str, Claim], reason: str) -> tuple[Judgement, ...]:
    return tuple(Judgement(name, claim, "unverified", sentence(reason)) for name, claim in claims.items())


def judge(findings: Findings) -> tuple[tuple[Judgement, ...], dict[str, Method]]:
    """The verdicts, and for each `approximation` the textbook method that the claim follows."""
    if doubt := findings.doubt:
        return unverified(findings.case.claims, doubt), {}
    slips = SlipFinder(findings)
    trials = [_Trial(findings, slips, name, claim) for name, claim in findings.case.claims.items()]
    judgements = tuple(trial.judgement() for trial in trials)
    followed = {
        trial.name: trial.method
        for trial, judgement in zip(trials, judgements, strict=True)
        if trial.method and judgement.verdict == "approximation"
    }
    return judgements, followed


class _Trial:
    """One claim against a simulation whose self-checks hold."""

    def __init__(self, findings: Findings, slips: SlipFinder, name: str, claim: Claim) -> None:
        self.findings, self.slips, self.name, self.claim = findings, slips, name, claim
        self.unit, self.scale = findings.unit(name), findings.full_scale(name)
        self.simulated, self.exact = findings.measured.get(name), findings.exact.values.get(name)
        self.noise = (
            expected_error(name, self.unit, 0.0, self.scale)
            if self.exact is None
            else _EXACT_NOISE * self.scale
        )
        self.tolerance = tolerance_of(claim, self.unit, self._scale_of_zero())
        self.window: Window = window_of(name, claim, self.tolerance, self.noise)
        self.textbook = [method for method in findings.methods if name in method.values]
        matching = (method for method in self.textbook if method.values[name] in self.window)
        self.method = None if claim.value is None else next(matching, None)

    def judgement(self) -> Judgement:
        tolerance = None if self.claim.value is None else self.tolerance
        return Judgement(self.name, self.claim, *self._verdict(), tolerance)

    def _scale_of_zero(self) -> float:
        """What a claim of 0 says that the quantity is small beside."""
        if self.claim.value != 0 or self.unit not in _DRAWN_BY_THE_LOAD or not self.findings.measured:
            return self.scale
        values = self.findings.exact.values or self.findings.measured
        flowing = largest_by_unit((self.findings.unit(name), x) for name, x in values.items())[self.unit]
        return self.scale if self.findings.behaviour.conduction == "none" else min(self.scale, flowing)

    def _verdict(self) -> tuple[Verdict, str]:
        if self.findings.out_of_reach:
            return self._not_in_circuit(self.findings.out_of_reach)
        if self.simulated is None:
            if self.exact is not None:
                return "unverified", f"The exact solution has a {self.name}, but the simulation shows none."
            if reason := topology_of(self.findings.case).unmeasured(self.findings.case, self.name):
                return "unverified", reason
            return self._not_in_circuit(absence(self.name, self.unit, self.findings.behaviour.conduction))
        if self.exact is not None and self._columns_conflict(self.simulated, self.exact):
            return "unverified", (
                f"The simulation gives {self._shown(self.simulated, 6)} and the exact solution "
                f"{self._shown(self.exact, 6)}: too far apart to judge a claim at this tolerance."
            )
        truth = self.simulated if self.exact is None else self.exact
        if abs(truth) <= self.noise and self.claim.value in (None, 0):
            if self._finer_than_noise(truth):
                return "unverified", (
                    f"The simulation gives {self._shown(truth)}, but cannot tell less than "
                    f"{self._shown(self.noise, 2)} from zero: too coarse to judge this claim."
                )
            truth = 0.0
        if self.claim.limits and self.findings.simulated:
            holds, frequency = truth in self.window, self.findings.simulated.circuit.frequency
            explanation = explain_limits(self.claim, self.findings.waves, frequency, holds)
            return "agrees" if holds else "wrong", explanation
        if self.claim.value is None:
            return self._against_limits(truth)
        if truth in self.window:
            return "agrees", self._agreement(self.claim.value, truth)
        comparison = self._comparison(self.claim.value, truth) + self._consequence(self.claim.value)
        if self.method:
            return "approximation", f"{self._approximation(self.method)} {comparison}"
        return "wrong", " ".join(filter(None, [comparison, self._slip(truth), self._textbook_aside(truth)]))

    def _shown(self, value: float, digits: int = 4) -> str:
        return shown_as_claimed(value, self.name, self.unit, self.claim.text, digits)

    def _columns_conflict(self, simulated: float, exact: float) -> bool:
        """The exact value decides once the simulation confirms it, as well as usual or as the claim needs."""
        if (simulated in self.window) == (exact in self.window):
            return False
        usual = expected_error(self.name, self.unit, exact, self.scale)
        return abs(simulated - exact) > max(usual, self.tolerance / 2)

    def _finer_than_noise(self, truth: float) -> bool:
        """Whether the verdict turns on a value that may be real, or may be a zero with errors."""
        if self.claim.value is None:
            return (truth in self.window) != (0.0 in self.window)
        return self.exact is None and self.claim.tolerance_given and 0 < self.tolerance < abs(truth)

    def _against_limits(self, truth: float) -> tuple[Verdict, str]:
        low, high, gives = self.claim.min, self.claim.max, f"The circuit gives {self._shown(truth, 5)}"
        if truth in self.window:
            bounds = [
                f"at {side} {self._shown(x)}" for side, x in (("least", low), ("most", high)) if x is not None
            ]
            return "agrees", f"{gives}, which is {listed(bounds)}."
        if low is not None and truth < low:
            return "wrong", f"{gives}, below the minimum of {self._shown(low, 6)}."
        assert high is not None
        return "wrong", f"{gives}, above the maximum of {self._shown(high, 6)}."

    def _comparison(self, claimed: float, truth: float) -> str:
        near = abs(claimed - truth) < 2e-3 * abs(truth)
        truth = 0.0 if abs(truth) <= _EXACT_NOISE * self.scale else truth
        how_far = (
            "exact" if claimed == truth else deviation(claimed, self.window.as_claimed(truth), self.unit)
        )
        return f"The circuit gives {self._shown(truth, 5 if near else 4)}; the claim is {how_far}."

    def _consequence(self, claimed: float) -> str:
        """What the claimed value of the unknown of `solve` would really give."""
        if self.name != self.findings.case.unknown_name:
            return ""
        unknown = Unknown(self.findings.case)
        values = exact_column(unknown.put(claimed)).values if unknown.allows(claimed) else {}
        if unknown.quantity not in values:
            return ""
        unit = self.findings.unit(unknown.quantity)
        reached, target = shown(values[unknown.quantity], unit), shown(unknown.target, unit)
        return f" With {self.name} at {self._shown(claimed)}, {unknown.quantity} is {reached}, not {target}."

    def _agreement(self, claimed: float, truth: float) -> str:
        text = self._comparison(claimed, truth)
        if self.window.as_claimed(truth) != truth:
            text += (
                f" It gives the magnitude: {self.name} is negative because power flows back to the supply."
            )
        coarse = self.unit != "deg" and abs(claimed - self.window.as_claimed(truth)) > _COARSE * abs(claimed)
        if coarse and not self.claim.tolerance_given:
            text += " It agrees only to the digits written; write more of them for a closer check."
        return text

    def _breaches(self, method: Method) -> list[tuple[str, str]]:
        """Each assumption that fails, and how."""
        case = at_end(self.findings.case)
        return [
            (assumption.text, breach)
            for assumption in method.assumptions[self.name]
            if (breach := topology_of(case).breach(case, assumption, self.findings.waves))
        ]

    def _approximation(self, method: Method) -> str:
        assumptions = method.assumptions[self.name]
        opening = f"This is the textbook value, {self._shown(method.values[self.name])}"
        if breaches := self._breaches(method):
            how = "; ".join(dict.fromkeys(breach.rstrip(".") for _, breach in breaches))
            return f"{opening}, which assumes {listed([text for text, _ in breaches])}. Here {how}."
        if assumptions:
            texts = listed([assumption.text for assumption in assumptions])
            return f"{opening}, which assumes {texts}: nearly true here, but not within the tolerance."
        return f"{opening}, which this circuit does not bear out."

    def _not_in_circuit(self, reason: str) -> tuple[Verdict, str]:
        if self.method:
            return "approximation", f"{self._approximation(self.method)} {reason}"
        return "wrong", reason

    def _slip(self, truth: float) -> str | None:
        right = [truth, *(method.values[self.name] for method in self.textbook)]
        return self.slips.hint(self.name, self.claim, right)

    def _textbook_aside(self, truth: float) -> str | None:
        """Someone who redoes the sum by the book should know what to expect."""
        usual = next((method.values[self.name] for method in self.textbook), truth)
        if abs(usual - truth) <= max(RELATIVE_TOLERANCE * abs(truth), self.noise):
            return None
        broken = [text for text, _ in self._breaches(self.textbook[0])]
        assuming = f", but it assumes {listed(broken)}" if broken else ""
        return f"The textbook formula gives {self._shown(usual)}{assuming}."
