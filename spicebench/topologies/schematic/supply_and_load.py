"""The two ends of a rectifier's schematic."""

import math

from spicebench.case.rectifier import Load, Source
from spicebench.topologies.schematic.diagram import Diagram, Lines
from spicebench.topologies.schematic.drawing import Part


def draw_supply(d: Diagram, source: Source, phases: int, neutral: bool = False) -> Lines:
    """The sources, each labelled with its own rms voltage, their impedance and any filter."""
    height = 4.6 if neutral else 2.2
    ac = d.supply(Part("ac", "v_s", source.rms), phases, neutral, height=height)
    inductor = (
        Part("L", "X_s", f"{source.reactance:g} Ω") if source.reactance else Part("L", "L_s", source.Ls)
    )
    ac = d.series(ac, Part("R", "R_s", source.resistance), inductor)
    if source.filter is None:
        return ac
    ac = d.series(ac, Part("R", "R_ac", source.filter.R), Part("L", "L_ac", source.filter.L))
    ac = d.shunt(ac, Part("C", "C_ac", source.filter.C))
    for order, R, L, C in source.filter.traps(source.omega):
        ac = d.shunt(ac, Part("R", f"R_{order}", R), Part("L", f"L_{order}", L), Part("C", f"C_{order}", C))
    return ac


def draw_load(d: Diagram, dc: Lines, load: Load, freewheel: bool = False) -> None:
    if freewheel:
        dc = d.shunt(dc, Part("diode", "D_F", reverse=True))
    dc, inductor = d.voltage(dc, "v_out"), Part("L", "L", load.L)
    if load.C:
        dc = d.shunt(d.series(dc, inductor), Part("C", "C", load.C))
    emf = Part("motor", "M", f"{load.E / load.K * 30 / math.pi:.4g} rpm") if load.motor else None
    parts = Part("R", "R", load.R), None if load.C else inductor, emf or Part("dc", "E", load.E)
    d.load(d.current(dc, "i_load"), *parts, Part("current", "I", load.I or 0))
