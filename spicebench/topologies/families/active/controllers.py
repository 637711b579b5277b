"""An active rectifier's `controller` section, which is completed from the bundled controller."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from spicebench.case.controller import Controller, Interval, Names
from spicebench.case.problems import Problem
from spicebench.control.compiler.sources import BUNDLED

CIRCUIT = "circuit_"
"""Starts the name of each parameter that is filled in from the case."""
SINGLE_PHASE = ("v_ref", "v_out", "i_load", "v_supply")
"""The inputs that every single-phase controller starts with."""


@dataclass(frozen=True)
class Bundled:
    """A controller that ships with spicebench, and its connections."""

    file: str
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    reads: tuple[str, ...] = ("inductance", "resistance", "capacitance", "voltage", "frequency", "delay")
    """The circuit's values that it works out its gains from."""
    senses_current: bool = True

    @property
    def source(self) -> str:
        return BUNDLED + self.file


class ActiveController(Controller):
    """Whatever is left out is as for the bundled controller."""

    source: str = ""
    """Your own C or C++ file, beside the case file."""
    sample_time: Interval = 1e-4
    """By default, one switching period."""
    outputs: Names = ()
    """In the order of out[]: gates, legs, duty ratios (`duty_` and either) or probes."""

    def conflicts(self) -> Iterator[Problem]:
        """There are none until the section is complete."""
        yield from ()

    def completed_conflicts(self) -> Iterator[Problem]:
        return super().conflicts()

    def gives(self, key: str) -> bool:
        return key in self.model_fields_set

    def completed(
        self, bundled: Bundled, carrier: float, circuit: Mapping[str, float] | None
    ) -> "ActiveController":
        """A copy in which what is filled in does not count as given, so that it follows a changed case."""
        defaults = {
            "source": bundled.source,
            "sample_time": 1 / carrier,
            "carrier": carrier,
            "inputs": bundled.inputs,
            "outputs": bundled.outputs,
        }
        copy = self.model_copy()
        copy.__dict__.update({key: value for key, value in defaults.items() if not self.gives(key)})
        if circuit is not None:
            delay = (self.delay + 0.5) * copy.sample_time
            known = {**circuit, "carrier": carrier, "delay": delay}
            read = {CIRCUIT + name: known[name] for name in bundled.reads}
            copy.__dict__["parameters"] = self.parameters | read
        return copy
