"""The `switch` section of a converter with transistors. See `macros/switching.cir.j2`."""

from spicebench.case.section import Section
from spicebench.case.units import Ohms


class Switch(Section):
    resistance: Ohms = 0.0
    """Of a conducting transistor or diode."""
