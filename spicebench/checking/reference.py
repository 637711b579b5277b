"""Adds the column of a case's reference file to its result."""

import dataclasses
from functools import partial
from typing import TYPE_CHECKING

from spicebench.case.harmonics import distortion_order
from spicebench.case.model import Case
from spicebench.checking.columns import steady_waves
from spicebench.checking.derived import derived_values
from spicebench.checking.findings import Findings
from spicebench.checking.harmonic_limits import spectrum_values
from spicebench.checking.result import Result
from spicebench.waveforms.record import Waveforms

if TYPE_CHECKING:
    from spicebench.comparison.result import Comparison

_SAMPLES_A_CYCLE = 4
"""A harmonic with fewer is not resolved."""


def with_reference(result: Result, findings: Findings, allow_code: bool) -> Result:
    from spicebench.comparison.compare import compare_reference

    assert findings.simulated is not None
    waves, frequency = findings.simulated.simulation.waves, findings.simulated.circuit.frequency
    comparison = compare_reference(
        findings.case, waves, frequency, partial(steady_waves, allow_code=allow_code)
    )
    case, values = findings.case.after_events(), dict(comparison.quantities)
    values |= _spectrum(case, comparison, waves, frequency)
    values |= derived_values(case, values, case.named_quantities)
    return dataclasses.replace(
        result,
        exit_status=max(result.exit_status, 0 if comparison.holds else 1),
        messages=(*result.messages, *comparison.messages),
        quantities={
            name: dataclasses.replace(figures, reference=values.get(name))
            for name, figures in result.quantities.items()
        },
        comparison=comparison,
    )


def _spectrum(
    case: Case, comparison: "Comparison", simulated: Waveforms, frequency: float
) -> dict[str, float]:
    """`thd_N` needs the first phase in the file, and `harmonics` all of them."""
    lines, seen = [name for name in simulated.signals if name.startswith("i_supply")], comparison.waveforms
    if not lines or lines[0] not in seen:
        return {}
    # With the weights that its single harmonics were measured with.
    waves = Waveforms(seen.time, {name: seen[name] for name in lines if name in seen}, seen.weights)
    whole = len(waves.signals) == len(lines)
    return {
        name: value
        for name, value in spectrum_values(case, waves, frequency, comparison.quantities).items()
        if whole or distortion_order(name)
        if _SAMPLES_A_CYCLE * comparison.step * (distortion_order(name) or max(case.claims[name].limits))
        < 1.001
    }
