"""A user's own circuit, from a template that the case names. It has no exact or textbook column."""

from collections.abc import Callable, Mapping

from spicebench.case.rectifier import RectifierCase
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.steady.audit import unmetered
from spicebench.topologies.converters.custom.faults import mismatches, unused_values
from spicebench.topologies.converters.custom.files import require_leave
from spicebench.topologies.converters.custom.keys import CustomCase, OwnCase
from spicebench.topologies.converters.custom.measurements import Unfamiliar
from spicebench.topologies.converters.custom.statistics import STATISTICS, signal_statistics, split_statistic
from spicebench.topologies.converters.custom.survey import Survey, survey
from spicebench.topologies.topology import Behaviour, Topology
from spicebench.waveforms.record import Waveforms

_UNCHECKED = (
    "This is your own circuit, so there is no exact or textbook value: the verdicts rest on the simulation "
    "alone. Nothing has checked that the template is the circuit that you mean."
)


class Custom(Topology[OwnCase]):
    summary = "Your own Jinja template; it adds SIGNAL_mean, _rms, _min, _max, _pp and _hN of any signal"
    case_type = CustomCase
    example = """\
title: Voltage doubler
topology: custom
template: bundled:voltage-doubler.cir.j2   # or your own, beside this file; that needs --allow-code
source: {voltage: 120 V, frequency: 60 Hz, resistance: 0.5 ohm}    # for the supply macros
load: {R: 10 kohm}           # for the load macro
parameters: {cstore: 470 uF} # your own, each a .param of the deck
claims:                      # the usual quantities, and statistics of any signal that the template declares
  vdc: {value: 339 V, tolerance: 1 %}
  v_upper_mean: {value: 170 V, tolerance: 1.5 %}
"""

    def permit(self, case: OwnCase, allow_code: bool) -> None:
        require_leave(case, allow_code)

    def circuit(self, case: OwnCase, estimate: Waveforms | None = None) -> Circuit:
        found = survey(case)
        assert found.circuit.own is not None
        for mismatch in mismatches(case, found):
            raise found.circuit.own.fault(mismatch)
        return found.circuit

    def measure(self, case: OwnCase, waves: Waveforms) -> dict[str, float]:
        found, usual = survey(case), {}
        if found.kin:
            usual = found.kin.topology.measure(found.kin.case, waves)
        elif isinstance(case, RectifierCase):
            usual = Unfamiliar(case, found.deck, waves).quantities()
        spectra = {name.lower() for name in found.deck.signals if _place_of(name, found)} | {
            parts[0]
            for name in case.named_quantities
            if (parts := split_statistic(name)) and parts[1] not in STATISTICS
        }
        own = signal_statistics(waves, found.circuit.frequency, case.harmonics, spectra)
        return usual | {name: x for name, x in own.items() if name not in usual and case.quantity(name)}

    def measure_course(self, case: OwnCase, history: Waveforms) -> dict[str, float]:
        kin = survey(case).kin
        return kin.topology.measure_course(kin.case, history) if kin else {}

    def power_balance(self, case: OwnCase, waves: Waveforms) -> tuple[float, float, float] | None:
        """Of a timed run. A steady state is audited element by element instead."""
        found = survey(case)
        kin = found.kin if found.unchanged else None
        return kin.topology.power_balance(kin.case, waves) if kin else None

    def full_scale(self, case: OwnCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        circuit = survey(case).circuit

        def largest(prefix: str) -> float:
            extremes = (
                name for name in measured if name.startswith(prefix) and name.endswith(("_min", "_max"))
            )
            return max((abs(measured[name]) for name in extremes), default=0.0)

        voltage, current = largest("v_") or circuit.voltage, largest("i_") or circuit.current
        by_unit = {"V": voltage, "A": current, "deg": 360.0, "s": 1 / circuit.frequency}
        by_unit |= dict.fromkeys(("W", "var", "VA"), voltage * current)
        return lambda name: by_unit.get(quantity.unit, 1.0) if (quantity := case.quantity(name)) else 1.0

    def unmeasured(self, case: OwnCase, name: str) -> str | None:
        found = survey(case)
        if found.kin and name in ("beta", "theta_on"):
            return None
        return (
            f"{name} could not be measured in your circuit, and may or may not exist in it. Declare the "
            "signals that it needs, or claim a statistic of a signal, such as v_out_mean."
        )

    def behaviour(self, case: OwnCase, waves: Waveforms) -> Behaviour:
        found, messages, conduction = survey(case), [_UNCHECKED], None
        if found.kin:
            known = found.kin.topology.behaviour(found.kin.case, waves)
            conduction = known.conduction
            messages += known.messages if found.unchanged else ()
        elif isinstance(case, RectifierCase):
            conduction = Unfamiliar(case, found.deck, waves).conduction
        if case.duration:
            skipped = "the step size" if found.unchanged else "the power balance, and the step size"
            messages.append(f"Not checked in a timed run of your own circuit: {skipped}.")
        elif unknown := unmetered(found.deck):
            messages.append(f"The power balance was not checked: the power of {unknown[0]} is not known.")
        if unused := unused_values(case, found.deck):
            messages.append(f"The template does not use these values of the case: {', '.join(unused)}.")
        return Behaviour(conduction, tuple(messages))


def _place_of(signal: str, found: Survey) -> tuple[str, int] | None:
    """Where the user's own files name a signal; None for one that a bundled macro declares."""
    return found.circuit.own.place_of(signal) if found.circuit.own else None


TOPOLOGY = Custom()
