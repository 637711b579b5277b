"""Whatever a case holds, it gives a case or a message, within the limits of docs/limits.md."""

import json
import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from ruamel.yaml import YAML

from spicebench.case.parameters import put
from spicebench.case.section import keys_of, parameters_of
from spicebench.case.units import parse_value
from spicebench.case.values import DIMENSIONS
from spicebench.casefile import load_case, make_case, revalidated
from spicebench.errors import InputError
from spicebench.topologies.registry import find_topology, topology_names
from tests.fuzz.effort import edited, edits, examples, memory_under

pytestmark = pytest.mark.filterwarnings("error")

EXAMPLES = {name: find_topology(name).example for name in topology_names()}
MAPPINGS = {name: json.dumps(YAML(typ="base").load(text)) for name, text in EXAMPLES.items()}
BRIDGE = "topology: bridge\nsource: {voltage: 120, frequency: 60}\nload: {R: 10}\n"


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value]
    return value


class Huge(int):
    """Too long for `str`. Only `repr` is spared, for the sake of Hypothesis's reports."""

    def __repr__(self):
        return "Huge()"

    def __str__(self):
        return int.__repr__(self)


NUMBERS = [0, -1, 1, 1e-300, 1e-12, 1e12, 1e308, math.inf, math.nan, 10**400, Huge(10**5000), 1j]
NUMBERS += [Decimal("sNaN"), Decimal("1e9999"), Fraction(1, 3), True]
TEXTS = ["", "0", "large", "1e308", "0e999", "1e-320", "1e308 %", "1e300 ± 1e300 %", "< 1e308", "1e308 V rms"]
TEXTS += [
    "9" * 5000,
    "١٢",
    "²",
    "1e308:1e-308",
    "\ud800",
    "\0",
    "\x1b[2J",
    "a\nb",
    "a.b",
    ".",
    "bundled:",
    b"\xff",
]
WORDS = ["for", "target", "value", "tolerance", "min", "max", "expect", "limits", "relative_to", "at", "file"]
WORDS += ["alpha", "idc", "R", "load", "load.R", "speed", "torque", "source", "parameters", "outputs", "T1"]
WORDS += [
    "diode",
    "semi",
    "5",
    "2-999999",
    "thd_200",
    "thd_999",
    "is_h201",
    "is_h" + "9" * 5000,
    "model_config",
]
ODD = st.sampled_from([None, *NUMBERS, *TEXTS, *WORDS])
VALUES = st.recursive(
    ODD,
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from([*WORDS, *TEXTS, None, 5, Huge(10**5000), (1,)]), inner, max_size=3)
    ),
    max_leaves=5,
)


def paths_of(name):
    kind = find_topology(name).case_type
    numbers = list(parameters_of(kind))
    return sorted({*keys_of(kind), *numbers, *(path.rpartition(".")[0] or path for path in numbers)})


SHARED_PATHS = ["claims.idc", "claims.idc.tolerance", "claims.harmonics", "claims.thd_200", "solve.for"]
SHARED_PATHS += ["solve.target", "reference.run", "reference.map", "template", "parameters", "parameters.x"]
SHARED_PATHS += [f"controller.{key}" for key in ("inputs", "outputs", "probes", "parameters", "adc", "delay")]
CHANGES = st.one_of(
    st.tuples(
        st.just(name),
        st.dictionaries(st.sampled_from(paths_of(name)) | st.sampled_from(SHARED_PATHS), VALUES, max_size=2),
    )
    for name in EXAMPLES
)


def assert_clear(error):
    lines = str(error).split("\n")
    assert len(lines) <= 21
    assert all(line.isprintable() and 0 < len(line) < 4000 for line in lines)
    assert "pydantic" not in str(error)


def assert_sound(case):
    assert max(case.harmonics) <= 200
    for claim in case.claims.values():
        assert all(math.isfinite(x or 0) for x in (claim.value, claim.min, claim.max, claim.tolerance))
    for path in parameters_of(type(case)):
        assert not math.isnan(case.value_at(path) or 0)
    case.after_events()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("fuzz") / "case.yaml"

    def read(data):
        path.write_bytes(data)
        return load_case(path)

    return read


@pytest.mark.parametrize("unit", ["V", "deg", ""])
def test_any_python_value_gives_a_finite_number_or_a_message(unit):
    for value in (None, *NUMBERS, *TEXTS, nested(5000), {}):
        try:
            assert math.isfinite(parse_value(value, unit))
        except InputError as error:
            assert_clear(error)


PIECES = [*"0123456789.,+-/*^ eEkmMRµ%°πVAH'_⁻²½١", "pi", "rad", "peak", "×10", "999", "e308", "e-324"]


@examples(200)
@given(
    st.text(max_size=12) | st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from(list(DIMENSIONS))
)
def test_any_text_gives_a_finite_number_or_a_message(text, unit):
    try:
        assert math.isfinite(parse_value(text, unit))
    except InputError as error:
        assert_clear(error)


@examples(250)
@given(CHANGES)
def test_any_keys_of_any_topology_give_a_case_or_a_message(changes):
    name, values = changes
    mapping = json.loads(MAPPINGS[name])
    for path, value in values.items():
        put(mapping, path, value)
    try:
        case = make_case(mapping)
    except InputError as error:
        assert_clear(error)
    else:
        assert_sound(case)
        assert revalidated(case).model_dump(warnings=False) == case.model_dump(warnings=False)


YAML_PIECES = [
    *"{}[]:,#&*!|>'\"%-?\\\t\n\r \0",
    "&a ",
    "*a",
    "<<: ",
    "~",
    "---\n",
    "%YAML 9.9\n",
    "%TAG ! !\n",
]
YAML_PIECES += [
    "!!int ",
    '"\\U7fffffff"',
    '"\\ud800"',
    "|9\n",
    "\x85",
    "\u2028",
    "\ufeff",
    "“",
    "e308",
    "solve: ",
]


@examples(120)
@given(
    st.sampled_from(list(EXAMPLES)),
    edits([piece.encode() for piece in YAML_PIECES]),
    st.sampled_from(["utf-8", "utf-8", "utf-8", "utf-16"]),
)
def test_any_damage_to_a_file_gives_a_case_or_a_message_naming_it(read, name, changes, encoding):
    try:
        assert_sound(read(edited(EXAMPLES[name].encode(encoding), changes)))
    except InputError as error:
        assert_clear(error)
        assert all("case.yaml" in line for line in str(error).split("\n")[:20])


@examples(100)
@given(
    st.binary(max_size=40) | st.lists(st.sampled_from([*YAML_PIECES, "a"])).map(lambda p: "".join(p).encode())
)
def test_any_bytes_give_a_message_naming_the_file(read, data):
    with pytest.raises(InputError, match=r"case\.yaml") as refusal:
        read(data)
    assert_clear(refusal.value)


def doubling(first):
    return f"a0: &a0 {first}\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))


PAST_A_LIMIT = {
    "aliases of a list": (doubling("[x]"), "once its aliases are expanded"),
    "aliases of a text": (doubling("x" * 20_000), "once its aliases are expanded"),
    "aliases of a key": (doubling(f"{{? {'x' * 20_000} : 1}}"), "once its aliases are expanded"),
    "brackets": ("load: " + "[" * 100, "nested more than 20 deep"),
    "dashes": ("- " * 100, "nested more than 20 deep"),
    "keys": (BRIDGE + "".join(f"key{n}: 1\n" for n in range(100)), "only 20 faults"),
    "claims": (BRIDGE + "claims:\n" + "".join(f" q{n}: 1\n" for n in range(100)), "only 20 faults"),
    "events": (BRIDGE + "duration: 1\nevents: [&e {at: 0.1}" + ", *e" * 100 + "]", "more than 100"),
    "harmonic": (BRIDGE + "claims: {is_h201: 1}", "not a quantity"),
    "orders": (BRIDGE + "claims: {harmonics: {2-999999: 1 A}}", "orders from 2 to 200"),
    "digits": (BRIDGE + "alpha: " + "1" * 101, "too long for a number"),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_what_is_past_a_limit_is_refused_in_little_memory(read, kind):
    text, message = PAST_A_LIMIT[kind]
    with memory_under(20), pytest.raises(InputError, match=message):
        read(text.encode())


def test_a_mapping_that_holds_itself_or_is_very_deep_is_refused():
    loop = {"at": 0.1}
    loop["load"] = loop
    for value in (loop, nested(5000)):
        for key in ("topology", "format", "title", "load", "claims", "events", "solve", "controller"):
            with pytest.raises(InputError):
                make_case(json.loads(MAPPINGS["bridge"]) | {key: [value] if key == "events" else value})
