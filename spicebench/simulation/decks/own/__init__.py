"""A user's own template: rendered in a sandbox, and vetted as SPICE."""
