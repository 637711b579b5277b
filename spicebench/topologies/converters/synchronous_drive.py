"""The load-commutated drive: a synchronous machine whose own EMF commutates its inverter."""

from collections.abc import Iterable

from spicebench.theory.sheet import Sheet
from spicebench.theory.textbook.ac_drives import End, synchronous_drive
from spicebench.topologies.families.drives.base import Drive, assemble
from spicebench.topologies.families.drives.parameters import SynchronousDriveCase
from spicebench.topologies.topology import Slip


class SynchronousDrive(Drive[SynchronousDriveCase]):
    summary = "Load-commutated synchronous motor: a rectifier, a ripple-free link and an inverter"
    case_type = SynchronousDriveCase
    emf_name = "e_m"
    example = """\
title: Load-commutated synchronous motor at 1200 rpm
topology: synchronous_drive
source: {line_voltage: 400 V, frequency: 50 Hz}     # also inductance, resistance, transformer
alpha: 45 deg                # the supply's bridge
alpha2: 140 deg              # the machine's bridge: 180 deg less the advance angle
link: {R: 0.2 ohm}           # its current is ripple-free
machine:                     # the EMF and the reactance at `frequency`; both go with the speed
  {line_voltage: 400 V, frequency: 50 Hz, reactance: 0.4 ohm, poles: 4, speed: 1200 rpm}
claims:                      # your own numbers; `spicebench list` names the quantities
  idc: 100.7 A
  torque: 290 N·m
  gamma2: 24.7 deg
"""

    def textbook(self, case: SynchronousDriveCase) -> list[Sheet]:
        if case.controller:
            return []
        assembly, machine = assemble(case), case.machine
        end = End(*case.rated, machine.X(machine.frequency), machine.resistance, machine.poles, case.alpha2)
        return [synchronous_drive(assembly.seen, assembly.feed.ratio, case.link.R, end, case.speed)]

    def slips(self, case: SynchronousDriveCase) -> Iterable[Slip]:
        yield from super().slips(case)
        if case.machine.speed:
            yield Slip("with the EMF of the rated speed", case.with_values({"machine.speed": None}))


TOPOLOGY = SynchronousDrive()
