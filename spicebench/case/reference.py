"""The `reference` section: another tool's waveforms."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from spicebench.case.problems import Problem
from spicebench.case.section import Section
from spicebench.case.units import Unit


class Reference(Section):
    file: str
    """The waveform file, beside the case file."""
    map: dict[str, str] = Field(default_factory=dict)
    """What a column holds: a signal (`v_out`), one with a factor (`-0.1*i_load`), or `ignore`."""
    run: Annotated[int, Field(ge=1)] | None = None
    """Which run of a stepped simulation, counted from 1. The last, when left out."""
    tolerance: Annotated[float, Unit("", min=1e-4, max=0.25)] = 0.01
    """The waveform error allowed in each signal, as a share of its rms."""

    def conflicts(self) -> Iterator[Problem]:
        if "\0" in self.file or not self.file.strip():
            yield Problem(("file",), "cannot be the name of a file. Write one such as run.txt.")
