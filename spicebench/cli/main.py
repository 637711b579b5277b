"""The `spicebench` command: finds the sub-command, runs it, and turns a failure into an exit status."""

import importlib
import pkgutil
import sys
import traceback
from collections.abc import Sequence
from typing import Annotated, Any, NoReturn

import typer

import spicebench
from spicebench.cli import commands
from spicebench.cli.output import prepare_streams, write
from spicebench.errors import SetupError, SimulationError, SpicebenchError
from spicebench.runtime.collector import collect_seldom
from spicebench.runtime.interrupts import interrupts_kept
from spicebench.runtime.threads import default_to_one_thread

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line. It always ends in SystemExit."""
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    default_to_one_thread()
    collect_seldom()
    prepare_streams()
    try:
        with interrupts_kept():
            _application(arguments[0] if arguments else "")(arguments, prog_name="spicebench")
    except SpicebenchError as error:
        _fail(str(error), error.exit_status)
    except OSError as error:
        _fail(f"{error.filename or 'spicebench'}: {error.strerror or error}.", SetupError.exit_status)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except Exception:  # Python's own status, 1, would read as "a claim does not hold".
        advice = "This is a bug in spicebench. Please report it with the case."
        _fail(traceback.format_exc() + advice, SimulationError.exit_status)


def _fail(message: str, exit_status: int) -> NoReturn:
    from spicebench.cli.terminal import complain

    complain(message)
    sys.exit(exit_status)


def _application(wanted: str) -> typer.Typer:
    """With only the wanted command imported, if there is one of that name."""
    application = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    application.callback()(_options)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [wanted] if wanted in names else names:
        module = importlib.import_module(f"{commands.__name__}.{name}")
        command: Any = getattr(module, "command", None) or getattr(module, name)
        application.command(name, short_help=command.__doc__.partition("\n")[0])(command)
    return application


def _show_version(wanted: bool) -> None:
    if wanted:
        write(f"spicebench {spicebench.__version__}\n")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Is this number right, and if not, why? Checks power-electronics calculations against ngspice.

    Exit status: 0 all pass, 1 something does not hold, 2 bad input or set-up, 3 a simulation failed.
    """
