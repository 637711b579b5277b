"""`spicebench new`."""

from typing import Annotated

import typer

from spicebench.cli.options import OutputFile
from spicebench.cli.output import write
from spicebench.errors import InputError


def new(
    topology: Annotated[str, typer.Argument(metavar="TOPOLOGY", help="One that `spicebench list` names.")],
    output: OutputFile = None,
) -> None:
    """Print a commented case to edit."""
    from spicebench.casefile.loading import topology_named
    from spicebench.topologies.registry import find_topology

    example = find_topology(topology_named(topology)).example
    if output and output.is_file():
        raise InputError(f"{output}: already exists, and was left as it is. Choose another name.")
    write(example, output)
