"""What several converters share. `rectifier` is the root of the line-commutated families."""
