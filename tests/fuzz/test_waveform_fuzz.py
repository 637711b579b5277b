"""Whatever a waveform file holds, it gives a recording that can be measured and compared, or a message."""

import contextlib
import io
import json
import re
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spicebench.case.reference import Reference
from spicebench.casefile import make_case
from spicebench.checking.pipeline import check_case
from spicebench.cli.commands.measure import measure
from spicebench.comparison.compare import compare_reference
from spicebench.errors import InputError
from spicebench.formats.read import read_recording
from spicebench.formats.text import blocks, body
from spicebench.formats.write import ngspice_raw
from spicebench.waveforms.record import Waveforms
from tests.comparison.converter_records import CASE, converter, times
from tests.formats.test_binary import SAMPLES, TIME, VOLTS, configuration, ltspice_raw, smv
from tests.formats.test_text import CLEAN, LAYOUTS
from tests.fuzz.effort import FACTOR, edited, edits, examples, memory_under

pytestmark = pytest.mark.filterwarnings("error")


def combined(kind, head=None):
    sections = b"--- file type: CFG ---\n%b--- file type: DAT %b ---\n%b"
    return sections % (head or configuration(kind), kind.encode(), b"".join(SAMPLES[kind]))


RAW = ngspice_raw(Waveforms(TIME, {"v_a": VOLTS}))
RAW = re.sub(rb"Date: .*", b"Date: today", RAW, count=1)
ASCII_RAW = RAW.partition(b"Binary:")[0] + b"Values:\n"
ASCII_RAW += "".join(f"{n}\t{t:.15e}\n\t{VOLTS[n]:.15e}\n" for n, t in enumerate(TIME)).encode()
SMV = smv({"Time": TIME, "Vo": VOLTS})
TEXTS = [CLEAN.encode(), CLEAN.encode("utf-16"), *(text.encode() for text, _ in LAYOUTS.values())]
OTHERS = [RAW, RAW + RAW, ASCII_RAW, SMV, combined("ASCII"), combined("BINARY")]
OTHERS += [ltspice_raw(flags, TIME, VOLTS) for flags in ("stepped", "double fastaccess")]

NUMBERS = [b"0", b"-1", b"2", b"1e308", b"-1e308", b"1e-320", b"1e999", b"nan", b"4000000000", b"9" * 5000]
PIECES = [
    *(c.encode() for c in ",;\t|\"' \n\r\0\x1b(=.µ"),
    *NUMBERS,
    b"Time",
    b"Step Information",
    b"complex ",
]
PIECES += [b"\xff\xff\xff\xff", b"\xff\xff\xff\x7f", struct.pack("<d", 1e308), b"\x01\0\x80\x7f"]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "waves.dat"


def assert_clear(error):
    assert "waves.dat" in str(error)
    assert str(error).isprintable()


def assert_measured_or_refused(path, data, frequency=None):
    path.write_bytes(data)
    try:
        with contextlib.redirect_stdout(printed := io.StringIO()):
            measure(path, frequency, as_json=True)
    except InputError as error:
        assert_clear(error)
        return
    document = json.loads(printed.getvalue(), parse_constant=pytest.fail)
    assert document["start"] < document["stop"]
    for name, signal in document["signals"].items():
        slack = 1e-6 * signal["rms"] + 1e-300
        assert name.isprintable()
        assert signal["min"] - slack <= signal["mean"] <= signal["max"] + slack


def test_the_undamaged_files_are_read(path):
    for data in (*TEXTS, *OTHERS):
        path.write_bytes(data)
        assert len(read_recording(path).runs[0].time) >= 4


@examples(60)
@given(st.binary(max_size=60) | st.lists(st.sampled_from([*PIECES, b"1,2\n"]), max_size=30).map(b"".join))
def test_any_bytes(path, data):
    assert_measured_or_refused(path, data)


@examples(150)
@given(st.sampled_from(TEXTS) | st.sampled_from(OTHERS), edits(PIECES), st.sampled_from([None, "500"]))
def test_any_damage(path, data, changes, frequency):
    assert_measured_or_refused(path, edited(data, changes), frequency)


@examples(150)
@given(
    st.sampled_from(TEXTS) | st.sampled_from([RAW, ASCII_RAW, combined("ASCII"), combined("BINARY")]),
    st.dictionaries(st.integers(0, 60), st.sampled_from([b"", *NUMBERS]), min_size=1, max_size=3),
)
def test_any_number_in_place_of_another(path, data, numbers):
    parts = re.split(rb"(\d[\d.]*(?:[eE][-+]?\d+)?)", data)
    for index, number in numbers.items():
        parts[2 * (index % (len(parts) // 2)) + 1] = number
    assert_measured_or_refused(path, b"".join(parts))


def test_any_count_or_offset_in_an_smv_file(path):
    directory = (0x844 + 124 * entry + part for entry in range(3) for part in (0, 4, 8))
    for place in (0x410, 0x414, *directory, 0x187C, 0x1880):
        for number in (0, 1, 3, 0x2000, 2**31, 2**32 - 1):
            assert_measured_or_refused(path, SMV[:place] + struct.pack("<I", number) + SMV[place + 4 :])


@pytest.mark.parametrize("data", [RAW, ltspice_raw("", TIME, VOLTS), SMV, combined("BINARY")], ids=len)
def test_a_binary_file_that_is_cut_off_is_never_read(path, data):
    for kept in {*range(0, len(data), len(data) // 40), *range(len(data) - 20, len(data))}:
        path.write_bytes(data[:kept])
        with pytest.raises(InputError):
            read_recording(path)


@examples(25)
@given(edits([*PIECES, b"True", b"NA", b"inf", b"1_0", b"\n\n", b"#"]))
def test_the_fast_and_the_careful_reading_agree(path, changes):
    rows = CLEAN.encode() + b"".join(b"%d,1.5,%d\n" % (n, n) for n in range(1, 40))
    path.write_bytes(rows + edited(b"".join(b"%d,2.5,3\n" % n for n in range(40, 46)), changes))
    outcomes = []
    for least in (0, 10**9):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(blocks, "_HEAD", len(rows) - 1)
            patch.setattr(body, "_WORTH_PANDAS", least)
            try:
                waves = read_recording(path).runs[-1]
                outcomes.append([float(f"{x:.12g}") for x in np.ravel([waves.time, *waves.signals.values()])])
            except InputError:
                outcomes.append("refused")
    assert outcomes[0] == outcomes[1]


def overlapping_smv(columns=1000, rows=10_000):
    """Every column claims the same block."""
    names = 0x844 + 124 * (columns + 1)
    data = bytearray(names + 124)
    data[:4] = SMV[:4]
    struct.pack_into("<II", data, 0x410, columns, rows)
    struct.pack_into("<QI", data, 0x844, names, 0)
    data += b"".join(struct.pack("<II", n, 10) + "Time\0".encode("utf-16-le") for n in range(columns))
    for n in range(columns):
        struct.pack_into("<QI", data, 0x844 + 124 * (n + 1), len(data), 124 + 8 * rows)
    return bytes(data) + bytes(124) + np.arange(float(rows)).tobytes()


PAST_A_LIMIT = {
    "raw samples": (RAW.replace(b"Points: 4", b"Points: 4000000000"), "4 of the 4000000000"),
    "raw columns": (RAW.replace(b"Variables: 2", b"Variables: 4000000000"), "header is damaged"),
    "ASCII raw samples": (ASCII_RAW.replace(b"Points: 4", b"Points: 4000000000"), "4 of the 4000000000"),
    "smv blocks": (overlapping_smv(), "SIMVIEW"),
    "COMTRADE channels": (combined("ASCII").replace(b",1A,", b",50000000A,"), "fewer lines"),
    "COMTRADE samples": (combined("BINARY").replace(b"1000,4", b"1000,4000000000"), "cannot hold"),
    "columns": (b"1," * 6000 + b"\n", "over 5000 columns"),
    "line": (b"Time,V\n" + b"1" * 2**21, "over a million characters"),
}


@pytest.mark.parametrize("kind", PAST_A_LIMIT)
def test_what_is_past_a_limit_is_refused_in_little_memory(path, kind):
    data, message = PAST_A_LIMIT[kind]
    path.write_bytes(data)
    with memory_under(20), pytest.raises(InputError, match=message):
        read_recording(path)


def test_short_rows_are_not_padded_to_a_long_one(path, monkeypatch):
    monkeypatch.setattr(body, "_WORTH_PANDAS", 0)
    head = "Time,V\n" + "".join(f"{n},1\n" for n in range(99))
    monkeypatch.setattr(blocks, "_HEAD", len(head) - 1)
    path.write_text(head + "99,1" + "," * 2000 + "\n" * 3000 + "100,1\n")
    read_recording(path)  # So that importing pandas is not counted.
    with memory_under(20):
        assert len(read_recording(path).runs[0].time) == 101


AXES = {
    "even": lambda t: t,
    "doubled": lambda t: np.repeat(t[::2], 2)[: len(t)],
    "bunched": lambda t: np.r_[t[0], np.full(len(t) - 2, t[-2]), t[-1]],
    "crowded at the end": lambda t: np.r_[t[0], t[-1] - 1e-6 * (t[-1] - t[:-1])],
    "rounded": lambda t: np.round(t, 2),
    "far from zero": lambda t: t + 1e13,
    "slow": lambda t: t * 1e30,
    "fast": lambda t: t * 1e-300,
    "negative": lambda t: t - 1e3,
}
SHAPES = {
    "right": lambda x: x,
    "zero": np.zeros_like,
    "level": np.ones_like,
    "huge": lambda x: x * 1e35,
    "tiny": lambda x: x * 1e-310,
    "one spike": lambda x: 1e3 * (np.arange(len(x)) == len(x) - 2),
    "alternating": lambda x: (-1.0) ** np.arange(len(x)),
    "ramp": lambda x: np.arange(len(x), dtype=float),
}
RECORDS = {
    "axis": st.sampled_from(["even"] * 4 + list(AXES)),
    "samples": st.sampled_from([3, 17, 18, 40, 200]),
    "periods": st.sampled_from([0.95, 1, 1.21, 2.5]),
    "shapes": st.dictionaries(
        st.sampled_from(["v_out", "i_load", "v_supply"]), st.sampled_from(list(SHAPES)), min_size=1
    ),
    "named": st.booleans(),
}


def record(axis, samples, periods, shapes, named):
    time = times(samples, periods, start=0)
    right = converter(time)
    columns = {
        s if named else f"CH{n}": SHAPES[shape](right[s]) for n, (s, shape) in enumerate(shapes.items())
    }
    return ngspice_raw(Waveforms(AXES[axis](time), columns))


@examples(60)
@given(frequency=st.sampled_from([None, "60", "1e-300", "1e14"]), **RECORDS)
def test_a_degenerate_record_is_measured_or_refused(path, frequency, **kind):
    assert_measured_or_refused(path, record(**kind), frequency)


@pytest.fixture(scope="module")
def simulated():
    return check_case(make_case(CASE)).waveforms


@examples(50)
@given(**RECORDS)
def test_a_degenerate_record_never_agrees(path, simulated, **kind):
    path.write_bytes(record(**kind))
    case = make_case(CASE).model_copy(update={"reference": Reference(file=str(path))})
    try:
        found = compare_reference(case, simulated, 60, lambda case: simulated if FACTOR > 1 else None)
    except InputError as error:
        assert_clear(error)
        return
    json.dumps([found.to_json(), found.quantities], allow_nan=False)
    if found.holds:
        assert any(kind["shapes"].get(signal) == "right" for signal in ("v_out", "i_load"))
