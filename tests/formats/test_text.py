"""Every fixture here is written by the tests, in the layout of the tool that it is named after."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spicebench.errors import InputError
from spicebench.formats.labels import Label, read_label
from spicebench.formats.read import read_recording
from spicebench.formats.text import blocks, body

TIME = [0.0, 0.001, 0.002, 0.003]
VOLTS = [1.5, -2.25, 1234.5, 0.0]
AMPS = [0.5, 0.25, -0.125, 2.0]


def rows(pattern, t=1, v=1, offset=0):
    samples = enumerate(zip(TIME, VOLTS, AMPS, strict=True))
    return "".join(pattern.format(n=n, t=(a + offset) * t, v=b * v, i=c) + "\n" for n, (a, b, c) in samples)


def read(tmp_path, content, encoding="utf-8"):
    path = tmp_path / "waves.dat"
    path.write_bytes(content.encode(encoding))
    return read_recording(path)


BESIDE = (
    "Record Length,4.000000e+00,,0.000,1.5,\nSample Interval,1.0e-03,,0.001,-2.25,\n"
    "Source,CH2,,0.002,1234.5,\n,,,0.003,0.0,\n"
)
LAYOUTS = {
    "psim": ("   Time      Vo     I(R1)  \n" + rows("  {t:.9E} {v:.9E} {i:.9E} "), ["Vo", "I(R1)"]),
    "psim csv": ("Time,V(a,b),Io\n" + rows("{t},{v},{i}"), ["V(a,b)", "Io"]),
    "plecs": ('"Time / s","Probe, 1","Probe, 1"\n' + rows("{t},{v},{i}"), ["Probe, 1", "Probe, 1_2"]),
    "ltspice": ("time\tV(a)\tI(V1)\n" + rows("{t:e}\t{v:e}\t{i:e}"), ["V(a)", "I(V1)"]),
    "expressions": ("time\tV(p)-V(s)\tI_ms\n" + rows("{t:e}\t{v:e}\t{i:e}"), ["V(p)-V(s)", "I_ms"]),
    "ngspice print, with tabs": ("Index   time   v(p)\n------\n" + rows("{n}\t{t:e}\t{v:e}\t"), ["v(p)"]),
    "unit in the name": ("TimeMs,Vo\n" + rows("{t},{v}", t=1000), ["Vo"]),
    "rigol counter": ("X,CH1,Start,Increment\nCounter,VOLT,0,1E-3\n" + rows("{n},{v}"), ["CH1"]),
    "rigol pairs": (
        "X(CH1),CH1,X(CH2),CH2\nSecond,Volt,Second,Volt\n" + rows("{t},{v},{t},{i}"),
        ["CH1", "CH2"],
    ),
    "simulink": ("time, v_inv\n" + rows("{t}, {v}"), ["v_inv"]),
    "tektronix": (
        "Model,X\n\nSample Interval,0.001,,\nVertical Scale,125,2,\n,,,\nLabel,,\nTIME,CH1,CH2\n"
        + rows("{t},{v},{i}"),
        ["CH1", "CH2"],
    ),
    "tektronix, a time for each channel": (
        "Vertical Units,V,,Vertical Units,A\nTIME,CH1,,TIME,CH2\n" + rows("{t},{v},,{t},{i}"),
        ["CH1", "CH2"],
    ),
    "tektronix, settings beside": (BESIDE, ["CH2"]),
    "rigol, index": (
        "X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,0.0e+00,1.0e-03\n" + rows("{n},{v},{i},"),
        ["CH1", "CH2"],
    ),
    "rigol, time": (",CH1,CH2\nSecond,Volt,Volt\n" + rows("{t},{v},{i}, "), ["CH1", "CH2"]),
    "rigol, no time": ("CH1V,CH2V,t0 =0.0e+00, tInc = 1.0e-03,\n" + rows("{v},{i},,"), ["CH1", "CH2"]),
    "rigol, one column": ("CH1(V),t0 = 0s, tInc = 1ms,\n" + rows("{v},,"), ["CH1"]),
    "keysight": ("x-axis,1,2\nsecond,Volt,Volt\n-1E-03,,\n" + rows("{t:+E},{v:+E},{i:+E}"), ["1", "2"]),
    "siglent": ("Horizontal Units,us\nSource,CH1\nSecond,Volt\n" + rows("{t},{v}"), ["CH1"]),
    "siglent, settings beside": (
        "Record Length,4,,Source,CH1\nSample Interval,1e-3,,Second,Volt\n" + rows("Offset,CH1:0,,{t},{v}"),
        ["CH1"],
    ),
    "lecroy": (
        "LECROY,1,Waveform\nSegments,1,SegmentSize,4\n#1,01-Jan,0\nTime,Ampl\n" + rows("{t},{v}"),
        ["Ampl"],
    ),
    "picoscope": (
        "Time;Channel A\n(ms);(mV)\n\n" + rows("{t};{v}", 1e3, 1e3).replace(".", ","),
        ["Channel A"],
    ),
    "units in names": ("# Time (µs)  V out (kV)\n" + rows("{t} {v}", 1e6, 1e-3), ["V out"]),
    "ngspice wrdata": (rows(" {t:e} {v:e} {t:e} {i:e}"), ["column2", "column4"]),
    "ngspice print": (
        "Index  time  v(a)\n-------\n" + rows("{n}\t{t:e}\t{v:e}\t").replace("\t", "  "),
        ["v(a)"],
    ),
    "data frame": (",time_ms,v\n" + rows("{n},{t},{v}", 1e3), ["v"]),
    "thousands": ("Time;V\n" + rows("{t};{v:_}").replace(".", ",").replace("_", "."), ["V"]),
    "quoted decimal commas": ("Time,V\n" + rows('"{t}";"{v}"').replace(".", ",").replace(";", ","), ["V"]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_samples(tmp_path, layout):
    content, names = LAYOUTS[layout]
    (waves,) = read(tmp_path, content).runs
    assert list(waves.signals) == names
    assert waves.time == pytest.approx(TIME)
    for name, expected in zip(names, (VOLTS, AMPS), strict=False):
        assert waves[name] == pytest.approx(expected)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    marks=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    title=st.sampled_from(["", "Essai n° 3", "Run 2, 50 Hz", "2024"]),
    gaps=st.booleans(),
    through_pandas=st.booleans(),
)
def test_a_resaved_file_gives_the_same_samples(
    tmp_path_factory, encoding, marks, ending, title, gaps, through_pandas
):
    separator, decimal = marks
    table = np.column_stack([np.arange(300) * 12.5, np.random.default_rng(1).normal(0, 900, (300, 2))])
    lines = [separator.join(f"{x:.12g}".replace(".", decimal) for x in row) for row in table]
    if gaps:
        lines[200:200] = ["", separator * 2]
    content = ending.join([title, separator.join(["Time(µs)", "Vo", "Io"]), *lines, ""])
    with pytest.MonkeyPatch.context() as patch:
        if through_pandas:
            patch.setattr(blocks, "_HEAD", 3000)
            patch.setattr(blocks, "_BLOCK", 2000)
            patch.setattr(body, "_WORTH_PANDAS", 0)
        (waves,) = read(tmp_path_factory.mktemp("resaved"), content, encoding).runs
    found = np.column_stack([waves.time * 1e6, waves["Vo"], waves["Io"]])
    np.testing.assert_allclose(found, table, rtol=1e-10)


@pytest.mark.parametrize(
    ("heading", "label"),
    [
        ("Vout (mV)", Label("Vout", "V", 1e-3)),
        ("Time / s", Label("Time", "s")),
        ("TIME [MS]", Label("TIME", "s", 1e-3)),
        ("C1 in V", Label("C1", "V")),
        ("I(mA)", Label("I", "A", 1e-3)),
        ("V(A)", Label("V(A)", "V")),
        ("I(V)", Label("I(V)", "A")),
        ("V(ms)", Label("V(ms)", "V")),
        ("i_a", Label("i_a")),
        ("VS (MV)", Label("VS (MV)")),
    ],
)
def test_units_are_told_from_node_names(heading, label):
    assert read_label(heading) == label


def test_stepped_runs_are_kept_apart(tmp_path):
    steps = [f"Step Information: R={n}  (Run: {n}/2)\n" + rows("{t}\t{v}", v=n) for n in (1, 2)]
    recording = read(tmp_path, "time\tV(a)\n" + "".join(steps))
    assert recording.choose(1)[0]["V(a)"] == pytest.approx(VOLTS)
    last, notes = recording.choose(None)
    assert last["V(a)"] == pytest.approx(2 * np.array(VOLTS))
    assert "2 runs" in notes[0]
    with pytest.raises(InputError, match="runs 1 to 2"):
        recording.choose(3)


def test_rounded_times_are_spread_evenly_but_jumps_are_kept(tmp_path):
    true = 0.1 + np.arange(500) * 1.3e-5
    (waves,) = read(tmp_path, "Time,V\n" + "".join(f"{t:.2E},1\n" for t in true)).runs
    assert waves.time == pytest.approx(true, abs=2e-5)
    (square,) = read(tmp_path, "Time,V\n0,1\n1,1\n1,0\n2,0\n2,1\n3,1\n").runs
    assert square.time.tolist() == [0, 1, 1, 2, 2, 3]


CLEAN = "Time,Vo,Io\n" + "".join(f"{n / 1e3:.4E},{n + 0.5:.4E},{n + 1.25:.4E}\n" for n in range(40))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("Time,Vo\n", "no rows of samples"),
        (CLEAN + "1.0E-03,1,1\n", "line 42: time runs backwards"),
        (CLEAN + "4.0E-02,1\n", "cut off"),
        (CLEAN + "\0" * 100, "cut off"),
        (CLEAN.replace("2.0500E+01", "NaN"), 'line 22: Vo is "NaN"'),
        (CLEAN.replace("2.0500E+01", ""), "line 22: Vo is empty"),
        (CLEAN.replace("2.0500E+01", "9.9E+37"), "line 22: Vo .* off the scale"),
        (CLEAN.replace("2.0500E+01", "2,05"), "line 22: the row has more cells"),
        (CLEAN.replace("0.0000E+00", "n/a"), 'line 2: Time is "n/a"'),
        (CLEAN.replace("2.0000E-02", "oops"), "line 22"),
        (CLEAN.replace("2.0000E-02", "#DIV/0!"), "line 22"),
        (CLEAN.replace("Time", "Time (deg)"), 'in "deg"'),
        (CLEAN.replace("Time", "Frequency"), "frequency sweep"),
        (CLEAN.replace("Time", "v1"), "not a waveform"),
        ("Freq.\tV(a)\n1e+00\t(-1.2e+00dB,-4.8e+01°)\n", "frequency sweep"),
        ("Time,Vo\n" + rows("{t},{v}").replace(".", ","), "commas mark decimals"),
        ('Time,V\n0.1,"1,195"\n0.2,"1,200"\n', "ambiguous"),
        ("Sample,CH1\n" + rows("{n},{v}"), "counts samples"),
        ("Time,V,I\n" + rows("12:00:0{n},{v},{i}"), "dates or text"),
        ("Time,V,Time,I\n" + rows("{t},{v},{n},{i}"), "time columns that differ"),
        ("Time,0,1,2,3\nVo,5,6,7,8\n", "along rows"),
        ("Sampling Period,1e-3,\nWaveform Data,\n25,\n-50,\n12,\n", "raw counts"),
        ("Time,V\n0.1,(1.5)\n0.2,(2.5)\n0.3,2.5-\n", r'line 2: V is "\(1.5\)"'),
        ("PK\x03\x04 sheet", "spreadsheet"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_a_file_cut_anywhere_in_its_last_row_is_noticed(tmp_path):
    assert len(read(tmp_path, CLEAN[:-1]).runs[0].time) == 40
    for lost in range(2, 33):
        with pytest.raises(InputError, match="cut off"):
            read(tmp_path, CLEAN[:-lost])


@pytest.mark.parametrize(
    ("fault", "message"), [("0.1,1,1", "time runs backwards"), ("nan,nan,nan", "Time is")]
)
def test_a_fault_deep_in_a_large_file_is_given_its_line(tmp_path, fault, message):
    lines = ["Time,Vo,Io", *(f"{n / 1e3:.9E},1.000000000E+00,2.000000000E+00" for n in range(20_000))]
    lines[9000], lines[15_000] = "", fault
    with pytest.raises(InputError, match=f"line 15001: {message}"):
        read(tmp_path, "\n".join(lines) + "\n")


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Vertical Units,V,,Vertical Units,A\nLabels,,\nTIME,CH1,CH2\n", "{t},{v},{i}"),
        ("Vertical Units,CH1:V CH2:A\nSource,CH1,CH2\nSecond,Value,Value\n", "{t},{v},{i}"),
        (
            "Source,CH1,Source,CH2,\nVertical Units,V,Vertical Units,A,\nWaveform Data,,Waveform Data,,\n",
            "{t},{v},{t},{i},",
        ),
    ],
)
def test_each_channel_gets_its_own_unit_from_the_settings(tmp_path, header, row):
    assert read(tmp_path, header + rows(row)).units == {"CH1": "V", "CH2": "A"}
