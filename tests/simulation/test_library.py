import ctypes
import ctypes.util
import shutil

import pytest

from spicebench.errors import SetupError
from spicebench.simulation.engine import library


def test_the_library_that_is_found_is_ngspice():
    assert ctypes.CDLL(str(library.find_library())).ngSpice_Init


def test_the_variable_names_a_file_or_its_folder(tmp_path, monkeypatch):
    file = tmp_path / library._NAMES[0]
    file.touch()
    for chosen in (file, tmp_path):
        monkeypatch.setenv("NGSPICE_LIBRARY_PATH", str(chosen))
        assert library.find_library() == file


@pytest.mark.parametrize(
    ("system", "tool", "command"),
    [
        ("linux", "apt-get", "sudo apt-get install ngspice libngspice0"),
        ("linux", "dnf", "sudo dnf install ngspice libngspice"),
        ("linux", "pacman", "sudo pacman -S ngspice"),
        ("darwin", None, "brew install ngspice libngspice"),
        ("win32", None, "conda install -c conda-forge ngspice"),
    ],
)
def test_a_system_without_it_is_told_its_own_install_command(monkeypatch, system, tool, command):
    monkeypatch.delenv("NGSPICE_LIBRARY_PATH", raising=False)
    monkeypatch.setattr(library, "_usual_folders", tuple)
    monkeypatch.setattr(ctypes.util, "find_library", lambda name: None)
    monkeypatch.setattr(shutil, "which", lambda name, path: name == tool)
    monkeypatch.setattr("sys.platform", system)
    with pytest.raises(SetupError, match=f"\n  {command}\n"):
        library.find_library()
