"""What a template may not do, and what it is told. The probes touch only files of the test's own."""

import contextlib

import pytest
from hypothesis import HealthCheck, given, settings, strategies

import spicebench
from spicebench.cli.main import main
from spicebench.simulation.decks.own import sandbox
from spicebench.topologies.registry import find_topology

CIRCUIT = '{{ single_phase("n") }}\n{{ diode("D1", "a", "p") }}\n{{ load() }}\n'
LOAD = {"R": 10}


def refusal(path):
    result = spicebench.check(path, allow_code=True)
    assert result.exit_status == 2, result.messages
    return result.messages[0]


@pytest.mark.parametrize(
    "keys", [{"topology": "bridge", "duration": 0.1}, {"solve": {"for": "R", "target": {"idc": 1}}}]
)
@pytest.mark.parametrize(
    "command",
    [
        "check mine.yaml",
        "netlist mine.yaml",
        "export mine.yaml",
        "compare mine.yaml run.csv",
        "sweep mine.yaml --vary source.voltage=1,2",
        "nightly . --out nightly",
    ],
)
def test_no_command_renders_without_the_flag(own, monkeypatch, capsys, command, keys):
    path = own(CIRCUIT, load=LOAD, **keys)
    (path.parent / "run.csv").write_text("time,v_out\n0,0\n1,1\n")
    rendered = []
    monkeypatch.setattr(sandbox, "sandboxed", lambda *arguments: rendered.append(arguments))
    monkeypatch.chdir(path.parent)
    with pytest.raises(SystemExit) as ending:
        main(command.split())
    assert (ending.value.code, rendered) == (2, [])
    assert "--allow-code" in "".join(capsys.readouterr())


def test_a_result_does_not_carry_its_leave_along(own):
    result = spicebench.check(own(CIRCUIT, load=LOAD), allow_code=True)
    assert (result.status, spicebench.check(result.case).status) == ("pass", "error")


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        ("* {{ ''.__class__.__name__ }}", "may use only"),
        ("* {{ deck.voltage.__func__ }}", "may use only"),
        ("* {{ '{0.__class__}'.format(1) }}", "may use only"),
        ("* {{ deck.circuit.own.folder }}", "may use only"),
        ('{% include "../outside.j2" %}', "no other folder is read"),
        ('{% include "OUTSIDE" %}', "no other folder is read"),
        ('{% include "link.j2" %}', "no other folder is read"),
        (".include OUTSIDE", "{% include"),
        (".LIB OUTSIDE typical", "{% include"),
        (".control", "Remove it"),
        (".tran 1u 1", "Remove it"),
        ('.model m filesource(file="OUTSIDE")', "Choose from"),
        ("A1 a b m", "is not an element"),
        ('Vx a 0 pwl file="OUTSIDE"', "names a file"),
        ("* {{ range(10**6) | sum }}", "far larger"),
        ("{% for i in range(10**5) %}* line{% endfor %}", "200,000 characters"),
        ("* {{ 'x' * 10**10 }}", "far larger"),
        ("{% macro again() %}{{ again() }}{% endmacro %}{{ again() }}", "far larger"),
        ("{% for i in range(10**5) %}{% for j in range(10**5) %}{% endfor %}{% endfor %}", "over 2 s"),
        ("{% if %}", "is closed"),
        ('{{ sink("x", "p", "n", 1) }}', 'Add {% from "macros/elements.cir.j2" import sink with context %}'),
        (
            '{% from "macros/valves.cir.j2" import valve %}{{ valve("D2", "a", "p", 0, false) }}',
            "with context",
        ),
        ('{{ resistor("x", "p") }}', ""),
        ("Rx p n {rlod}", "Did you mean rload?"),
        ("Rx p n {snubber}", "under `parameters`"),
        ("Rx p n rload", "in braces: {rload}"),
        ("D2 n p 1n4007", "no .model"),
        ("Rload p n 5", "two elements"),
        (".param vs=3", "set twice"),
        ("Xmine p n absent", "no .subckt absent"),
        ("Cx p n c='v(p)' m=2", "constant value"),
        ('{% do deck.voltage("v_x", "nowhere") %}', "no element has"),
        ('{% do deck.current("i_x", "Rload") %}', "ammeter"),
        ('{% do deck.voltage("output", "p") %}', "another name"),
        ("my first circuit", "start a comment with *"),
    ],
)
def test_a_fault_is_told_with_its_file_line_and_remedy(own, tmp_path, line, remedy):
    outside = tmp_path / "outside.j2"
    outside.write_text("* private words\n")
    path = own(CIRCUIT + line.replace("OUTSIDE", str(outside)) + "\n", load=LOAD)
    (path.parent / "link.j2").symlink_to(outside)
    message = refusal(path)
    assert message.startswith(f"{path.parent}/mine.cir.j2:4: ") and remedy in message
    assert "private" not in message


def test_a_declared_name_cannot_add_a_line_to_the_deck(own):
    assert "cannot be declared" in refusal(
        own(CIRCUIT + '{% do deck.voltage("v_x", "p\\n.end") %}', load=LOAD)
    )


def test_a_comment_stays_a_comment(own):
    deck = spicebench.netlist(own(CIRCUIT + "*# echo one\n;# echo two \\\\\n", load=LOAD), allow_code=True)
    assert "\n* # echo one\n* ;# echo two //\n" in deck


@pytest.mark.parametrize(
    ("template", "keys", "remedy"),
    [
        (CIRCUIT, {"template": "../outside.j2"}, "beside the case file"),
        (CIRCUIT, {"template": "min.cir.j2"}, "Did you mean mine.cir.j2?"),
        (CIRCUIT, {"template": "bundled:brige.cir.j2"}, "Did you mean bridge.cir.j2?"),
        (CIRCUIT, {"load": None}, "Add a load"),
        (CIRCUIT, {"claims": {"v_outt_rms": 1}}, "Did you mean v_out?"),
        (CIRCUIT, {"parameters": {"RLoad": 1}}, "Rename it"),
        (CIRCUIT, {"replace": {"T2": "open"}}, "T2"),
        (CIRCUIT + "C1 p n 1m\n", {"source": {"voltage": 230}}, "Add source.frequency"),
        (CIRCUIT + ".subckt s a b\nC1 a b 1m\n.ends\n", {}, "Jinja macro"),
        (CIRCUIT.replace("single", "three"), {}, "line_voltage or phase_voltage"),
        (CIRCUIT.replace('diode("D1", "a", "p")', 'thyristor("T1", "a", "p", 0)'), {}, "Add alpha"),
        ('{{ single_phase("n") }}\nR1 a n 1\n', {}, "grounded"),
        ("* nothing\n", {}, "no circuit"),
        ("*" * 300_000, {}, "200 kB"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_a_case_that_does_not_fit_its_template_is_refused(own, tmp_path, template, keys, remedy):
    (tmp_path / "outside.j2").write_text(CIRCUIT)
    assert remedy in refusal(own(template, **{"load": LOAD} | keys))


def test_bad_parameters_are_told_with_their_lines(own):
    parameters = {"freq": 1, "2x": 1, "r1": "-1 ohm", "R1": 2, "c1": "plenty"}
    with pytest.raises(spicebench.InputError) as raised:
        spicebench.load_case(own(CIRCUIT, load=LOAD, parameters=parameters))
    lines = str(raised.value).splitlines()
    assert len(lines) == len(parameters)
    for number, (name, line) in enumerate(zip(parameters, lines, strict=True), start=8):
        assert f"mine.yaml:{number}: parameters.{name}" in line


WORDS = "R1 L1 C1 K1 X1 x= D1 E1 + * ; $ .subckt .ends .model .param p n 0 1k = {rload} { } ' ic=1 µ"


@settings(derandomize=True, max_examples=40, deadline=None, suppress_health_check=list(HealthCheck))
@given(strategies.lists(strategies.sampled_from([*WORDS.split(), "\n"]), max_size=8))
def test_any_spice_text_gives_a_circuit_or_a_message(own, words):
    case = spicebench.load_case(own(CIRCUIT + " ".join(words), load=LOAD))
    with contextlib.suppress(spicebench.InputError):
        assert find_topology("custom").circuit(case).own.name == "mine.cir.j2"
