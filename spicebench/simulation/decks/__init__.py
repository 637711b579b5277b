"""From a circuit to the text that ngspice reads."""
