"""A simulated walk, and what loggers do to its stamps and values."""

import numpy as np

from stepreach.engine.gait.simulate import walker
from stepreach.engine.samples import Samples

WALK = walker.walk(60, 0.62, 0.55, rate_hz=200)


def walk_at(rate_hz, duration_s=40):
    return WALK.at(np.arange(round(duration_s * rate_hz)) / rate_hz)


def stamped(samples, stamps_s):
    return Samples(stamps_s, samples.acc_m_s2, samples.gyr_rad_s, samples.markers)


def on_arrival_s(time_s, size, apart_s, jitter_s, seed=0):
    """Each burst comes a little after its last sample."""
    rows = np.arange(len(time_s))
    late_s = np.random.default_rng(seed).uniform(0, jitter_s, len(rows))[rows // size]
    last = np.minimum(rows // size * size + size - 1, rows[-1])
    return np.round(time_s[last] + 0.013 + late_s + rows % size * apart_s, 3)


def polled(samples, rate_hz):
    time_s = np.arange(round(samples.duration_s * rate_hz)) / rate_hz
    rows = np.searchsorted(samples.time_s, time_s + 1e-9) - 1
    return Samples(time_s, samples.acc_m_s2[rows], None if samples.gyr_rad_s is None else samples.gyr_rad_s[rows])


def still(rate_hz, noise_m_s2, step_m_s2, count=3000):
    """On the brink between two steps on every axis, where rounding flickers most."""
    noise = np.random.default_rng(1).normal(0, noise_m_s2, (count, 3))
    steps = np.floor(np.array([1.0, 2.0, 9.5]) / step_m_s2) + 0.5
    return Samples(np.arange(count) / rate_hz, np.rint(steps + noise / step_m_s2) * step_m_s2)


def assert_is(found, truth, within_s):
    np.testing.assert_allclose(found.acc_m_s2, truth.acc_m_s2, atol=1e-3)
    errors_s = found.time_s - truth.time_s
    assert np.abs(errors_s - np.median(errors_s)).max() < within_s
