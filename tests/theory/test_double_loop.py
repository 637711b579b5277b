import cmath
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from spicebench.theory.textbook.double_loop import DoubleLoop, loop_sheet

LOOPS = st.builds(
    DoubleLoop,
    Kp=st.floats(0.01, 5),
    Ki=st.floats(1, 1e5),
    tau=st.floats(1e-5, 1e-3),
    C=st.floats(1e-5, 1e-3),
    G=st.floats(0, 1),
    Gi=st.floats(1e-3, 0.1),
)
quick = settings(derandomize=True, max_examples=50, deadline=None)


def state_matrices(loop):
    """The block diagram, with the states v, i and the integral, and the inputs Vref and Id."""
    a = [
        [-loop.G / loop.C, 1 / loop.C, 0],
        [-(loop.Kp + loop.Gi) / loop.tau, -1 / loop.tau, 1 / loop.tau],
        [-loop.Ki, 0, 0],
    ]
    return np.array(a), np.array([[0, -1 / loop.C], [loop.Kp / loop.tau, 0], [loop.Ki, 0]])


@quick
@given(LOOPS, st.floats(1, 2000))
def test_the_transfer_functions_and_the_sheet_are_those_of_the_block_diagram(loop, f):
    (a, b), s = state_matrices(loop), 2j * math.pi * f
    gain, disturbance = np.linalg.solve(s * np.eye(3) - a, b)[0]
    assert loop.voltage_gain(s) == pytest.approx(gain)
    assert loop.output_impedance(s) == pytest.approx(-disturbance)
    sheet = loop_sheet(dict.fromkeys("abc", loop), n=2, Vref=100, f=f)
    assert cmath.rect(sheet["gain_b"], sheet["phase_b"]) == pytest.approx(gain, rel=1e-5)
    assert sheet["unbalance"] == pytest.approx(0, abs=1e-9)


@quick
@given(LOOPS)
def test_stability_agrees_with_the_eigenvalues(loop):
    rightmost = np.linalg.eigvals(state_matrices(loop)[0]).real.max()
    assume(abs(rightmost) > 1e-6)
    assert loop.stable == (rightmost < 0)


def test_the_current_loop_is_three_decibels_down_at_one_over_tau():
    assert DoubleLoop(1, 1, tau=2e-5, C=1e-4).current_gain(5e4j) == pytest.approx(0.5 - 0.5j)
