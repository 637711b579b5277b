"""The ways in which plain ngspice and pulsim can reach a rectifier's steady state, as ladders of settings.

Building a rival's circuit, and reading its results, are left out of its time.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np
import pulsim

from benchmarks.pulsim_circuits import PulsimCircuit, build
from benchmarks.speed.tuning import Setting
from spicebench.case.rectifier import RectifierCase
from spicebench.checking.columns import circuit_of
from spicebench.simulation.decks.rendering import render
from spicebench.simulation.engine.calls import run_transient
from spicebench.simulation.settings import LADDER, PLAIN, Settings
from spicebench.waveforms.record import Waveforms
from spicebench.waveforms.state import State

STEPS = (24, 36, 48, 72, 96, 144, 192, 288, 384, 576, 768, 1152, 1536, 2304)
"""In a period. Each is a multiple of 12, so that every gate's edge has the same place in its step."""

Ladders = Iterator[Iterator[Setting]]


def ngspice_settling(case: RectifierCase) -> Ladders:
    """spicebench's own deck from rest, with only the load's current saved and no extra breakpoints."""
    tight = replace(PLAIN, trtol=LADDER[0].trtol)
    for name, settings in (("loose", PLAIN), ("tight", tight), ("spicebench's", LADDER[0])):
        yield map(partial(_ngspice, case, name, settings), STEPS)


def _ngspice(case: RectifierCase, name: str, settings: Settings, steps: int) -> Setting:
    circuit = replace(circuit_of(case), start=State(), steps_per_period=steps)
    ((vector, sign),) = render(circuit, settings).signals["i_load"].items()

    @cache
    def deck(periods: int) -> str:
        lines = render(circuit, settings, cycles=periods).text.splitlines()
        kept = [line for line in lines[:-1] if not line.startswith(".save")]
        return "\n".join([*kept, f".save {vector}", ".end"])

    return Setting(
        f"{name} tolerances, {steps} steps",
        lambda periods: run_transient(deck(periods), [vector], periods / circuit.frequency, time_limit=600)[
            0
        ],
        lambda rows: Waveforms(np.append(0.0, rows[0]), {"i_load": sign * np.append(rows[1, 0], rows[1])}),
    )


def pulsim_settling(case: RectifierCase) -> Ladders:
    """From rest. Its third engine, `dsed`, finds no consistent state of these circuits' diodes."""
    period = 1 / case.source.f

    def fixed(steps: int) -> Setting:
        return Setting(f"fixed step, {steps} steps", partial(_centred(case, steps).run, steps=steps), _load)

    def variable(tolerance: float, steps: int) -> Setting:
        circuit = build(case)
        options = {"engine": "trbdf2", "rtol": tolerance, "atol": tolerance / 10}
        run = partial(pulsim.simulate, circuit.builder, dt=period / steps, switch_fn=circuit.switches)
        label = f"variable step, rtol {tolerance:g}, at least {steps} steps"
        return Setting(label, lambda periods: run(periods * period, **options), _load)

    yield map(fixed, STEPS)
    for tolerance in (1e-1, 1e-3):
        yield map(partial(variable, tolerance), STEPS[:9])


def pulsim_shooting(case: RectifierCase) -> Ladders:
    """Its linearised steady state, taken up to three times. `run_periodic_shooting` is far slower."""
    period = 1 / case.source.f

    def shooting(passes: int, steps: int) -> Setting:
        circuit = _centred(case, steps)
        options = {"dt": period / steps, "switch_fn": circuit.switches}

        def run(periods: int) -> Any:
            start = None
            for _ in range(passes):
                start = pulsim.steady_state(
                    circuit.builder,
                    period=period,
                    start_from=start,
                    probe_scale=1e-7,
                    verify=False,
                    **options,
                ).snapshot
            return pulsim.simulate(circuit.builder, start.t + periods * period, resume_from=start, **options)

        return Setting(f"steady_state × {passes}, {steps} steps", run, _load)

    for passes in (1, 2, 3):
        yield map(partial(shooting, passes), STEPS[:11])


def _centred(case: RectifierCase, steps: int) -> PulsimCircuit:
    """A fixed step acts as if a gate's edge lay in its middle. With the edges there, far fewer steps do."""
    return build(case, delay=180 / steps)


def _load(result: Any) -> Waveforms:
    current = np.asarray(result.i("R"))
    current[0] = current[1]  # a resumed run's first sample is left from the linearisation
    return Waveforms(np.asarray(result.times), {"i_load": current})
