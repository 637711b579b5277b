import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spicebench.bundled import CASES
from spicebench.case.reference import Reference
from spicebench.casefile import load_case, make_case
from spicebench.checking.columns import steady_waves
from spicebench.checking.pipeline import check_case
from spicebench.comparison.compare import compare_reference
from spicebench.errors import InputError
from tests.comparison.converter_records import CASE, converter, save, times

TIME = times(1000)
RIGHT = converter(TIME)


@pytest.fixture(scope="module")
def compare(tmp_path_factory):
    case, path = make_case(CASE), tmp_path_factory.mktemp("records") / "run.csv"
    simulated = check_case(case).waveforms

    def run(columns, time=TIME, explain=False, **reference):
        named = Reference(file=str(save(path, time, columns)), **reference)
        solve = steady_waves if explain else lambda case: None
        return compare_reference(case.model_copy(update={"reference": named}), simulated, 60, solve)

    return run


def noisy(columns, share, seed):
    rng = np.random.default_rng(seed)
    return {name: x + share * np.abs(x).max() * rng.standard_normal(len(x)) for name, x in columns.items()}


def channels(columns):
    return {f"CH{n}": x for n, x in enumerate(columns.values(), 1)}


RECORDS = {
    "start": st.floats(0, 1),
    "samples": st.sampled_from([200, 203.7, 1000]),
    "periods": st.sampled_from([1, 2.4]),
    "noise": st.sampled_from([0, 0.01]),
    "seed": st.integers(0, 99),
}


@settings(max_examples=20, derandomize=True, deadline=None)
@given(delay=st.floats(-170, 170), **RECORDS)
def test_a_correct_record_passes_and_its_shift_is_found(compare, delay, start, samples, periods, noise, seed):
    time = times(samples, periods, start)
    found = compare(noisy(converter(time + delay / 360 / 60), noise, seed), time)
    assert found.holds
    assert found.messages == ()
    assert found.shift == pytest.approx(delay, abs=0.3)
    assert found.quantities["idc"] == pytest.approx(7.048, rel=0.01)  # Sutikno, example 2.2: 7.05 A


@settings(max_examples=20, derandomize=True, deadline=None)
@given(
    fault=st.sampled_from([{"alpha": 63}, {"alpha": 57}, {"L": 0.024}, {"L": 0.016}]),
    names=st.sampled_from([["i_load"], ["v_out", "i_load"], list(RIGHT)]),
    **RECORDS,
)
def test_three_degrees_or_a_fifth_of_the_inductance_fails(
    compare, fault, names, start, samples, periods, noise, seed
):
    time = times(samples, periods, start)
    wrong = converter(time, **fault)
    assert not compare(noisy({name: wrong[name] for name in names}, noise, seed), time).holds


def test_an_edge_one_sample_late_passes_and_three_samples_late_fails(compare):
    time = times(200, 1, start=1.2 / 360 / 60)  # The samples after the edge are 0.6° and 2.4° from it.
    first = np.flatnonzero(np.diff(converter(time)["v_out"]) > 100) + 1
    for late, holds in ((1, True), (3, False)):
        v_out = converter(time)["v_out"]
        for edge in first:
            v_out[edge : edge + late] = 0
        found = compare({"v_out": v_out}, time, explain=holds)
        assert found.holds is holds
        assert any("one sample" in warning for warning in found.warnings) is holds


def resistive(time, alpha):
    angle = 360 * 60 * time
    return np.where(angle % 180 >= alpha, 120 * np.sqrt(2) * np.abs(np.sin(np.radians(angle))), 0.0)


@pytest.mark.parametrize("error", [3, -3, 3.4])
def test_three_degrees_never_pass_for_an_edge_one_sample_off(tmp_path, error):
    """At 200 samples a period, with nothing smoothed, a third of all start times give the same samples."""
    case = CASE | {"load": {"R": 10}, "reference": {"file": str(tmp_path / "run.csv")}}
    simulated, outcomes = check_case(make_case(CASE | {"load": {"R": 10}})).waveforms, set()

    def near_only(case):
        return steady_waves(case) if abs(case.alpha - 60) == 3.25 else None

    for start in (0.1, 0.4, 0.6, 0.9, 1.2, 1.4, 1.7):
        time = times(200, 1, start / 360 / 60)
        save(tmp_path / "run.csv", time, {"Vo": resistive(time, 60 + error)})
        try:
            outcomes.add(compare_reference(make_case(case), simulated, 60, near_only).holds)
        except InputError as refusal:
            assert f"(alpha) of {60 + round(error)}° instead of 60°" in str(refusal)
            outcomes.add("undecided")
    assert outcomes == {False, "undecided"}


def test_a_smoothed_current_shows_that_a_late_edge_is_no_wrong_angle(compare):
    time = times(200, 1, start=0.3 / 360 / 60)
    columns = converter(time) | {"v_out": converter(time, alpha=63)["v_out"]}
    assert compare(columns, time, explain=True).holds


def test_ringing_does_not_hide_an_error(compare):
    ringing = 0.025 * RIGHT["i_load"].max() * (-1.0) ** np.arange(len(TIME))
    (match,) = compare({"Io": 1.04 * RIGHT["i_load"] + ringing}).signals
    assert match.error == pytest.approx(0.04, rel=0.05)
    assert not match.holds


def test_a_burst_of_short_steps_is_not_taken_for_noise_throughout(compare):
    time = np.sort(np.r_[times(400, 1), 0.81 + 1e-8 * np.arange(1, 400)])
    burst = (time > 0.81 + 2e-8) & (time < 0.81 + 398e-8)
    rattle = burst * np.random.default_rng(1).normal(0, 0.7, len(time))
    (match,) = compare({"Io": 1.03 * converter(time)["i_load"] + rattle}, time).signals
    assert match.error == pytest.approx(0.03, rel=0.05)
    assert not match.holds


def test_what_noise_or_a_gap_can_hide_is_said(compare):
    time = times(200, 1)
    assert "can hide an error" in compare(noisy({"Vo": converter(time)["v_out"]}, 0.04, 1), time).warnings[0]
    kept = np.abs(360 * 60 * TIME % 180 - 60) > 10
    assert re.search("for 2[01]° around", compare({"Vo": RIGHT["v_out"][kept]}, TIME[kept]).warnings[0])


def test_a_half_wave_current_is_not_taken_for_a_valve_of_the_bridge(compare):
    columns = {"CH1": RIGHT["v_supply"], "CH2": np.maximum(RIGHT["i_supply"], 0)}
    with pytest.raises(InputError, match="may be another circuit's output"):
        compare(columns)
    assert compare(columns, map={"CH2": "i_t1"}).holds


def test_the_file_gives_its_own_distortion_as_far_as_its_samples_reach(tmp_path):
    time = times(400, 1, start=0.45 / 360 / 60)
    save(tmp_path / "run.csv", time, {"Is": 10 * np.sign(np.sin(120 * np.pi * time))})
    claims = {"thd_7": "41.4 %", "thd_150": "48 %", "harmonics": {3: "50 %"}}
    case = {"topology": "bridge", "source": CASE["source"], "load": {"I": 10}, "claims": claims}
    found = check_case(make_case(case | {"reference": {"file": str(tmp_path / "run.csv")}})).quantities
    # A square wave's harmonic n is 1/n of its fundamental.
    assert found["thd_7"].reference == pytest.approx(np.linalg.norm([1 / 3, 1 / 5, 1 / 7]), rel=1e-3)
    assert found["harmonics"].reference == pytest.approx(2 / 3, rel=1e-3)
    assert found["thd_150"].reference is None


def test_missing_rows_are_no_proof_of_agreement(compare):
    kept = np.r_[0:2100, 2800:3000]
    with pytest.raises(InputError, match=r"no sample from 0\.835 s to 0\.8466"):
        compare({name: x[kept] for name, x in RIGHT.items()}, TIME[kept])


def test_one_shift_serves_all_signals(compare):
    assert not compare(RIGHT | {"i_load": np.roll(RIGHT["i_load"], 20)}).holds


def test_uneven_steps_and_a_start_up_are_no_fault(compare):
    time = np.cumsum(np.random.default_rng(3).uniform(2e-6, 4e-5, 4000))
    columns = converter(time)
    found = compare(columns | {"i_load": columns["i_load"] * (time > 0.02)}, time)
    assert found.holds
    assert found.warnings == ()


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (converter(TIME, rms=120 / np.sqrt(2)), "120 V peak instead of 120 V rms"),
        (converter(TIME, f=50), "frequency is 50 Hz"),
        (converter(TIME, alpha=63), "firing angle (alpha) of 63.0°"),
        (converter(TIME, L=0.024), "(load.L) of 0.024 H"),
        (converter(TIME, drop=1.2), "drop of 1.20 V"),
        (RIGHT | {"i_supply": -RIGHT["i_supply"]}, "CH4 is i_supply with its sign reversed"),
        (RIGHT | {"v_out": RIGHT["v_out"] / 10}, "CH2 is 0.1 times v_out, as from a probe factor"),
    ],
)
def test_the_cause_of_a_difference_is_named(compare, columns, cause):
    found = compare(channels(columns), explain=True)
    assert not found.holds
    assert cause in found.diagnosis[0]


def test_no_cause_is_named_that_does_not_reproduce_the_file(compare):
    (diagnosis,) = compare(converter(TIME, alpha=70, L=0.01, R=5.5), explain=True).diagnosis
    assert diagnosis.startswith("No single change")


@pytest.mark.parametrize(
    ("names", "how"),
    [
        (["Vs", "Vo", "Io", "Is"], "name"),
        (["V(in)", "V(out)", "Load current", "Source current"], "name"),
        (["CH1", "CH2", "CH3", "CH4"], "shape"),
    ],
)
def test_columns_are_matched(compare, names, how):
    found = compare(dict(zip(names, RIGHT.values(), strict=True)))
    assert [(m.column, m.signal, m.matched_by) for m in found.signals] == [
        (name, signal, how) for name, signal in zip(names, RIGHT, strict=True)
    ]


def test_a_map_overrides_names_and_undoes_a_probe(compare):
    columns = {"Vo": -0.1 * RIGHT["i_load"], "Io": RIGHT["v_supply"], "gate": RIGHT["v_out"] > 0}
    found = compare(columns, map={"vo": "-0.1*i_load", "Io": "ignore"})
    assert found.holds
    assert found.unused == ("Io", "gate")
    assert "gate" in found.warnings[0]


def test_a_wider_tolerance_admits_a_rougher_record(compare):
    high = {"v_out": 1.02 * RIGHT["v_out"]}
    assert compare(high).signals[0].error == pytest.approx(0.02, rel=0.05)
    assert not compare(high).holds
    assert compare(high, tolerance=0.03).holds


def test_a_record_that_has_not_settled_is_warned_of(compare):
    found = compare({"Vo": RIGHT["v_out"] * (1 - np.exp(-(TIME - 0.8) * 150))})
    assert any("has not settled" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("columns", "reference", "message"),
    [
        ({"Vs": RIGHT["v_supply"]}, {}, "verifies nothing"),
        ({"x1": np.cos(TIME * 1e4)}, {}, "no column matches"),
        ({"CH1": RIGHT["v_out"], "CH2": 1.05 * RIGHT["v_out"]}, {}, "CH1 and CH2 both look like v_out"),
        ({"Vo": RIGHT["v_out"], "Vdc": 1.05 * RIGHT["v_out"]}, {}, "ambiguous"),
        (RIGHT, {"map": {"Vx": "v_out"}}, 'no column "Vx"'),
        (RIGHT, {"map": {"v_out": "v_ouy"}}, "Did you mean v_out"),
        (RIGHT, {"map": {"v_out": "0*v_out"}}, "no usable factor"),
    ],
)
def test_what_cannot_be_compared_is_refused(compare, columns, reference, message):
    with pytest.raises(InputError, match=message):
        compare(columns, **reference)


def test_less_than_a_period_is_refused(compare):
    with pytest.raises(InputError, match="less than one period"):
        compare({"Vo": RIGHT["v_out"][:900]}, TIME[:900])


def test_a_wrong_ripple_fails_though_the_mean_is_close(tmp_path):
    def reservoir(C):
        """An ideal half-wave rectifier's output is the greater of the supply and the capacitor's decay."""
        time, v = times(2000, 2, 0, f=50), [0.0]
        for t in time:
            v.append(max(220 * np.sin(100 * np.pi * t), v[-1] * np.exp(-1e-5 / (100 * C))))
        source = {"voltage": "220 V peak", "frequency": 50}
        reference = {"file": str(save(tmp_path / "run.csv", time[2000:], {"Vo": v[2001:]}))}
        case = {"topology": "half_wave", "source": source, "load": {"R": 100, "C": 4700e-6}}
        return check_case(make_case(case | {"reference": reference}))

    assert reservoir(4700e-6).status == "pass"
    (match,) = reservoir(3600e-6).comparison.signals
    assert match.error < match.tolerance
    assert not match.holds


@pytest.mark.parametrize("path", sorted((CASES / "references").glob("*.yaml")), ids=lambda path: path.stem)
def test_pulsim_agrees(path):
    result = check_case(load_case(path))
    assert result.status == "pass", result.messages
    assert len(result.comparison.signals) == 4
    idc = result.quantities["idc"]
    assert idc.reference == pytest.approx(idc.exact, rel=1e-3)
