"""What line-commutated converters share."""
