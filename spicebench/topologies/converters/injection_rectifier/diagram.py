"""The injection rectifier's schematic."""

from spicebench.topologies.converters.injection_rectifier.parameters import InjectionCase
from spicebench.topologies.schematic.diagram import Diagram, Lines
from spicebench.topologies.schematic.drawing import Part
from spicebench.topologies.schematic.supply_and_load import draw_load, draw_supply

_PATH = -6.0
"""The height of the injected current's path, under the bridge."""


def injection_diagram(case: InjectionCase) -> Diagram:
    d = Diagram()
    ac = draw_supply(d, case.source, 3)
    left = ac.x
    for k, y in enumerate(ac.ys):
        d.wire((left + 0.6 * (k + 1), y), (left + 0.6 * (k + 1), _PATH + 1))
    d.boxes.append(("zigzag", (left, _PATH + 1), (left + 2.4, _PATH - 1)))
    upper, lower = ([Part("diode", f"T{number}") for number in row] for row in ((1, 3, 5), (4, 6, 2)))
    dc = d.extend(d.bridge(d.extend(ac, 3), upper, lower), 4.5)
    (top, bottom), x = dc.ys, dc.x
    d.place(Part("L", "", "1 : 1"), (x, top), (x, 0))
    d.place(Part("L"), (x, 0), (x, bottom))
    d.wire((x, 0), (x - 1, 0), (x - 1, _PATH))
    parts = [Part("current", "i_Y", case.injected_peak)]
    if case.injection.tuned:
        L, C = case.branch
        parts = [Part("C", "C", C), Part("L", "L", L), Part("R", "R", case.injection.R)]
    d.chain([part for part in parts if part.value], (x - 1, _PATH), (left + 5.4, _PATH))
    dc = d.extend(dc, 2.6)
    if case.emulator == "none":
        d.wire((left + 5.4, _PATH), (left + 2.4, _PATH))
    else:
        _emulator(d, case, left + 2.9, dc)
    draw_load(d, d.extend(dc, 1.5), case.load)
    return d


def _emulator(d: Diagram, case: InjectionCase, x: float, dc: Lines) -> None:
    """Its transformer's primary lies in the path at `x`, and its output joins the rails."""
    d.place(Part("L"), (x + 2.5, _PATH), (x, _PATH))
    d.wire((x, _PATH), (x - 0.5, _PATH))
    d.place(Part("L", "", f"1 : {case.n:g}"), (x, _PATH - 1), (x + 2.5, _PATH - 1), flip=True)
    upper, lower = _PATH - 2.4, _PATH - 3.6
    d.wire((x + 2.5, _PATH - 1), (x + 2.5, upper), (x + 3, upper))
    d.wire((x, _PATH - 1), (x, lower), (x + 3, lower))
    out = d.block(Lines(x + 3, (upper, lower), True), "DR1 to DR4")
    if case.emulator == "active":
        out = d.block(out, "buck")
    d.wire((out.x, upper), (dc.x - 0.4, upper), (dc.x - 0.4, dc.ys[0]))
    d.wire((out.x, lower), (dc.x + 0.7, lower), (dc.x + 0.7, dc.ys[1]))
