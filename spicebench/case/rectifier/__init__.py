"""The keys that line-commutated converters share: supply, filter, transformer, valves and load."""

from spicebench.case.rectifier.load import Load
from spicebench.case.rectifier.model import RectifierCase, Valve
from spicebench.case.rectifier.source import NOMINAL_FREQUENCY, Source
from spicebench.case.rectifier.supplied import SuppliedCase

__all__ = ["NOMINAL_FREQUENCY", "Load", "RectifierCase", "Source", "SuppliedCase", "Valve"]
