"""`spicebench netlist`."""

from spicebench.cli.options import AllowCode, CaseFile, OutputFile
from spicebench.cli.output import refuse_to_overwrite, write


def netlist(case: CaseFile, output: OutputFile = None, allow_code: AllowCode = False) -> None:
    """Print a deck that plain `ngspice -b` runs, starting in the steady state."""
    from spicebench.simulation.engine.calls import warm_up

    warm_up()

    from spicebench.casefile import load_case
    from spicebench.checking.export import stand_alone_deck

    loaded = load_case(case)
    refuse_to_overwrite(loaded, output)
    write(stand_alone_deck(loaded, allow_code), output)
