import numpy as np
from numpy.testing import assert_allclose

from stepreach.engine.signal.resampling import RunningIntegral, spline_means, step_means


def uneven_s(random, rate_hz):
    return (np.arange(round(4 * rate_hz)) + random.uniform(0, 0.4, round(4 * rate_hz))) / rate_hz


def test_shaking_at_the_grids_own_rate_is_not_taken_for_a_level(rate_hz, random):
    time_s, grid_s = uneven_s(random, 10 * rate_hz), np.arange(1, 3, 1 / rate_hz)
    values = np.column_stack([time_s + np.cos(2 * np.pi * rate_hz * (time_s - 1)), -time_s])
    assert_allclose(step_means(time_s, values, grid_s, rate_hz), np.column_stack([grid_s, -grid_s]), atol=0.03)


def test_sparse_samples_are_interpolated(rate_hz, random):
    time_s, grid_s = uneven_s(random, rate_hz / 2), np.arange(1, 3, 1 / rate_hz)
    assert_allclose(step_means(time_s, time_s[:, None], grid_s, rate_hz)[:, 0], grid_s)


def test_a_splines_means_are_exact_for_a_cubic(rate_hz, random):
    time_s, edges_s = uneven_s(random, 20), np.arange(1, 3, 1 / rate_hz)
    assert_allclose(spline_means(time_s, 4 * time_s**3, edges_s, degree=3), np.diff(edges_s**4) * rate_hz)


def test_the_running_integral_is_the_same_however_the_samples_arrive(rate_hz, random):
    time_s, integral = uneven_s(random, 100), RunningIntegral(rate_hz, columns=1)
    parts = np.split(time_s, np.unique(random.integers(1, len(time_s), 30)))
    fed = [integral.feed(part_s, 2 * part_s[:, None]) for part_s in parts]
    ends_s = np.concatenate([ends_s for ends_s, _ in fed])
    assert_allclose(ends_s, time_s[0] + np.arange(1, int(np.ptp(time_s) * rate_hz) + 1) / rate_hz)
    steps = np.concatenate([np.diff(edges[:, 0]) for _, edges in fed])
    assert_allclose(np.cumsum(steps), ends_s**2 - time_s[0] ** 2, atol=1e-4)
