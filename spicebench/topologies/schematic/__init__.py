"""A schematic as plain data, which the report draws."""
