"""The builders must draw the circuit that they name, so the drawings are read back as netlists."""

import math
from xml.etree import ElementTree

import pytest

from spicebench.casefile import make_case
from spicebench.report.schematic import junctions, schematic
from spicebench.topologies.families.rectifier.diagram import rectifier_diagram
from spicebench.topologies.registry import find_topology
from spicebench.topologies.schematic.diagram import Diagram
from spicebench.topologies.schematic.drawing import Part, valves

GRID = Part("ac", "v_s", 230)


def netlist(diagram):
    """Each part with the nodes at its start and end. Wires join where one's end lies on another."""

    def snap(point):
        return round(point[0], 3), round(point[1], 3)

    wires = [(snap(a), snap(b)) for a, b in diagram.wires]
    ends = [(part, snap(a), snap(b)) for part, a, b, _ in diagram.parts]
    points = {p for wire in wires for p in wire} | {p for _, *both in ends for p in both}
    node = {point: number for number, point in enumerate(points)}
    for a, b in wires:
        joined = {node[p] for p in points if math.dist(a, p) + math.dist(p, b) < math.dist(a, b) + 1e-9}
        node = {point: node[a] if number in joined else number for point, number in node.items()}
    return [(part, node[a], node[b]) for part, a, b in ends]


def named(diagram):
    return {part.name: (start, end) for part, start, end in netlist(diagram)}


def six_pulse(d, ac, first=0, kind="thyristor"):
    return d.bridge(
        ac, valves(kind, first + 1, first + 3, first + 5), valves(kind, first + 4, first + 6, first + 2)
    )


def twelve_pulse(parallel):
    d = Diagram()
    upper, lower = d.fork(d.supply(GRID, phases=3))
    upper = six_pulse(d, d.transformer(upper, "Y / Y"))
    lower = six_pulse(d, d.transformer(lower, "Y / Δ"), first=6)
    dc = d.parallel(upper, lower, Part("L", "L_p")) if parallel else d.stack(upper, lower)
    d.load(dc, Part("R", "R", 2), Part("motor", "E", 400))
    return d


def dual_converter():
    d = Diagram()
    dc = d.bridge(d.supply(GRID), valves("thyristor", 1, 3), valves("thyristor", 4, 2))
    dc = d.shunt(d.series(dc, Part("L", "L1", 0.02)), Part("R", "R", 10), Part("dc", "E", -50))
    down = [Part("thyristor", f"T{n}", reverse=True) for n in (5, 6, 7, 8)]
    d.load(d.inverter(d.series(dc, Part("L", "L2", 0.02)), down[:2], down[2:]), GRID)
    return d


def inverter():
    d = Diagram()
    dc = d.shunt(d.supply(Part("dc", "V_dc", 700)), Part("C", "C_dc", 1e-3))
    ac = d.inverter(dc, valves("transistor", 1, 3, 5), valves("transistor", 4, 6, 2))
    ac = d.shunt(d.series(ac, Part("L", "L_f", 2e-3)), Part("C", "C_f", 2e-5))
    d.load(d.transformer(ac, "Δ / Y", neutral=True), Part("R", "R", 12))
    return d


def boost():
    d = Diagram()
    dc = d.bridge(d.transformer(d.supply(GRID), "2 : 1"), valves("diode", 1, 3), valves("diode", 4, 2))
    dc = d.shunt(d.series(dc, Part("L", "L", 1e-3)), Part("transistor", "S"))
    dc = d.shunt(d.series(dc, Part("diode", "D")), Part("C", "C", 4.7e-4))
    d.load(d.voltage(d.current(dc, "i_load"), "v_out"), Part("current", "I", 2))
    return d


def link():
    d = Diagram()
    dc = d.block(d.supply(GRID, phases=3), "Twelve-pulse\nrectifier", out=2)
    for first, half in zip((0, 6), d.unstack(d.series(dc, Part("R", "R_line", 5))), strict=True):
        group = [Part("thyristor", f"T{first + n}", reverse=True) for n in range(1, 7)]
        d.load(d.inverter(half, group[:3], group[3:]), GRID)
    return d


def test_bridges_in_series_share_one_node():
    parts = named(twelve_pulse(parallel=False))
    assert [parts[f"T{n}"][0] for n in (1, 3, 5)] == [parts[f"T{n}"][1] for n in (4, 6, 2)]
    assert len({parts[f"T{n}"][0] for n in (1, 3, 5, 7, 9, 11)}) == 6
    assert parts["T1"][1] == parts["R"][0]
    assert parts["T4"][0] == parts["T7"][1] != parts["T10"][0]
    assert parts["T10"][0] == parts["E"][1]


def test_bridges_in_parallel_meet_through_the_reactor():
    diagram = twelve_pulse(parallel=True)
    parts = named(diagram)
    halves = [(start, end) for part, start, end in netlist(diagram) if part.name == "L_p"]
    assert halves == [(parts["T1"][1], parts["R"][0]), (parts["R"][0], parts["T7"][1])]
    assert len({parts["T1"][1], parts["T7"][1], parts["R"][0], parts["E"][1]}) == 4
    assert parts["T4"][0] == parts["T10"][0] == parts["E"][1]


def test_an_antiparallel_bridge_points_the_other_way():
    parts = named(dual_converter())
    assert parts["T1"][1] == parts["L1"][0]
    assert parts["L1"][1] == parts["R"][0] == parts["L2"][0]
    assert parts["L2"][1] == parts["T5"][0] == parts["T6"][0]
    assert parts["T7"][1] == parts["T4"][0] == parts["E"][1]


def test_inverters_in_series_share_one_node():
    parts = named(link())
    assert parts["R_line"][1] == parts["T1"][0]
    assert parts["T4"][1] == parts["T7"][0] != parts["T10"][1]


def test_a_three_phase_shunt_is_a_star():
    parts = netlist(inverter())
    capacitors = [(start, end) for part, start, end in parts if part.kind == "C" and part.name != "C_dc"]
    assert {start for start, _ in capacitors} == {end for part, _, end in parts if part.kind == "L"}
    assert len({start for start, _ in capacitors}) == 3
    assert len({end for _, end in capacitors}) == 1


@pytest.mark.parametrize("diagram", [twelve_pulse(True), dual_converter(), inverter(), boost(), link()])
def test_every_part_is_drawn_and_none_is_shorted(diagram):
    assert all(start != end for _, start, end in netlist(diagram))
    svg = ElementTree.fromstring(schematic(diagram))
    symbols = {f"#{group.get('id')}" for group in svg.iter("g") if len(group)}
    assert [use.get("href") in symbols for use in svg.iter("use")] == [True] * len(diagram.parts)


def test_a_dot_marks_a_joint_but_not_a_crossing_or_a_corner():
    d = Diagram()
    d.wire((0, 0), (4, 0), (4, 2))
    d.wire((1, -1), (1, 1))
    d.place(Part("R"), (2, 0), (2, -2))
    assert junctions(d) == [(2, 0)]


def test_labels_are_text():
    d = Diagram()
    d.load(
        d.block(d.supply(GRID), "<g>"),
        Part("R", "<script>", "a & b"),
        Part("L", "L", math.inf),
        Part("C", "C", 0),
    )
    texts = ["".join(text.itertext()) for text in ElementTree.fromstring(schematic(d)).iter("text")]
    assert sorted(texts) == sorted(["vs", "230 V", "<g>", "<script>", "a & b", "L", "large"])


@pytest.mark.parametrize("topology", ["half_wave", "centre_tap", "bridge", "three_pulse", "six_pulse_bridge"])
@pytest.mark.parametrize("load", [{"R": 10, "L": 0.02, "E": 5}, {"R": 10, "L": 0.02, "C": 1e-3}])
def test_a_rectifier_is_drawn_as_it_is_wired(topology, load):
    voltage = "phase_voltage" if "pulse" in topology else "voltage"
    source = {voltage: 230, "frequency": 50, "inductance": 1e-3}
    case = make_case({"topology": topology, "source": source, "valves": "semi", "alpha": 30, "load": load})
    wiring = find_topology(topology).wiring(case)
    diagram = rectifier_diagram(case, wiring)
    drawn = {part.name.replace("_", ""): (part, *nodes) for part, *nodes in netlist(diagram)}
    places = set()
    for arm in wiring.valves:
        part, anode, cathode = drawn[arm.name]
        assert part.kind == ("thyristor" if arm.controlled else "diode")
        places |= {(arm.anode, anode), (arm.cathode, cathode)}
    assert len(places) == len(dict(places)) == len(set(dict(places).values()))
    assert drawn["L"][1] == dict(places)["p"] or drawn["R"][1] == dict(places)["p"]
    assert drawn["C" if "C" in load else "E"][2] == dict(places)["n"]
