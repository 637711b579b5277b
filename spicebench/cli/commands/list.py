"""`spicebench list`."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Annotated

import typer

from spicebench.cli.terminal import out, paragraph, styled

if TYPE_CHECKING:
    from spicebench.case.model import Case
    from spicebench.case.quantities import Quantity


def command(
    what: Annotated[
        str | None,
        typer.Argument(metavar="[TOPOLOGY|cases]", help="One topology in detail, or the bundled cases."),
    ] = None,
) -> None:
    """Name the topologies and the quantities that can be claimed."""
    if what is None:
        _list_everything()
    elif what.lower() == "cases":
        _list_cases()
    else:
        _list_topology(what)


def _list_everything() -> None:
    from spicebench.case.quantities import RECTIFIER_QUANTITIES
    from spicebench.topologies.registry import find_topology, topology_names

    topologies = {name: find_topology(name) for name in topology_names()}
    _section("Topologies", ((name, topology.summary) for name, topology in topologies.items()))
    _quantities("Quantities of rectifiers", RECTIFIER_QUANTITIES)
    holders = defaultdict[str, list[str]](list)
    for name, topology in topologies.items():
        for quantity in topology.case_type.QUANTITIES:
            if quantity not in RECTIFIER_QUANTITIES:
                holders[quantity].append(name)
    out().print("Other quantities", style="bold underline")
    for names in dict.fromkeys(map(tuple, holders.values())):
        shared = ", ".join(quantity for quantity, own in holders.items() if tuple(own) == names)
        paragraph(f"{', '.join(names)}: {shared}", lead=styled("- "))
    paragraph("\n`spicebench list TOPOLOGY` describes one, and `spicebench new TOPOLOGY` starts a case.")


def _list_topology(written: str) -> None:
    from spicebench.case.section import parameters_of
    from spicebench.casefile.loading import topology_named
    from spicebench.topologies.registry import find_topology

    name = topology_named(written)
    topology = find_topology(name)
    _section("Topology", [(name, topology.summary)])
    case_type: type[Case] = topology.case_type
    sections = defaultdict[str, list[str]](list)
    for path, unit in parameters_of(case_type).items():
        sections[path.rpartition(".")[0]].append(path + (unit.symbol and f" ({unit.symbol})"))
    out().print("Parameters to solve for or vary", style="bold underline")
    for paths in sections.values():
        paragraph(", ".join(paths), lead=styled("- "))
    out().print()
    _quantities("Quantities", case_type.QUANTITIES)


def _list_cases() -> None:
    from spicebench.casefile import find_case_files, load_case

    _section("Bundled cases", ((path.stem, load_case(path).title) for path in find_case_files()))


def _quantities(heading: str, known: "Mapping[str, Quantity]") -> None:
    from spicebench.case.derived import derived_quantities
    from spicebench.case.harmonics import spectrum_quantities

    quantities = {**known, **derived_quantities(known), **spectrum_quantities(known)}
    _section(heading, ((name, q.meaning + (q.unit and f" ({q.unit})")) for name, q in quantities.items()))


def _section(heading: str, entries: Iterable[tuple[str, str]]) -> None:
    rows = dict(entries)
    width = max(map(len, rows), default=0) + 2
    out().print(heading, style="bold underline")
    for name, text in rows.items():
        paragraph(text, lead=styled(name.ljust(width), "bold"), indent=2, aligned=True)
    out().print()
