import pytest

from spicebench.checking.figures import Figures
from spicebench.checking.result import Result
from spicebench.history import fingerprints


@pytest.fixture
def tools(monkeypatch):
    """The versions that a run records, for the test to change."""
    versions = {"spicebench": "1.0", "ngspice": "42", "code": "a", "templates": "b"}
    monkeypatch.setattr(fingerprints, "tools", lambda: dict(versions))
    return versions


@pytest.fixture
def case(tmp_path, tools):
    """Makes a result with the given simulated currents, for a case file that holds `text`."""

    def case(name="motor", exit_status=0, text="", **currents):
        path = tmp_path / "cases" / f"{name}.yaml"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        quantities = {name: Figures("A", value) for name, value in (currents or {"idc": 10.0}).items()}
        return Result(path.stem, exit_status, path, quantities=quantities)

    return case


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"
