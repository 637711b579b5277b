"""The usual ways to misread a transformer."""

import math
from collections.abc import Iterator

from spicebench.case.model import Case
from spicebench.case.rectifier import Source
from spicebench.topologies.topology import Slip


def transformer_slips(case: Case, path: str = "source") -> Iterator[Slip]:
    """For the transformer of the source at `path`, if it has one."""
    source: Source | None = case.value_at(path)
    if source is None or source.transformer is None:
        return
    transformer, place = source.transformer, f"{path}.transformer"
    if transformer.inductance or transformer.reactance:
        ideal = {f"{place}.inductance": None, f"{place}.reactance": None}
        yield Slip("with overlap left out, as if the transformer had no leakage", case.with_values(ideal))
    ratio = transformer.step_down(source.voltage or math.sqrt(3) * source.rms)
    if ratio != 1:
        for text, misread in (("left out", 1.0), ("upside down", 1 / ratio)):
            values = {f"{place}.ratio": misread, f"{place}.secondary_voltage": None}
            yield Slip(f"with the transformer's ratio {text}", case.with_values(values))
