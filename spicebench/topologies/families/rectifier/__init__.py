"""What line-commutated converters share.

A `Wiring` says how the valves are joined. A `Stage` is a wiring with a case's values, and gives the deck's
values, the ideal network and the measurements. The classes in `base` make a topology of a stage.
"""
