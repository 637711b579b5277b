"""The hand calculations of the textbooks, as sheets.

`methods` chooses among those for a train of equal pulses, which a `Converter` describes: `pulses`,
`continuous`, `ripple_free`, `fourier`, `capacitor` and `choke`. They share `working` and `merit`.
`transformer`, `front_end`, `motor` and `characteristic` add a part's lines to such a sheet. Each other module
has the formulas of one converter or family.
"""
