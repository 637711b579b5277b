"""Each test breaks something on purpose, under a claim that is right."""

import dataclasses
import math

import pytest
from jinja2 import FileSystemLoader

from spicebench.checking import columns, refinement
from spicebench.checking.accuracy import discrepancy
from spicebench.errors import SetupError, SimulationError
from spicebench.simulation.decks import rendering
from spicebench.simulation.steady import search
from spicebench.simulation.steady.shooting import Unbounded
from spicebench.theory.network import Branch
from spicebench.topologies.registry import find_topology

BRIDGE = type(find_topology("bridge"))
RIGHT = {"vdc": "103.5 V"}


@pytest.fixture
def break_template(monkeypatch):
    def edit(old, new):
        class Broken(FileSystemLoader):
            def get_source(self, environment, template):
                text, *rest = super().get_source(environment, template)
                return text.replace(old, new), *rest

        sound = rendering.bundled_environment()
        broken = sound.overlay(loader=Broken(sound.loader.searchpath), cache_size=50, bytecode_cache=None)
        monkeypatch.setattr(rendering, "bundled_environment", lambda: broken)

    return edit


def tamper(monkeypatch, name, change):
    """Pass what a method of the bridge returns through `change`."""
    sound = getattr(BRIDGE, name)
    monkeypatch.setattr(BRIDGE, name, lambda self, *arguments: change(sound(self, *arguments)))


def failed_checks(result):
    assert (result.status, result.exit_status) == ("error", 3)
    assert {claim.verdict for claim in result.claims} == {"unverified"}
    return {check.name for check in result.self_checks if not check.holds}


def test_a_template_that_fires_a_valve_late(check, break_template):
    break_template('"b", "p", 180', '"b", "p", 182')
    result = check(claims=RIGHT)
    assert "exact" in failed_checks(result)
    assert "disagrees with the exact solution in vdc" in result.claims[0].explanation


def test_a_dead_ammeter_in_a_valve_that_no_quantity_reads(check, break_template):
    break_template("{{ load() }}", '{{ load() }}\n{% do deck.current("i_t4", {"Vload": 0.0}) %}')
    result = check(claims=RIGHT)
    assert failed_checks(result) == {"exact"}
    assert "waveform of i_t" in result.claims[0].explanation


def test_a_broken_template_cannot_hide_behind_solve(check, break_template):
    break_template('"b", "p", 180', '"b", "p", 180.5')
    assert "exact" in failed_checks(check(solve={"for": "alpha", "target": RIGHT}, claims={"alpha": 60}))


def test_a_template_with_a_stray_resistor_and_no_exact_solution(check, break_template, monkeypatch):
    break_template("{{ load() }}", "Rstray p n 500\n{{ load() }}")
    tamper(monkeypatch, "network", lambda network: None)
    assert failed_checks(check(claims=RIGHT)) == {"power"}


def test_an_exact_solution_with_a_resistance_half_a_percent_out(check, monkeypatch):
    def change(network):
        elements = [
            dataclasses.replace(e, R=1.005 * e.R) if isinstance(e, Branch) else e for e in network.elements
        ]
        return dataclasses.replace(network, elements=elements)

    tamper(monkeypatch, "network", change)
    assert failed_checks(check(claims=RIGHT)) == {"exact"}


def test_a_textbook_formula_with_a_wrong_factor(check, monkeypatch):
    def change(sheets):
        for sheet in sheets:
            sheet.lines["vdc"] = sheet.lines["vdc"]._replace(value=1.1 * sheet["vdc"])
        return sheets

    assert check().messages == ()
    tamper(monkeypatch, "textbook", change)
    result = check(claims={"vdc": "113.9 V"})
    assert result.status == "fail"
    assert "Do not rely on the textbook column for vdc" in result.messages[0]


def test_a_run_that_has_not_settled(check, monkeypatch):
    sound = columns.steady_state
    monkeypatch.setattr(
        columns, "steady_state", lambda *given: dataclasses.replace(sound(*given), drift=0.01)
    )
    assert failed_checks(check(claims=RIGHT)) == {"periodic"}


@pytest.mark.parametrize(("error", "exit_status"), [(SimulationError, 3), (SetupError, 2)])
def test_theory_alone_never_gives_a_verdict(check, monkeypatch, error, exit_status):
    def fail(*given):
        raise error("No luck.")

    monkeypatch.setattr(columns, "steady_state", fail)
    result = check(claims=RIGHT)
    assert (result.exit_status, result.claims[0].verdict) == (exit_status, "unverified")
    assert result.quantities["vdc"].simulated is None
    assert result.quantities["vdc"].exact == pytest.approx(103.536, rel=1e-5)


def test_columns_that_straddle_a_claims_tolerance_leave_it_unverified(check, monkeypatch):
    """0.8 % apart is within the self-check's limit for an extreme, but too far for a claim to 0.5 %."""

    def simulated_column(*arguments):
        column = columns.simulated_column(*arguments)
        return dataclasses.replace(column, values={**column.values, "piv": 1.008 * column.values["piv"]})

    monkeypatch.setattr(refinement, "simulated_column", simulated_column)
    result = check(claims={**RIGHT, "piv": f"{230 * math.sqrt(2):.1f}"})
    assert all(check.holds for check in result.self_checks)
    assert ([claim.verdict for claim in result.claims], result.exit_status) == (["agrees", "unverified"], 3)


def test_a_run_on_steps_that_are_too_long_is_repeated_on_finer_ones(check, monkeypatch):
    tamper(monkeypatch, "circuit", lambda circuit: dataclasses.replace(circuit, steps_per_period=40))
    monkeypatch.setattr(search, "rescaled", lambda circuit, *_, **__: circuit)
    assert check(claims=RIGHT).status == "pass"
    monkeypatch.setattr(refinement, "FINER", ())
    assert "exact" in failed_checks(check(claims=RIGHT))


def test_a_huge_ratio_is_judged_by_its_reciprocal():
    assert discrepancy("ff", "", 5000, 9000, 1) < 1
    assert discrepancy("ff", "", 1.11, 1.13, 1) > 2


def test_a_drift_from_the_exact_state_is_not_blamed_on_the_circuit(check, monkeypatch):
    def drift(*_):
        raise Unbounded("the circuit has no steady state")

    monkeypatch.setattr(columns, "steady_state", drift)
    (claim,) = check(claims=RIGHT).claims
    assert claim.verdict == "unverified"
    assert "ideal circuit has a steady state" in claim.explanation
