"""Case files as people really save them."""

import json
import os
import re

import pytest

from spicebench.casefile import find_case_files, load_case
from spicebench.errors import InputError

CLEAN = """\
title: Filter
topology: bridge
valves: thyristor
source: {voltage: 120 V, frequency: 60 Hz}
alpha: 60°
load:
  R: 10 ohm
  C: 100 µF
freewheel: true
claims:
  idc: 7.050 A
  vdc: {value: 70.5 V, expect: wrong}
"""


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reading") / "motor.yaml"

    def read(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode(errors="replace"))
        return load_case(path)

    return read


VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows code page": CLEAN.encode("cp1252"),
    "DOS code page": CLEAN.encode("cp850"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace("  ", "\t").replace(": ", ":\t"),
    "non-breaking spaces": CLEAN.replace(" ", "\u00a0"),
    "no space after colons": CLEAN.replace(": ", ":"),
    "capital keys": re.sub(r"\w+:", lambda key: key[0].upper(), CLEAN),
    "small keys": re.sub(r"\w+:", lambda key: key[0].lower(), CLEAN),
    "capital words": re.sub("bridge|thyristor|true|wrong", lambda word: word[0].upper(), CLEAN),
    "smart quotes": CLEAN.replace("Filter", "“Filter”").replace("120 V", "‘120 V’"),
    "decimal comma in braces": CLEAN.replace("120 V", "0,12 kV"),
    "document markers": f"---\n{CLEAN}...\n---\n",
    "format and empty keys": f"format: 1\n{CLEAN}gate_width:\nvalve: ~\n",
    "Markdown fence": f"```yaml\n{CLEAN}```\n",
    "full-width letters": CLEAN.replace("bridge", "ｂｒｉｄｇｅ"),
    "merge key": CLEAN.replace("voltage: 120 V", "<<: {voltage: 120 V}"),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_reads_as_the_clean_file(read, variant):
    assert read(VARIANTS[variant]).model_dump() == read(CLEAN).model_dump()


def test_the_clean_file(read):
    case = read(CLEAN)
    assert (case.name, case.source.rms, case.alpha, case.load.C) == ("motor", 120, 60, 1e-4)
    assert case.claims["idc"].text == "7.050 A"


@pytest.mark.parametrize("title", ["Example 2.2: a bridge", "*# shell", "no", "1.10", "a,b:c"])
def test_a_title_stays_as_typed(read, title):
    assert read(CLEAN.replace("Filter", title)).title == title


def test_json_is_read_too(read):
    case = {"title": "10 Ω 🔌", "topology": "bridge", "source": {"voltage": 230}, "load": {"R": 1e-05}}
    for layout in ({"indent": "\t"}, {"separators": (",", ":")}):
        loaded = read(json.dumps(case, **layout))
        assert (loaded.title, loaded.load.R) == ("10 Ω 🔌", 1e-5)


def test_every_fault_is_reported_at_once_with_its_line(read):
    text = CLEAN.replace("frequency", "frequncy").replace("100 µF", "100 µH").replace("idc", "idcc")
    with pytest.raises(InputError) as refusal:
        read(text.replace("120 V", "1,200 V") + "alpha: 30\n")
    assert [line.partition("motor.yaml")[2] for line in str(refusal.value).splitlines()] == [
        ":4: source.frequncy is not a key here. Did you mean frequency?",
        ':4: source.voltage: "1,200 V" is ambiguous: its comma may mark decimals or thousands. '
        "Write 1.200 or 1200.",
        ':8: load.C: "100 µH" is an inductance, not a capacitance. Did you mean 100 μF?',
        ':11: claims.idcc: "idcc" is not a quantity here. Did you mean idc? (idc: Mean load current.)',
        ":13: alpha is repeated: line 5 has it too. Keep one of them.",
    ]


EXPLOSION = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
REFUSED = {
    "is empty": "# nothing\n",
    "holds no keys": "- a\n- b\n",
    ":14: a second YAML document": f"{CLEAN}---\n{CLEAN}",
    "may hold 1 MB": CLEAN + "#" * 2**20,
    "once its aliases are expanded": EXPLOSION,
    "no finished anchor": "load: &a [*a]\n",
    "nested more than 20 deep": "load: " + "[" * 100,
    ":13: ALPHA repeats alpha": CLEAN + "ALPHA: 30\n",
    ":4: .*Close every bracket": CLEAN.replace("Hz}", "Hz"),
    "both tabs and spaces": CLEAN.replace("  C:", "\tC:"),
    ":1: holds a control character": b"PK\x03\x04\x14\x00\x06\x00\x08",
    "YAML tag": "topology: !!python/object/apply:os.getcwd []",
    "before the comma, put that in quotes": CLEAN.replace("expect: wrong", "note: one, two"),
    ":1: format: .*Upgrade": "format: 2\nsomething: new\n",
    ":2: topology: .*Did you mean bridge": CLEAN.replace("bridge", "brigde"),
    ":2: topolgy .*Did you mean topology": CLEAN.replace("topology", "topolgy"),
    ":7: R .*under load:": CLEAN.replace("  R: 10 ohm\n  C", "R: 10 ohm\nC"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(read, message):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])


def test_what_is_not_a_file_is_refused_without_waiting(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    for path, message in (("pipe", "a pipe"), (".", "no case files"), ("lost.yaml", "no such file")):
        with pytest.raises(InputError, match=message):
            load_case(tmp_path / path)


def test_folders_are_searched_in_natural_order(tmp_path):
    wanted = ["a/2.9.yaml", "a/2.10.YML", "b.yaml"]
    for name in (*wanted, ".hidden/c.yaml", "a/._d.yaml", "out/e.yaml", "notes.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = find_case_files([tmp_path, tmp_path / "b.yaml"], skip=tmp_path / "out")
    assert found == [tmp_path / name for name in wanted]
