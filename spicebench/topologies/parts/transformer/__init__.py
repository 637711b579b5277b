"""A source behind a transformer: its windings, ideal network, ratings and drawing."""
