"""Finds ngspice's shared library without loading it, and says how to install it where it is missing."""

import ctypes.util
import os
import platform
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from spicebench.errors import SetupError

_NAMES = {
    "darwin": ("libngspice.dylib", "libngspice.0.dylib"),
    "win32": ("ngspice.dll", "libngspice-0.dll"),
}.get(sys.platform, ("libngspice.so.0", "libngspice.so"))

_INSTALLERS = {
    "apt-get": "sudo apt-get install ngspice libngspice0",
    "dnf": "sudo dnf install ngspice libngspice",
    "pacman": "sudo pacman -S ngspice",
    "zypper": "sudo zypper install ngspice libngspice0",
    "brew": "brew install ngspice libngspice",
}
_CONDA = "conda install -c conda-forge ngspice"


def find_library() -> Path | str:
    """The library's file, or a name that the system's loader knows it by."""
    if chosen := os.environ.get("NGSPICE_LIBRARY_PATH"):
        return _chosen_library(chosen)
    for folder in _usual_folders():
        if library := _library_in(folder):
            return library
    if name := ctypes.util.find_library("ngspice"):
        return name
    raise SetupError(
        f"ngspice's shared library was not found. Install it with:\n  {install_command()}\n"
        "If it is already installed, set NGSPICE_LIBRARY_PATH to its file."
    )


def install_command() -> str:
    """The command that installs ngspice and its library on this system."""
    if sys.platform == "darwin":
        return _INSTALLERS["brew"]
    if sys.platform == "win32":
        return _CONDA
    search = os.pathsep.join([os.environ.get("PATH", ""), os.defpath])
    return next((line for tool, line in _INSTALLERS.items() if shutil.which(tool, path=search)), _CONDA)


def _chosen_library(chosen: str) -> Path | str:
    path = Path(chosen).expanduser()
    if library := path if path.is_file() else _library_in(path):
        return library.absolute()
    if path.name == chosen:
        for folder in _usual_folders():
            if (folder / chosen).is_file():
                return (folder / chosen).absolute()
    raise SetupError(
        f"NGSPICE_LIBRARY_PATH is {chosen}, but ngspice's shared library is not there. "
        f"To install it:\n  {install_command()}\nThen correct or unset the variable."
    )


def _library_in(folder: Path) -> Path | None:
    return next((folder.absolute() / name for name in _NAMES if os.access(folder / name, os.R_OK)), None)


def _usual_folders() -> Iterator[Path]:
    for variable in ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH"):
        yield from map(Path, filter(None, os.environ.get(variable, "").split(os.pathsep)))
    for prefix in (sys.prefix, os.environ.get("CONDA_PREFIX"), os.environ.get("HOMEBREW_PREFIX")):
        if prefix:
            yield from (Path(prefix, "lib"), Path(prefix, "Library", "bin"))
    if sys.platform == "win32":
        yield from (Path("C:/Spice64_dll/dll-vs"), Path("C:/Spice64/bin"))
    else:
        multiarch = f"/usr/lib/{platform.machine()}-linux-gnu"
        yield from map(Path, ("/usr/local/lib", multiarch, "/usr/lib64", "/usr/lib", "/opt/homebrew/lib"))
