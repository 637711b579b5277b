"""`spicebench schema`."""

import json

from spicebench.cli.options import OutputFile
from spicebench.cli.output import write


def schema(output: OutputFile = None) -> None:
    """Print the JSON Schema of case files, for editors."""
    from spicebench.casefile.schema import case_schema

    write(json.dumps(case_schema(), indent=2) + "\n", output)
