"""The static cascade: a wound rotor's slip power passes through a DC link to the supply, or from it."""

import math
from collections.abc import Iterable

from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.ac_drives import End, slip_power_cascade
from spicebench.topologies.families.drives.base import Drive, assemble
from spicebench.topologies.families.drives.parameters import CascadeCase
from spicebench.topologies.topology import Slip
from spicebench.waveforms.record import Waveforms


class SlipPowerCascade(Drive[CascadeCase]):
    summary = "Wound-rotor induction motor with a rotor bridge, a ripple-free link and a line inverter"
    case_type = CascadeCase
    emf_name = "e_r"
    example = """\
title: Subsynchronous cascade at 1050 rpm
topology: slip_power_cascade
source: {line_voltage: 400 V, frequency: 50 Hz, transformer: {ratio: 2}}
alpha: 110 deg               # the supply's bridge; add alpha2 for thyristors at the rotor
link: {R: 0.2 ohm}           # its current is ripple-free
machine:                     # at standstill, referred to the rotor; `slip` may stand for the speed
  {rotor_voltage: 280 V, reactance: 0.5 ohm, poles: 4, speed: 1050 rpm}
claims:                      # your own numbers; `spicebench list` names the quantities
  idc: 61.4 A
  torque: 136.3 N·m
  p_supply: -5.67 kW
"""

    def measure(self, case: CascadeCase, waves: Waveforms) -> dict[str, float]:
        found = super().measure(case, waves)
        found["slip"] = 1 - case.speed / case.synchronous_speed
        if "torque" in found:
            found["p_airgap"] = found["torque"] * case.synchronous_speed
            found["p_slip"] = found["slip"] * found["p_airgap"]
        return found

    def textbook(self, case: CascadeCase) -> list[Sheet]:
        if case.controller:
            return []
        assembly, machine = assemble(case), case.machine
        end = End(*case.rated, machine.X(case.source.f), machine.resistance, machine.poles, case.alpha2)
        return [slip_power_cascade(assembly.seen, assembly.feed.ratio, case.link.R, end, case.speed)]

    def slips(self, case: CascadeCase) -> Iterable[Slip]:
        yield from super().slips(case)
        per_phase = case.with_values({"machine.rotor_voltage": math.sqrt(3) * case.machine.rotor_voltage})
        yield Slip("with the rotor's line voltage taken for that of one phase", per_phase)


TOPOLOGY = SlipPowerCascade()
