"""`spicebench doctor`."""

import platform
import shutil
import tempfile
from pathlib import Path

import typer

import spicebench
from spicebench.cli.terminal import paragraph, styled
from spicebench.errors import SetupError, SimulationError, SpicebenchError

# The mean of a half-wave rectified sine is its peak over pi.
_TRIAL = {
    "topology": "half_wave",
    "source": {"voltage": "100 V peak"},
    "load": {"R": "10 ohm"},
    "claims": {"vdc": "31.83 V"},
}


def doctor() -> None:
    """Try what spicebench needs, and say how to install what is missing."""
    paragraph(f"spicebench {spicebench.__version__}, Python {platform.python_version()}", "bold")
    status = 0
    for name, trial, needed in (
        ("ngspice library", _simulate, True),
        ("C compiler", _compile, True),
        ("ngspice program", _find_program, False),
    ):
        try:
            mark, finding = styled("ok      ", "green"), trial()
        except SpicebenchError as error:
            word = "missing" if isinstance(error, SetupError) else "broken"
            mark, finding = styled(word.ljust(8), "red" if needed else "yellow"), str(error)
            status = max(status, error.exit_status if needed else 0)
        paragraph(finding, lead=mark + styled(f"{name}: ", "bold"))
    raise typer.Exit(status)


def _simulate() -> str:
    from spicebench.simulation.engine.calls import ngspice_version, too_old_for_transistors
    from spicebench.simulation.engine.library import find_library

    library, version = find_library(), ngspice_version()
    result = spicebench.check(_TRIAL)
    if result.status != "pass":
        raise SimulationError(" ".join(("A trial simulation went wrong.", *result.messages)))
    finding = f"version {version}, {library}. A trial simulation gives the right answer."
    return f"{finding} But {reason}" if (reason := too_old_for_transistors()) else finding


def _compile() -> str:
    from spicebench.control.compiler.toolchain import SHARED, find_compiler

    compiler = find_compiler()
    with tempfile.TemporaryDirectory(prefix="spicebench-") as folder:
        source = Path(folder, "trial.c")
        source.write_text("#include <math.h>\ndouble trial(double x) { return sin(x); }\n")
        if said := compiler.run([*SHARED, source, "-lm"], Path(folder, "trial.so")):
            raise SetupError(f"{compiler.command[0]} cannot build a controller. It says:\n{said[-600:]}")
    return f"{compiler.command[0]}. It builds a shared library, as controllers need."


def _find_program() -> str:
    from spicebench.simulation.engine.library import install_command

    if program := shutil.which("ngspice"):
        return program
    raise SetupError(f"only exported decks need it. Install it with:\n  {install_command()}")
