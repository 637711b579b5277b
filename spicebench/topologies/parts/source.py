"""A sinusoidal source behind its impedance."""

from spicebench.case.rectifier import Source
from spicebench.simulation.circuit import Parameter
from spicebench.theory.network import Branch, Network


def source_parameters(source: Source) -> dict[str, Parameter]:
    """For the deck of a converter with a transformer or a filter."""
    return nonzero(
        vs=Parameter(source.rms, "Supply voltage of one phase (V, rms)"),
        rs=Parameter(source.resistance, "Supply resistance of one phase (ohm)"),
        ls=Parameter(source.Ls, "Supply inductance of one phase (H)"),
    )


def nonzero(**parameters: Parameter) -> dict[str, Parameter]:
    """A template leaves out a part that has no parameter."""
    return {name: parameter for name, parameter in parameters.items() if parameter.value}


def stiff(source: Source) -> Source:
    """The source without its impedance."""
    return source.model_copy(update={"inductance": None, "reactance": None, "resistance": 0.0})


def add_phase(network: Network, source: Source, line: str, neutral: str, angle: float, to: str = "") -> None:
    """The EMF ends at the node `<line>_emf`. The impedance, `s<line>`, ends at `to`, or else at `line`."""
    network.add(
        Branch(f"emf_{line}", f"{line}_emf", neutral, peak=source.peak, phase=angle),
        Branch(f"s{line}", f"{line}_emf", to or line, R=source.resistance, L=source.Ls),
    )


def add_line_signals(network: Network, line: str, neutral: str, ending: str) -> None:
    """Name the EMF and the current of a phase as the supply's."""
    network.voltages[f"v_supply{ending}"] = (f"{line}_emf", neutral)
    network.currents[f"i_supply{ending}"] = {f"s{line}": 1.0}
