"""The time to a steady state, on each simulator, and the share of a check that ngspice takes."""

import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from benchmarks.speed import rivals
from benchmarks.speed.circuits import INVERTER, RECTIFIERS, SIX_PULSE, SLOW_SIX_PULSE, Circuit
from benchmarks.speed.inverter import pulsim_inverter
from benchmarks.speed.targets import Target
from benchmarks.speed.tuning import ACCURACY, REPEATS, Goal, Timing, best_time, fastest, first_that_settles
from spicebench.case.model import Case
from spicebench.checking.columns import circuit_of, exact_column, is_timed, topology_of
from spicebench.checking.pipeline import check_case
from spicebench.control.run import timed_run
from spicebench.simulation.circuit import Simulation
from spicebench.simulation.settings import ONE_PULSE
from spicebench.simulation.steady.search import steady_state
from spicebench.theory.exact.periodic import exact_solution
from spicebench.waveforms.measures import mean, rms
from spicebench.waveforms.record import Waveforms

SETTLING = {"ngspice, settling": rivals.ngspice_settling, "pulsim, settling": rivals.pulsim_settling}
Race = dict[str, Timing | None]


def against_rivals(settle: bool) -> Iterator[Target]:
    """With `settle`, ngspice's longest wait is run and not extrapolated."""
    races: dict[str, Race] = {}
    for circuit in (*RECTIFIERS, INVERTER):
        races[circuit.name] = _inverter() if circuit is INVERTER else _rectifier(circuit, races, settle)
        _show(circuit, races[circuit.name])
    print("The inverter has no exact value: pulsim must meet spicebench's rms lamp current, on a circuit")
    print("with sources for bridges. Plain ngspice cannot run its C controller.\n")

    ratios = [ratio for race in races.values() if (ratio := _ratio(race, "pulsim"))]
    measure = f"Times faster than pulsim's best mode, geometric mean of {len(ratios)}"
    yield Target(measure, statistics.geometric_mean(ratios), at_least=3)
    for circuit, target in ((SIX_PULSE, 8), (SLOW_SIX_PULSE, 500)):
        how = " (extrapolated)" if circuit.faster_twin and not settle else ""
        measure = f"Times faster than ngspice left to settle, {circuit.name}{how}"
        yield Target(measure, _ratio(races[circuit.name], "ngspice"), at_least=target)


def share_outside_ngspice() -> Iterator[Target]:
    shares = []
    for circuit in (*RECTIFIERS, INVERTER):
        whole, inside = min(_timed_check(circuit.case) for _ in range(1 + REPEATS))
        shares.append(1 - inside / whole)
        outside = f"{1e3 * (whole - inside):5.1f} ms or {shares[-1]:.0%} outside ngspice"
        print(f"{circuit.name:26}a warm check takes {1e3 * whole:6.1f} ms, {outside}")
    print()
    yield Target("Share of a warm check outside ngspice, mean of 6", statistics.mean(shares), at_most=0.3)


def _timed_check(case: Case) -> tuple[float, float]:
    began = time.perf_counter()
    result = check_case(case)
    if result.status != "pass":
        raise SystemExit(f"A check failed: {result.messages}")
    return time.perf_counter() - began, result.seconds


def _steady_state(case: Case) -> Simulation:
    """As a check finds it, on the settings that every user gets, with the exact solution that seeds it."""
    if is_timed(case):
        return timed_run(case, circuit_of)
    network = topology_of(case).network(case)
    assert network is not None
    exact = exact_solution(network)
    return steady_state(replace(circuit_of(case, exact.waves), start=exact.start), ONE_PULSE)


def _ours(
    case: Case, measure: Callable[[Waveforms], float], exact: float | None = None
) -> tuple[Timing, Goal]:
    simulation = _steady_state(case)
    found = measure(simulation.waves)
    goal = Goal(exact or found, measure, 1 / circuit_of(case).frequency)
    error = abs(found / goal.value - 1)
    if error > ACCURACY:
        raise SystemExit(f"spicebench is {error:.2%} off the exact mean current.")
    return Timing(
        best_time(lambda: _steady_state(case), 2 * REPEATS), error, "as shipped", simulation.periods
    ), goal


def _rectifier(circuit: Circuit, earlier: dict[str, Race], settle: bool) -> Race:
    case, twin = circuit.case, circuit.faster_twin
    ours, goal = _ours(case, lambda waves: mean(waves, waves["i_load"]), exact_column(case).values["idc"])
    race: Race = {"spicebench": ours}
    for name, ladders in SETTLING.items():
        if twin is None:
            race[name] = fastest(ladders(case), goal, circuit.horizon)
        elif (shorter := earlier[twin.name][name]) and settle and name.startswith("ngspice"):
            rungs = [list(ladder) for ladder in ladders(case)]
            chosen = [r[k:] for r in rungs for k, setting in enumerate(r) if setting.label == shorter.label]
            race[name] = first_that_settles(chosen[0], goal, circuit.horizon)
        else:
            race[name] = shorter and _extrapolated(shorter, circuit.horizon // twin.horizon)
    return race | {"pulsim, shooting": fastest(rivals.pulsim_shooting(case), goal, horizon=1)}


def _extrapolated(timing: Timing, slower: int) -> Timing:
    """The same number of time constants. The last period is left out, as it may have been rounded up."""
    periods = (timing.periods - 1) * slower
    return replace(
        timing, seconds=timing.seconds * periods / timing.periods, periods=periods, extrapolated=True
    )


def _inverter() -> Race:
    ours, goal = _ours(INVERTER.case, lambda waves: rms(waves, waves["i_load_a"]))
    ladder = (pulsim_inverter(INVERTER.case, steps) for steps in (1, 2, 4, 8, 16))
    return {"spicebench": ours, "pulsim, settling": fastest([ladder], goal, INVERTER.horizon)}


def _ratio(race: Race, rival: str) -> float | None:
    times = [timing.seconds for name, timing in race.items() if timing and name.startswith(rival)]
    ours = race["spicebench"]
    return min(times) / ours.seconds if times and ours else None


def _show(circuit: Circuit, race: Race) -> None:
    print(f"{circuit.name:26}{'ms':>9}{'ratio':>9}{'error':>9}{'periods':>9}")
    for name, timing in race.items():
        if timing is None:
            print(f"  {name:24}no setting that was tried meets the accuracy")
            continue
        error = "" if timing.extrapolated else f"{timing.error:.3%}"
        figures = f"{1e3 * timing.seconds:9.1f}{_ratio(race, name):9.2f}{error:>9}{timing.periods:9}"
        print(f"  {name:24}{figures}  {'extrapolated' if timing.extrapolated else timing.label}", flush=True)
