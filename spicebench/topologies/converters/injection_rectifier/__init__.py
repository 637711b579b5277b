"""A six-pulse diode bridge whose line currents are shaped by an injected third harmonic."""

import math
from collections.abc import Callable, Iterable, Mapping

from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.injection import Injected, injection_sheet
from spicebench.topologies.converters.injection_rectifier import measurements
from spicebench.topologies.converters.injection_rectifier.circuit import injection_circuit, injection_network
from spicebench.topologies.converters.injection_rectifier.diagram import injection_diagram
from spicebench.topologies.converters.injection_rectifier.parameters import InjectionCase
from spicebench.topologies.converters.six_pulse_bridge import TOPOLOGY as BRIDGE
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.topology import Behaviour, Slip, Topology
from spicebench.waveforms.record import Waveforms

DISCONTINUOUS = 1e-3
"""The share of the time without current that tells a gap from a current that only touches zero."""
UNREGULATED = 0.02


class InjectionRectifier(Topology[InjectionCase]):
    summary = "Three-phase diode bridge with third-harmonic injection, and a passive or active emulator"
    example = """\
title: Third-harmonic injection with a passive resistance emulator
topology: injection_rectifier
source: {line_voltage: 400 V, frequency: 50 Hz}   # or phase_voltage
load: {I: 10 A}
injection: {k: optimal}      # peak over load current: a number, optimal or limit; or a tuned {L, C, R}
emulator: passive            # passive | active | none
turns_ratio: 10              # of the emulator's transformer
claims:
  thd: 3.72 %
  k: 1.364
  vdc: 540.2 V
"""
    case_type = InjectionCase

    def circuit(self, case: InjectionCase, estimate: Waveforms | None = None) -> Circuit:
        return injection_circuit(case, estimate)

    def network(self, case: InjectionCase) -> Network | None:
        return injection_network(case)

    def measure(self, case: InjectionCase, waves: Waveforms) -> dict[str, float]:
        return measurements.injection_quantities(case, waves)

    def power_balance(self, case: InjectionCase, waves: Waveforms) -> tuple[float, float, float]:
        supplied, used, scale = BRIDGE.power_balance(case.bridge, waves)
        return supplied, used + measurements.injection_losses(case, waves), scale

    def full_scale(self, case: InjectionCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        voltage = math.sqrt(3) * case.source.peak
        current = max(case.load_current, measured.get("valve_peak", 0.0))
        by_unit = {"V": voltage, "A": current, "": 1.0}
        return lambda name: by_unit.get(q.unit, voltage * current) if (q := case.quantity(name)) else 1.0

    def textbook(self, case: InjectionCase) -> list[Sheet]:
        k = None if case.injection.tuned else case.injected_ratio
        circuit = Injected(case.source.peak, case.load_current, case.emulator, case.n, k, case.injection.R)
        return [injection_sheet(circuit)]

    def breach(self, case: InjectionCase, assumption: Assumption, waves: Waveforms) -> str | None:
        return measurements.departure(case, assumption, waves)

    def behaviour(self, case: InjectionCase, waves: Waveforms) -> Behaviour:
        messages = []
        if (case.injection.k or 0.0) > case.injected_ratio:
            messages.append(f"injection.k is taken as its limit, {case.injected_ratio:.5g}.")
        if case.emulator == "passive" and case.n < 10 and not case.injection.tuned:
            messages.append(
                "With a turns ratio under 10 the emulator takes more power than the rails give, so the "
                "current source supplies the rest. No passive branch could carry this current."
            )
        if case.emulator == "passive" and case.n <= 10 and case.injection.tuned:
            messages.append(
                "With a turns ratio of 10 or less the emulator's voltage cancels the rails' third harmonic, "
                "so little drives the branch, and its current is ill-defined. Give turns_ratio as "
                "10 / (1 - 4.84 R IY / Vm), with R above zero; or write injection: {k: optimal}."
            )
        if case.emulator == "active" and (error := measurements.regulation_error(waves)) > UNREGULATED:
            messages.append(
                f"The injected current is {100 * error:.2g} % off its target. If the duty ratio is at its "
                "limit, raise turns_ratio or lower injection.R."
            )
        gaps = measurements.idle_share(case, waves) > DISCONTINUOUS
        return Behaviour("discontinuous" if gaps else "continuous", tuple(messages))

    def slips(self, case: InjectionCase) -> Iterable[Slip]:
        for slip in BRIDGE.slips(case.bridge):
            source = slip.case.value_at("source")
            if source != case.source and slip.case.topology == case.bridge.topology:
                yield Slip(slip.text, case.with_values({"source": source}))
        if case.emulator == "passive":
            yield Slip("without the emulator", case.with_values({"emulator": "none"}))

    def diagram(self, case: InjectionCase) -> Diagram:
        return injection_diagram(case)


TOPOLOGY = InjectionRectifier()
