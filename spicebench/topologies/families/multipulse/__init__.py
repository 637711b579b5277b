"""Converters whose transformer is part of the circuit: zigzag, six-phase and twelve-pulse."""
