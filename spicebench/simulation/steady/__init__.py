"""The search for the periodic steady state, and the checks of what it finds."""
