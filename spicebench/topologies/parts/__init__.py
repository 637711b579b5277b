"""What a converter of any family may contain."""
