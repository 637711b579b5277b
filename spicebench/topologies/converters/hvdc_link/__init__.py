"""A twelve-pulse rectifier, a DC line and a twelve-pulse inverter."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from spicebench.simulation.circuit import Circuit, Parameter
from spicebench.simulation.steady.scales import fitted
from spicebench.theory.network import Branch, Network
from spicebench.theory.sheet import Assumption, Sheet
from spicebench.theory.textbook.hvdc import Station, link_sheet
from spicebench.topologies.converters.hvdc_link.link import INVERTER, Link
from spicebench.topologies.converters.hvdc_link.parameters import HvdcCase
from spicebench.topologies.families.multipulse.diagram import draw_bridges, draw_inverter
from spicebench.topologies.families.multipulse.stage import twelve_pulse_converter
from spicebench.topologies.families.rectifier import assumptions
from spicebench.topologies.families.rectifier.scales import full_scale
from spicebench.topologies.families.rectifier.slips import rectifier_slips
from spicebench.topologies.parts.transformer.slips import transformer_slips
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.topology import Behaviour, Slip, Topology
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

_AT_THE_INVERTER = {
    "vdc_inverter": ("vdc", -1),
    "overlap_inverter": ("overlap", 1),
    "gamma": ("gamma", 1),
    "t_off": ("t_off", 1),
    "p_inverter": ("p_supply", -1),
    "q_inverter": ("q", 1),
    "is_rms_inverter": ("is_rms", 1),
    "thd_inverter": ("thd", 1),
    "dpf_inverter": ("dpf", -1),
    "pf_inverter": ("pf", -1),
}
"""Each quantity, as the inverter's own and its sign."""
MARGIN_MISSED = 0.5
"""The difference from the wanted gamma that is worth a message (deg)."""


class HvdcLink(Topology[HvdcCase]):
    summary = "Twelve-pulse rectifier, DC line and twelve-pulse inverter"
    case_type = HvdcCase
    example = """\
title: HVDC link
topology: hvdc_link
source:                      # the rectifier's grid; without a transformer, what each bridge sees
  line_voltage: 400 kV
  frequency: 50 Hz
  transformer: {secondary_voltage: 210 kV, reactance: 12 ohm}
alpha: 15 deg                # the rectifier's; or solve: {for: alpha, target: {idc: 2 kA}}
line: {R: 10 ohm, L: large}  # `L: large` is ripple-free
inverter:
  source: {line_voltage: 205 kV, reactance: 12 ohm}   # when left out, like the rectifier's
  gamma: 18 deg              # the margin to keep; or alpha, or the angle of advance, beta
claims:                      # your own numbers; `spicebench list` names the quantities
  idc: 2.127 kA
  vdc: 499.1 kV
  vdc_inverter: 477.8 kV
  p_inverter: 1016 MW
"""

    def circuit(self, case: HvdcCase, estimate: Waveforms | None = None) -> Circuit:
        link = Link(case)
        circuit = link.rectifier.circuit(estimate)
        if estimate is not None:
            valves = [arm.name for end in (link.rectifier, link.inverter) for arm in end.wiring.arms]
            circuit = replace(fitted(circuit, estimate, valves), current=circuit.current)
        parameters = {
            name: p for name, p in circuit.parameters.items() if name not in ("lload", "rload", "eload")
        }
        parameters |= {
            "lline": replace(circuit.parameters["lload"], comment="Inductance of the line (H)"),
            "rline": Parameter(case.line.R, "Resistance of the line (ohm)"),
            "alpha_inverter": Parameter(link.inverter_alpha, "Firing angle of the inverter (deg)"),
        }
        for name, parameter in link.inverter.feed.parameters().items():
            parameters[name] = replace(parameter, comment=f"{parameter.comment}, at the inverter")
        context = {**circuit.context, "inverter_primary": link.inverter.feed.primary}
        start = State() if case.duration else link.guess()
        return replace(circuit, parameters=parameters, context=context, start=start)

    def network(self, case: HvdcCase) -> Network:
        link = Link(case)
        network = Network(case.source.f, voltages={"v_out": ("p", "n"), "v_inverter": ("q", "n")})
        for end in link.rectifier, link.inverter:
            end.add_converter(network)
        network.add(Branch("load", "p", "q", R=case.line.R, L=case.line.L))
        network.currents.update(i_out={"load": 1.0}, i_load={"load": 1.0})
        network.guess.update(link.guess().stored)
        return network

    def textbook(self, case: HvdcCase) -> list[Sheet]:
        if case.controller or case.events or self.runaway(case):
            return []
        link = Link(case)
        sending, receiving = (
            Station(end.seen.source, end.feed.ratio) for end in (link.rectifier, link.inverter)
        )
        angles = case.alpha or 0.0, link.inverter_alpha, case.inverter.gamma
        return [link_sheet((sending, receiving), case.line.R, case.valve, *angles, case.harmonics)]

    def breach(self, case: HvdcCase, assumption: Assumption, waves: Waveforms) -> str | None:
        link = Link(case)
        for end, own in (link.rectifier, waves), (link.inverter, link.at_inverter(waves)):
            seen = assumptions.Observed(end.seen, twelve_pulse_converter(end), own, end.measure(own))
            if found := assumptions.breach(seen, assumption):
                return found
        return None

    def measure(self, case: HvdcCase, waves: Waveforms) -> dict[str, float]:
        link = Link(case)
        sent, received = link.rectifier.measure(waves), link.inverter.measure(link.at_inverter(waves))
        its_own = _AT_THE_INVERTER.keys() | {"efficiency"}
        found = {name: x for name, x in sent.items() if case.quantity(name) and name not in its_own}
        found |= {
            name: sign * received[own] for name, (own, sign) in _AT_THE_INVERTER.items() if own in received
        }
        found["alpha_inverter"] = link.inverter_alpha
        if "i_load" in waves and "v_out" in waves and "v_inverter" in waves:
            found["p_line"] = case.line.R * rms(waves, waves["i_load"]) ** 2
        if found.get("pf", 0.0) > 0.01 and found.get("p_inverter", 0.0) > 0:
            found["efficiency"] = found["p_inverter"] / found["p_supply"]
        return found

    def power_balance(self, case: HvdcCase, waves: Waveforms) -> tuple[float, float, float]:
        link = Link(case)
        rectifier, inverter = link.rectifier, link.inverter
        lost = (
            case.line.R * mean(waves, waves["i_load"] ** 2) + rectifier.losses(waves) + inverter.losses(waves)
        )
        return rectifier.supplied(waves), lost - inverter.supplied(waves), rectifier.power_scale(waves)

    def full_scale(self, case: HvdcCase, measured: Mapping[str, float]) -> Callable[[str], float]:
        link = Link(case)
        rectifier = full_scale(link.rectifier.sizing, measured)

        def scale(name: str) -> float:
            feed = (link.inverter if name.endswith(INVERTER) else link.rectifier).feed
            return rectifier(name) * feed.scale(name)

        return scale

    def runaway(self, case: HvdcCase) -> str | None:
        link = Link(case)
        if case.inverter.gamma is not None and link.resistance_at_constant_margin <= 1e-9 * link.resistance:
            return (
                "the link has no stable steady state: to keep gamma, the inverter's voltage falls with the "
                "current at least as fast as the rectifier's does. Add line.R, or give inverter.alpha."
            )
        if not link.resistance and link.surplus > 0:
            return (
                f"the link has no steady state: the rectifier's voltage exceeds the inverter's by "
                f"{link.surplus:.4g} V, and nothing limits the current. Add line.R or source.reactance."
            )
        if not link.commutates and not case.controller:
            return (
                f"the link has no normal steady state: at {link.current:.4g} A, the inverter's commutations "
                "fail, and it shorts the line. Fire it earlier, or raise the rectifier's alpha."
            )
        return None

    def behaviour(self, case: HvdcCase, waves: Waveforms) -> Behaviour:
        link = Link(case)
        conduction = link.rectifier.conduction(waves)
        gamma, wanted = self.measure(case, waves).get("gamma"), case.inverter.gamma
        messages = []
        if link.surplus <= 0 and not case.controller:
            messages.append(
                "The inverter's mean voltage exceeds the rectifier's, so no steady current flows."
            )
        elif wanted is not None and gamma is not None and abs(gamma - wanted) > MARGIN_MISSED:
            messages.append(
                f"The inverter is fired at {link.inverter_alpha:.2f}° for a margin of {wanted:g}°, but the "
                f"circuit leaves {gamma:.2f}°."
            )
        return Behaviour(conduction, tuple(messages))

    def slips(self, case: HvdcCase) -> Iterable[Slip]:
        given = case.inverter
        if given.gamma is not None:
            values = {"inverter.gamma": None, "inverter.beta": given.gamma}
            yield Slip("with the inverter's margin taken for its angle of advance", case.with_values(values))
        if case.line.R:
            yield Slip(
                "with the line's resistance counted twice", case.with_values({"line.R": 2 * case.line.R})
            )
        yield from transformer_slips(case)
        yield from transformer_slips(case, "inverter.source")
        rectifier = Link(case).rectifier.seen.with_values({"source": case.source})
        for slip in rectifier_slips(rectifier):
            source, alpha = slip.case.value_at("source"), slip.case.value_at("alpha")
            if (source, alpha) != (case.source, case.alpha):
                yield Slip(slip.text, case.with_values({"source": source, "alpha": alpha}))

    def diagram(self, case: HvdcCase) -> Diagram:
        d, link = Diagram(), Link(case)
        dc = d.voltage(d.stack(*draw_bridges(d, link.rectifier)), "v_out")
        dc = d.current(d.series(dc, Part("R", "R", case.line.R), Part("L", "L", case.line.L)), "i_load")
        draw_inverter(d, dc, link.inverter)
        return d


TOPOLOGY = HvdcLink()
