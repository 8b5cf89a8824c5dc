import numpy as np
from numpy.testing import assert_allclose

from stepreach.engine.signal.calculus import VerticalSpeed, derivative, high_passed_integral, periodic_integral


def test_the_derivative_is_per_second(rate_hz, time_s):
    assert_allclose(derivative(time_s**2, rate_hz)[1:-1], 2 * time_s[1:-1], atol=1e-9)


def test_an_offset_leaves_no_drift_in_an_integral(rate_hz, time_s):
    acc, speed = 0.3 + np.pi * np.cos(np.pi * time_s), np.sin(np.pi * time_s)
    inner = (time_s > 7) & (time_s < 13)
    assert_allclose(periodic_integral(acc, 2.0, rate_hz)[inner], speed[inner], atol=0.03)
    # A plain running sum is half a row early.
    early = np.sin(np.pi * (time_s + 0.5 / rate_hz))
    assert_allclose(high_passed_integral(acc, 0.15, rate_hz)[inner], early[inner], atol=0.05)


def test_the_vertical_speed_ignores_tilt_and_a_wrong_gravity(rate_hz, time_s):
    middles_s = time_s - 0.5 / rate_hz  # a row stands for the step up to it
    size_m_s2 = 10.1 + np.pi * np.cos(np.pi * middles_s) * (middles_s > 10)
    acc_m_s2 = size_m_s2[:, None] * np.column_stack([np.sin(time_s), 0 * time_s, np.cos(time_s)])
    loop = VerticalSpeed(rate_hz, settling_s=10.0)
    speed_m_s = np.concatenate([loop.feed(part) for part in np.array_split(acc_m_s2, 7)])
    assert_allclose(speed_m_s, np.sin(np.pi * time_s) * (time_s > 10), atol=0.25)
