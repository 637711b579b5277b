"""A user's own circuit: its keys, its files, and what can be measured without knowing it."""
