"""Settles a user's circuit, for which there is no first guess and only a rough idea of the scales.

A state counts as settled to within a share of its scale. On too large a scale, a small and slow voltage
would pass for settled wherever it stood.
"""

from dataclasses import replace

from spicebench.errors import NoSteadyState, SimulationError
from spicebench.simulation.circuit import Circuit
from spicebench.simulation.steady.period import Period
from spicebench.simulation.steady.shooting import Shooting, Unbounded
from spicebench.waveforms.measures import rms

FAR_OFF = 8.0
LEAKAGE = 1e-6
"""A smaller share of the current scale is no guide to it."""
SMALLEST = 1e-4
"""The least scale of one inductor or capacitor, as a share of the circuit's."""
MOST_CORRECTIONS = 7
START_UPS = (40, 120)
"""Periods to run before each further try."""


def settle_unknown(shooting: Shooting) -> tuple[Period, float]:
    """Settles until the scales suit the result. They are then those of `period.deck.circuit`."""
    for _ in range(MOST_CORRECTIONS):
        period, drift = _settle(shooting)
        better = _rescaled(period)
        if better == period.deck.circuit:
            return period, drift
        shooting = replace(shooting, circuit=replace(better, start=period.end))
    raise SimulationError("the voltages and currents did not settle on any one scale")


def _settle(shooting: Shooting) -> tuple[Period, float]:
    """Newton's method can overcharge a capacitor behind a diode, and lose its way. A start-up cannot."""
    start = shooting.circuit.start
    for periods in START_UPS:
        try:
            return shooting.settle()
        except Unbounded:
            raise
        except NoSteadyState:
            for _ in range(periods):
                start = shooting.run(start).end
            shooting = replace(shooting, circuit=replace(shooting.circuit, start=start))
    return shooting.settle()


def _rescaled(period: Period) -> Circuit:
    """Sizes go by rms values, since a switching instant may hold a spike."""
    waves, deck, circuit = period.waves, period.deck, period.deck.circuit
    stored = {name: rms(waves, x) for name, x in period.stored.signals.items()}
    seen = [("V" if name[0] == "v" else "A", rms(waves, x)) for name, x in waves.signals.items()]
    seen += [(deck.stores[name].unit, size) for name, size in stored.items()]
    volts, amperes = (max((size for unit, size in seen if unit == each), default=0.0) for each in "VA")
    scale = {"V": circuit.voltage, "A": circuit.current}
    if "vs" not in circuit.parameters and volts > LEAKAGE**2 * circuit.voltage:  # else the supply sets it
        scale["V"] = _corrected(circuit.voltage, volts)
        scale["A"] *= scale["V"] / circuit.voltage
    if not deck.valves and amperes > LEAKAGE * scale["A"]:  # else the valves set it
        scale["A"] = _corrected(scale["A"], amperes)
    sizes = {}
    for name, store in deck.stores.items():
        whole = scale[store.unit]
        size = _corrected(circuit.sizes.get(name, whole), min(max(stored[name], SMALLEST * whole), whole))
        if size < whole:
            sizes[name] = size
    return replace(circuit, voltage=scale["V"], current=scale["A"], sizes=sizes)


def _corrected(scale: float, size: float) -> float:
    return scale if 1 / FAR_OFF < size / scale < FAR_OFF else size
