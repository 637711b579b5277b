"""The arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

CaseFile = Annotated[
    Path, typer.Argument(metavar="CASE", readable=False, help="A case file, or a bundled case's name.")
]
CasePaths = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="CASE|DIR",
        readable=False,
        show_default=False,
        help="Case files, and folders to search for them. Default: the bundled cases.",
    ),
]
AllowCode = Annotated[
    bool, typer.Option("--allow-code", help="Run the C code and templates that the cases name.")
]
ReportFolder = Annotated[
    Path | None, typer.Option("--out", metavar="DIR", help="Write the report in this folder.")
]
EveryQuantity = Annotated[bool, typer.Option("--all", "-a", help="Show every quantity, claimed or not.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", min=1, metavar="N", help="Worker processes. Default: up to one a core."),
]
OutputFile = Annotated[
    Path | None,
    typer.Option("--output", "-o", metavar="FILE", help="Write to this file instead of standard output."),
]
