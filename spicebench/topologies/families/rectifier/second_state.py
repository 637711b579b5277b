"""The other steady state of thyristors on a back-EMF or short gates: from rest, the current stays broken."""

from dataclasses import replace

from spicebench.case.rectifier import RectifierCase
from spicebench.theory.exact.periodic import NoExactSolution, exact_solution
from spicebench.theory.network import Network
from spicebench.topologies.topology import Behaviour
from spicebench.waveforms.measures import mean
from spicebench.waveforms.record import Waveforms

APART = 0.02
"""The share of the mean current by which another steady state must fall short, to be worth naming."""
_NONE = 1e-4
"""Less than this share of it is no current."""


def may_stall(case: RectifierCase, seen: Behaviour) -> bool:
    """Whether a continuous current might not build up from rest: in an inverter, or with gates cut short."""
    load, valve = case.load, case.valve
    ideal = not (valve.holding_current or valve.latching_current or valve.turn_off_time)
    timed = case.duration or case.controller or case.events
    prone = (load.E < 0 or case.gate_width is not None) and load.I is None and case.valves != "diode"
    return seen.conduction == "continuous" and prone and ideal and not timed


def with_second_state(seen: Behaviour, network: Network, waves: Waveforms) -> Behaviour:
    """With a remark if the ideal circuit, started from rest, settles with a current that stops."""
    try:
        from_rest = exact_solution(replace(network, guess={})).waves
    except NoExactSolution:
        return seen
    here, there = (abs(mean(each, each["i_load"])) for each in (waves, from_rest))
    stops = float(abs(from_rest["i_out"]).min()) < _NONE * here
    if not stops or there > (1 - APART) * here:
        return seen
    current = f"a mean current of {there:.4g} A" if there > _NONE * here else "no current"
    remark = (
        f"Started from rest, the circuit settles in a second steady state, with {current}. The results are "
        "those of the continuous one, which it keeps once that current flows."
    )
    return replace(seen, messages=(*seen.messages, remark))
