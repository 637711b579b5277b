"""AC machines fed through a DC link by two bridges."""
