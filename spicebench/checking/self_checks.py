"""Tests of the simulation itself, which must hold before any claim is judged."""

from spicebench.case.harmonics import HARMONICS
from spicebench.case.model import Case
from spicebench.checking.accuracy import ALARM, Accuracy, discrepancy
from spicebench.checking.columns import ExactColumn, Method, SimulatedColumn, at_end, is_timed, topology_of
from spicebench.checking.own_checks import repetition, resolution
from spicebench.checking.result import SelfCheck
from spicebench.checking.wording import listed, percent, shown
from spicebench.errors import SimulationError
from spicebench.simulation.steady.audit import audit
from spicebench.theory.sheet import Assumption
from spicebench.topologies.parts.thyristor_limits import clamp_loss
from spicebench.waveforms.measures import mean

POWER_LIMIT = 5e-3
"""Of the topology's own scale of power. Each side is a sum of products of measurements."""
DRIFT_LIMIT = 1e-3
CURRENT_LIMIT = Accuracy(0.02, 0.01)
"""For the mean magnitude of any current."""
TEXTBOOK_LIMIT = Accuracy(0.02, 0.05)
_MOST_NAMED = 3


def self_checks(simulated: SimulatedColumn, exact: ExactColumn) -> tuple[SelfCheck, ...]:
    """Both columns must be of the same case."""
    against_exact = (_against_exact(simulated, exact),) if exact.solution else ()
    if simulated.circuit.own and not is_timed(simulated.case):
        return (*_audited(simulated), _periodicity(simulated))
    case = at_end(simulated.case)
    power = topology_of(case).power_balance(case, simulated.simulation.waves)
    if power:
        simulation = simulated.simulation
        lost = simulation.valve_loss + clamp_loss(case, simulation.waves, simulated.circuit)
        power = power[0], power[1] + lost, power[2]
    return (*against_exact, *_power_balance(power), _periodicity(simulated))


def unsound_formulas(case: Case, methods: list[Method], exact: ExactColumn) -> str | None:
    """Warns of textbook values that are off although all their assumptions hold.

    The other two columns vouch for each other, so the claims can still be judged.
    """
    if exact.waves is None or case.solve:
        return None
    topology, waves = topology_of(case), exact.waves
    full_scale = topology.full_scale(case, exact.values)
    broken: dict[Assumption, bool] = {}

    def excused(assumptions: tuple[Assumption, ...]) -> bool:
        for assumption in sorted(assumptions, key=lambda each: each not in broken):
            if assumption not in broken:
                broken[assumption] = topology.breach(case, assumption, waves) is not None
            if broken[assumption]:
                return True
        return False

    unsound = []
    for name, value in exact.values.items():
        method = next((method for method in methods if name in method.values), None)
        off = method and abs(method.values[name] - value) > TEXTBOOK_LIMIT.of(value, full_scale(name))
        if method and off and not excused(method.assumptions[name]):
            unsound.append(name)
    if not unsound:
        return None
    return (
        f"Do not rely on the textbook column for {listed(unsound)}: it differs from the circuit, "
        "although no assumption of its formula is seen to fail."
    )


def gaps(simulated: SimulatedColumn, exact: ExactColumn, slivers: bool = True) -> dict[str, float]:
    """For each quantity in both columns, their difference as a multiple of the expected error."""
    case = simulated.case
    full_scale = topology_of(case).full_scale(case, exact.values)
    return {
        name: discrepancy(name, quantity.unit, value, exact.values[name], full_scale(name), slivers)
        for name, value in simulated.values.items()
        # A tight limit magnifies rounding errors in `harmonics`. Its verdict compares the columns itself.
        if name in exact.values and name != HARMONICS and (quantity := case.quantity(name))
    }


def stray_currents(simulated: SimulatedColumn, exact: ExactColumn) -> list[str]:
    """The currents whose waveforms are far from the exact ones.

    Quantities rest on one valve and one phase. Rounding can spoil another's ammeter and leave them intact.
    """
    case, ours, theirs = simulated.case, simulated.simulation.waves, exact.waves
    in_amperes = (name for name in exact.values if (known := case.quantity(name)) and known.unit == "A")
    if theirs is None or (current := next(in_amperes, None)) is None:
        return []
    full_scale = topology_of(case).full_scale(case, exact.values)(current)
    stray = []
    for name in ours.signals:
        if name.startswith("i_") and name in theirs:
            found, expected = (mean(waves, abs(waves[name])) for waves in (ours, theirs))
            if abs(found - expected) > CURRENT_LIMIT.of(expected, full_scale):
                stray.append(name)
    return stray


def _against_exact(simulated: SimulatedColumn, exact: ExactColumn) -> SelfCheck:
    found = gaps(simulated, exact)
    units = {name: quantity.unit for name in found if (quantity := simulated.case.quantity(name))}
    apart = [name for name, gap in found.items() if gap > ALARM]
    if not units:
        return SelfCheck("exact", False, "The simulation and the exact solution have no quantity in common.")
    if not apart and (stray := stray_currents(simulated, exact)):
        return SelfCheck(
            "exact", False, f"The simulated waveform of {stray[0]} disagrees with the exact solution's."
        )
    if not apart:
        return SelfCheck(
            "exact", True, f"The simulation meets the exact solution in {len(units)} quantities."
        )
    named = [
        f"{name} ({shown(simulated.values[name], units[name], 5)} against "
        f"{shown(exact.values[name], units[name], 5)})"
        for name in apart[:_MOST_NAMED]
    ]
    if len(apart) > _MOST_NAMED:
        named.append(f"{len(apart) - _MOST_NAMED} more")
    return SelfCheck("exact", False, f"The simulation disagrees with the exact solution in {listed(named)}.")


def _audited(simulated: SimulatedColumn) -> tuple[SelfCheck, ...]:
    try:
        found = audit(simulated.simulation)
    except SimulationError as error:
        return (SelfCheck("steps", False, f"The circuit could not be run again on shorter steps: {error}."),)
    steps = (simulated.simulation.circuit or simulated.circuit).steps_per_period
    return (*_power_balance(found.power), repetition(found), resolution(found, steps))


def _power_balance(power: tuple[float, float, float] | None) -> tuple[SelfCheck, ...]:
    if power is None:
        return ()
    supplied, used, scale = power
    holds = bool(abs(supplied - used) <= POWER_LIMIT * scale)
    flows = f"{shown(supplied, 'W', 5)} in, {shown(used, 'W', 5)} out"
    return (SelfCheck("power", holds, f"Power {'balances' if holds else 'does not balance'}: {flows}."),)


def _periodicity(simulated: SimulatedColumn) -> SelfCheck:
    drift = simulated.simulation.drift
    # A timed run refuses to return unless it has settled, by a test that allows for a controller's dither.
    holds = bool(drift <= DRIFT_LIMIT) or (is_timed(simulated.case) and drift < float("inf"))
    if holds:
        return SelfCheck("periodic", True, f"The state repeats itself to within {percent(drift)}.")
    return SelfCheck("periodic", False, f"The state does not repeat itself: it moves by {percent(drift)}.")
