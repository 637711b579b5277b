"""The single-phase midpoint rectifier: two valves on a centre-tapped winding."""

from collections.abc import Iterator

from spicebench.case.problems import Problem
from spicebench.case.rectifier import SuppliedCase
from spicebench.theory.textbook.converter import Converter
from spicebench.topologies.families.rectifier.wiring import Winding, Wiring, midpoint_arms
from spicebench.topologies.families.supplied.base import SuppliedRectifier
from spicebench.topologies.topology import Slip


class CentreTapCase(SuppliedCase):
    def conflicts(self) -> Iterator[Problem]:
        yield from super().conflicts()
        if self.source.filter and not self.source.transformer:
            yield Problem(("source", "filter"), "needs a primary to stand on. Add transformer: {ratio: 1}.")


class CentreTap(SuppliedRectifier[CentreTapCase]):
    summary = "Single-phase midpoint rectifier; `semi` is two thyristors with a freewheeling diode"
    case_type = CentreTapCase
    neighbours = ("half_wave",)
    example = """\
title: Centre-tap rectifier
topology: centre_tap
valves: thyristor            # diode | thyristor | semi
freewheel: false             # a diode across the load
source: {voltage: 115 V, frequency: 50 Hz}     # rms, of one half-winding
alpha: 30 deg
load: {R: 5 ohm, L: large}   # also E, I, C; `L: large` is ripple-free
# A motor: load: {R: 2 ohm, L: 50 mH, motor: {constant: 1.2 V*s/rad, speed: 900 rpm}}, or its torque.
# Under source: transformer: {ratio: 2}, and filter: {L: 5 mH, C: 100 uF} or {h3: {C: 100 uF, Q: 30}}.
claims:                      # your own numbers; `spicebench list` names the quantities
  vdc: 89.7 V
  piv: 325 V
"""

    def whole_wiring(self, case: CentreTapCase) -> Wiring:
        windings = Winding("a", 0, "i_t1"), Winding("b", 180, "i_t2")
        return Wiring(
            windings=windings,
            neutral="n",
            arms=midpoint_arms(windings, 0, case.valves),
            pulses=2,
            freewheel=case.valves == "semi",
        )

    def slips(self, case: CentreTapCase) -> Iterator[Slip]:
        voltage = case.source.rms
        yield Slip(
            "with half the voltage: a centre tap's is that of one half-winding, not of the whole",
            case.with_values({"source.voltage": voltage / 2}),
        )
        yield Slip(
            "with the whole winding's voltage in place of one half's",
            case.with_values({"source.voltage": 2 * voltage}),
        )
        yield from super().slips(case)

    def converter(self, case: CentreTapCase) -> Converter:
        return Converter(
            line=(1, -1),
            piv="2*Vm",
            winding=(1, 0),
            windings=2,
            freewheel="diode" if self.wiring(case).freewheel else "none",
        )


TOPOLOGY = CentreTap()
