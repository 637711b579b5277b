"""Two thyristor bridges back to back, with a circulating current or with a pause between them."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from spicebench.simulation.circuit import Circuit
from spicebench.theory.network import Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook import dual as book
from spicebench.theory.textbook.assumptions import RIPPLE_FREE
from spicebench.theory.textbook.methods import usual_methods
from spicebench.theory.textbook.transformer import add_transformer_lines
from spicebench.topologies.converters.dual_converter.circuit import (
    as_seen,
    assemble,
    dual_circuit,
    dual_network,
    leader,
)
from spicebench.topologies.converters.dual_converter.measurements import (
    changeover_times,
    dual_quantities,
    observed,
)
from spicebench.topologies.converters.dual_converter.parameters import DualConverterCase
from spicebench.topologies.families.bridges.bridge import no_load_voltage
from spicebench.topologies.families.bridges.diagram import legs
from spicebench.topologies.families.rectifier.assumptions import NOTICEABLE
from spicebench.topologies.families.rectifier.second_state import may_stall, with_second_state
from spicebench.topologies.families.rectifier.slips import rectifier_slips
from spicebench.topologies.parts.terminals import load_power
from spicebench.topologies.parts.transformer.diagram import draw_secondary
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_load, draw_supply
from spicebench.topologies.topology import Behaviour, Slip, Topology
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms


class DualConverter(Topology[DualConverterCase]):
    summary = "Two bridges back to back, in one or three phases; a `reactor` makes a current circulate"
    case_type = DualConverterCase
    example = """\
title: Three-phase dual converter with circulating current
topology: dual_converter
source: {line_voltage: 400 V, frequency: 50 Hz}     # `voltage` makes it single-phase
alpha: 60 deg                # of bridge 1; bridge 2 is fired at 180 deg less this
reactor: 20 mH               # from bridge to bridge; without it, only one bridge is fired at a time
load: {R: 1 ohm, L: large, E: 300 V}                # or I, motor; the current may have either sign
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 270.1 V
  idc: -29.9 A
  i_circ_peak: 20.9 A
"""

    def circuit(self, case: DualConverterCase, estimate: Waveforms | None = None) -> Circuit:
        return dual_circuit(case, estimate)

    def network(self, case: DualConverterCase) -> Network:
        return dual_network(case)

    def textbook(self, case: DualConverterCase) -> list[Sheet]:
        if case.controller or case.alpha is None:
            return []
        assembly = assemble(case)
        feed, converter = assembly.feed, assembly.converter
        if reactor := case.reactor:
            if abs(case.alpha + case.second_alpha - 180) > 1e-9 or case.load.C:
                return []
            referred = case.model_copy(update={"source": feed.referred})
            return book.circulating(referred, converter, feed.ratio, reactor.inductance, reactor.resistance)
        sheets = usual_methods(assembly.seen.model_copy(update={"events": ()}), converter)
        for sheet in sheets:
            if feed.delta:  # the line current then has another shape than the secondary's
                sheet.drop("is_peak")
            add_transformer_lines(sheet, feed.ratio, case.PHASES, feed.delta)
            book.add_idle_bridge(sheet, leader(assembly), case.alpha, case.alpha2, case.load)
        return sheets

    def breach(self, case: DualConverterCase, assumption: Assumption, waves: Waveforms) -> str | None:
        assembly = observed(case, waves)
        if assumption == book.IN_STEP:
            return None if case.alpha in (60, 120) else f"alpha is {case.alpha:g}°, so the bridges fire apart"
        if assumption == book.IDEAL_LOOP:
            return _loop_losses(case, assembly.seen.source.Ls, assembly.seen.source.resistance)
        if assumption == book.BOTH_CONDUCT:
            return _idle_bridge(waves)
        if assumption == RIPPLE_FREE and case.reactor:
            swing = float(np.ptp(waves["i_out"]))
            rippling = swing > NOTICEABLE * max(waves["i_conv1"].max(), waves["i_conv2"].max()) / 10
            return f"the load current swings by {swing:.3g} A, which the bridges share" if rippling else None
        return assembly.breach(assumption, as_seen(assembly, waves))

    def measure(self, case: DualConverterCase, waves: Waveforms) -> dict[str, float]:
        return dual_quantities(case, waves)

    def measure_course(self, case: DualConverterCase, history: Waveforms) -> dict[str, float]:
        return changeover_times(case, history)

    def power_balance(self, case: DualConverterCase, waves: Waveforms) -> tuple[float, float, float]:
        half = case.reactor.resistance / 2 if case.reactor else 0.0
        in_reactor = half * sum(rms(waves, waves[f"i_conv{k}"]) ** 2 for k in (1, 2))
        return assemble(case).power_balance(waves, load_power(case.load, waves) + in_reactor)

    def full_scale(self, case: DualConverterCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        scale = assemble(case).full_scale(measured)
        # With a reactor, these are what is left between far larger flows, and are as uncertain as those.
        remainders = ("i_circ", "i_conv", "p_supply") if case.reactor else ()
        return lambda name: scale(name) * (10 if name.startswith(remainders) else 1)

    def behaviour(self, case: DualConverterCase, waves: Waveforms) -> Behaviour:
        assembly = observed(case, waves)
        if case.reactor:
            load = np.abs(waves["i_out"])
            pauses = mean(waves, 1.0 * (load < 1e-5 * load.max())) > 0.01
            conduction = None if case.load.I == 0 else "discontinuous" if pauses else "continuous"
            return Behaviour(conduction, assembly.failed_commutations(waves))
        seen, carrying = assembly.behaviour(as_seen(assembly, waves)), leader(assembly)
        if may_stall(assembly.seen, seen):
            seen = with_second_state(seen, self.network(case), waves)
        if case.converter in (None, carrying) or case.controller or seen.conduction == "none":
            return seen
        stuck = (
            f"There is no changeover: the current of bridge {carrying} never falls to zero, so it is never "
            "blocked. Change alpha too, so that it inverts."
        )
        return Behaviour(seen.conduction, (*seen.messages, stuck))

    def runaway(self, case: DualConverterCase) -> str | None:
        if case.controller:
            return None
        assembly = assemble(case)
        source = assembly.seen.source
        if case.reactor and case.PHASES == 3 and 180 in (case.alpha, case.second_alpha):
            return (
                "one bridge is fired at 180°, where it cannot commutate and shorts the other through the "
                "reactor. Leave it a margin: keep alpha between about 5° and 175°."
            )
        if case.reactor and not (
            case.reactor.resistance or case.valve.resistance or source.resistance or source.Ls
        ):
            Vd0 = no_load_voltage(case.PHASES, source.peak)
            surplus = Vd0 * sum(bridge.share for bridge in assembly.bridges) - 4 * case.valve.drop
            if surplus > 1e-9 * Vd0:
                return (
                    f"the circuit has no steady state: alpha and alpha2 add up to less than 180°, so "
                    f"{surplus:.4g} V drives the circulating current up in every period. Raise alpha2, or "
                    "add reactor.resistance."
                )
        return assembly.runaway()

    def slips(self, case: DualConverterCase) -> Iterable[Slip]:
        if case.reactor:
            for factor, text in ((2, "as that of each half"), (0.5, "of one half for the whole")):
                misread = case.with_values({"reactor.inductance": factor * case.reactor.inductance})
                yield Slip(f"by taking the reactor's inductance {text}", misread)
        if case.alpha is not None and case.alpha2 is None:
            yield Slip("with alpha taken as bridge 2's angle", case.with_values({"alpha": 180 - case.alpha}))
        yield from transformer_slips(case)
        yield from (slip for slip in rectifier_slips(case) if not slip.case.value_at("freewheel"))

    def diagram(self, case: DualConverterCase) -> Diagram:
        d, assembly = Diagram(), assemble(case)
        feed, (first, second) = assembly.feed, assembly.bridges
        ac = draw_supply(d, feed.grid if case.source.transformer else case.source, case.PHASES)
        half = []
        if reactor := case.reactor:
            half = [Part("R", "R_r", reactor.resistance / 2), Part("L", "L_r", reactor.inductance / 2)]
        ac = draw_secondary(d, ac, feed, first.secondary) if case.source.transformer else ac
        dc = d.series(d.bridge(ac, *legs(first)), *half)
        if case.load.I != 0:
            dc, below = d.fork(dc, dc.ys[0] - dc.ys[-1] + 2)
            draw_load(d, below, case.load)
        back = d.inverter(d.series(dc, *half), *legs(second, reverse=True))
        corners = (back.x, back.ys[0] + 0.5), (back.x + 3.4, back.ys[-1] - 0.5)
        d.boxes.append(("Isolated\nsecondary" if reactor else "Same\nlines", *corners))
        return d


def _loop_losses(case: DualConverterCase, inductance: float, resistance: float) -> str | None:
    causes = {
        "overlap": inductance,
        "resistance": resistance or case.valve.resistance or (case.reactor and case.reactor.resistance),
        "the valves' drop": case.valve.drop,
    }
    present = [cause for cause, size in causes.items() if size]
    return f"the loop loses voltage to {' and '.join(present)}" if present else None


def _idle_bridge(waves: Waveforms) -> str | None:
    """An idle bridge changes the output only where the two bridges' voltages would have differed."""
    for k in (1, 2):
        i = waves[f"i_conv{k}"]
        idle = 360 * mean(waves, 1.0 * (i < 1e-6 * i.max()))
        if idle > 0.5 and np.ptp(waves["i_out"]) > NOTICEABLE * i.max() / 10:
            return f"bridge {k} carries no current for {idle:.0f}° of each period"
    return None


TOPOLOGY = DualConverter()
