"""Rectifiers that may have an AC filter or a transformer between their source and their valves."""
