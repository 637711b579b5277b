"""Text and CSV exports: PSIM, PLECS, LTspice, Simulink, oscilloscopes and spreadsheets.

`blocks` reads the file piece by piece. The first piece shows how the `table` is laid out, and holds its
`header` and an oscilloscope's `settings`. `body` reads the samples, `ending` notices a file that was cut off,
and `time_axis` finds or makes the times.
"""

from spicebench.formats.text.read import read_text

__all__ = ["read_text"]
