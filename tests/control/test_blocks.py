"""The C library of control blocks, compiled and held against each block's mathematics."""

import cmath
import math
import re
import subprocess

import numpy as np
import pytest
from cffi import FFI
from hypothesis import given, settings
from hypothesis import strategies as st

from spicebench.control.compiler.sources import INCLUDE

HEADER = INCLUDE / "sb_blocks.h"
OMEGA, DT = 2 * math.pi * 50, 1e-4
ffi = FFI()
quick = settings(derandomize=True, max_examples=60, deadline=None, database=None)
angles = st.floats(-20, 20)


@pytest.fixture(scope="module")
def sb(tmp_path_factory):
    library, text = tmp_path_factory.mktemp("blocks") / "blocks.so", HEADER.read_text()
    exported = ["-Dstatic=", "-Dinline=", "-include", "math.h"]
    subprocess.run(["cc", "-shared", "-fPIC", *exported, "-x", "c", HEADER, "-o", library, "-lm"], check=True)
    ffi.cdef("\n".join(re.findall(r"^typedef struct \{.*?^\} \w+;", text, re.MULTILINE | re.DOTALL)))
    ffi.cdef("\n".join(f"{line};" for line in re.findall(r"^static inline (.*)$", text, re.MULTILINE)))
    return ffi.dlopen(str(library))


def vector(z):
    return [z.real, z.imag]


@pytest.mark.parametrize("language", [["c", "-std=c99"], ["c++"]], ids=["c99", "c++"])
def test_the_header_compiles_without_a_warning(language):
    strict = ["-Wall", "-Wextra", "-pedantic", "-Werror", "-fsyntax-only"]
    result = subprocess.run(["cc", "-x", *language, *strict, HEADER], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")


def test_a_limit_does_not_hide_nan(sb):
    assert [sb.sb_clamp(x, -1, 2) for x in (-3, 0.5, 7)] == [-1, 0.5, 2]
    assert math.isnan(sb.sb_clamp(math.nan, -1, 2))
    assert math.isnan(sb.sb_pi_step(ffi.new("sb_pi *", [1, 1, -1, 1]), math.nan, DT))
    assert math.isnan(sb.sb_svpwm([math.nan, 0], 600).a)


@quick
@given(angles)
def test_wrap_keeps_the_direction(sb, angle):
    assert abs(sb.sb_wrap(angle)) <= math.pi + 1e-12
    assert cmath.rect(1, sb.sb_wrap(angle)) == pytest.approx(cmath.rect(1, angle))


def test_pi_is_proportional_plus_integral(sb):
    pi = ffi.new("sb_pi *", [2, 30, -100, 100])
    outputs = [sb.sb_pi_step(pi, 0.5, 0.01) for _ in range(10)]
    assert outputs == pytest.approx([2 * 0.5 + 30 * 0.5 * 0.01 * k for k in range(1, 11)])


@pytest.mark.parametrize("sign", [1, -1])
def test_pi_does_not_wind_up(sb, sign):
    pi = ffi.new("sb_pi *", [2, 30, -10, 10])
    assert [sb.sb_pi_step(pi, sign * 3, 0.01) for _ in range(1000)][-1] == sign * 10
    assert pi.integral == pytest.approx(sign * (10 - 2 * 3))
    assert sb.sb_pi_step(pi, 0, 0.01) == pytest.approx(sign * 4)


def test_a_spike_that_saturates_leaves_the_integral_alone(sb):
    pi = ffi.new("sb_pi *", [2, 30, -10, 10, 5])
    assert sb.sb_pi_step(pi, 1000, 0.01) == 10
    assert pi.integral == 5


def test_lowpass_reaches_63_per_cent_in_one_time_constant(sb):
    lag = ffi.new("sb_lowpass *", [0.01])
    assert [sb.sb_lowpass_step(lag, 1, 0.0025) for _ in range(4)][-1] == pytest.approx(1 - 1 / math.e)
    assert sb.sb_lowpass_step(ffi.new("sb_lowpass *", [0]), 3, DT) == 3


def test_hysteresis_holds_within_its_band(sb):
    comparator = ffi.new("sb_hysteresis *", [1])
    errors = [0.9, 1.1, 0, -0.9, -1.1, 0, 0.9]
    assert [sb.sb_hysteresis_step(comparator, error) for error in errors] == [0, 1, 1, 1, 0, 0, 0]


@quick
@given(angles, angles, st.floats(-50, 50))
def test_a_balanced_set_stands_still_in_dq(sb, theta, lead, common):
    phases = [10 * math.cos(theta + lead - k * 2 * math.pi / 3) for k in range(3)]
    x = sb.sb_park(sb.sb_clarke(*(phase + common for phase in phases)), theta)
    assert complex(x.d, x.q) == pytest.approx(cmath.rect(10, lead))
    back = sb.sb_inverse_clarke(sb.sb_inverse_park(x, theta))
    assert [back.a, back.b, back.c] == pytest.approx(phases, abs=1e-9)


def test_sogi_is_exact_at_its_frequency_even_when_sampled_slowly(sb):
    sogi, dt = ffi.new("sb_sogi *", [math.sqrt(2)]), 1e-3
    for k in range(301):
        y = sb.sb_sogi_step(sogi, 5 * math.cos(OMEGA * k * dt + 1), OMEGA, dt)
    assert complex(y.alpha, y.beta) == pytest.approx(cmath.rect(5, 1))


@pytest.mark.parametrize(("amplitude", "frequency"), [(1, 50), (3e5, 47), (325, 60)])
def test_pll_locks_after_a_jump_of_phase_and_frequency(sb, amplitude, frequency):
    pll, omega = ffi.new("sb_pll *", [OMEGA, 150]), 2 * math.pi * frequency
    sb.sb_pll_step(pll, [0, 0], DT)
    assert sb.sb_pll_step(pll, vector(cmath.rect(amplitude, 2)), DT) == pytest.approx(2)
    for k in range(3000):
        theta = sb.sb_pll_step(pll, vector(cmath.rect(amplitude, omega * k * DT)), DT)
    assert cmath.rect(1, theta) == pytest.approx(cmath.rect(1, omega * k * DT))
    assert (pll.omega, pll.amplitude) == pytest.approx((omega, amplitude))
    assert sb.sb_wrap(sb.sb_pll_step(pll, [0, 0], DT) - theta) == pytest.approx(omega * DT)


@quick
@given(st.floats(0, 1), st.floats(0, math.pi / 3))
def test_svpwm_gives_the_dwell_times_of_the_first_sector(sb, depth, angle):
    duty = sb.sb_svpwm(vector(cmath.rect(depth * 600 / math.sqrt(3), angle)), 600)
    first, second = depth * math.sin(math.pi / 3 - angle), depth * math.sin(angle)
    zero = (1 - first - second) / 2
    assert [duty.a, duty.b, duty.c] == pytest.approx([first + second + zero, second + zero, zero], abs=1e-9)


@quick
@given(st.floats(1, 2000), angles)
def test_svpwm_makes_the_vector_or_the_longest_one_in_its_direction(sb, size, angle):
    duty = sb.sb_svpwm(vector(cmath.rect(size, angle)), 600)
    ratios = np.array([duty.a, duty.b, duty.c])
    made = 600 * 2 / 3 * ratios @ np.exp(2j * np.pi * np.arange(3) / 3)
    hexagon = 600 / math.sqrt(3) / math.cos(angle % (math.pi / 3) - math.pi / 6)
    assert made == pytest.approx(cmath.rect(min(size, hexagon), angle))
    assert 0 <= ratios.min() <= ratios.max() <= 1


def test_svpwm_idles_on_an_empty_link(sb):
    duty = sb.sb_svpwm([0, 0], 0)
    assert (duty.a, duty.b, duty.c) == (0.5, 0.5, 0.5)
