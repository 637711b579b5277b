"""The converters: for each, its parameters, circuit, formulas and measurements.

Each of these imports only those after it:

- `converters`: one module or package for each name that a case's `topology` can have.
- `families`: the base classes, and the code, that several converters share.
- `parts`: what a converter of any family may contain, such as a transformer.
- `registry`: finds a converter by its name.
- `topology`: the interface that they all meet.
- `schematic`: a circuit diagram as plain data.
"""
