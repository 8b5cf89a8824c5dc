"""What a watch or a logging app does to a simulated sensor's readings before anyone sees them."""

from dataclasses import replace

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Samples
from stepreach.engine.signal.filters import blurred
from stepreach.engine.signal.rotations import levelling, turns


def smoothed(samples: Samples, sigma_s: float) -> Samples:
    """Through the watch's own low-pass filter."""
    rows = sigma_s * samples.rate_hz
    gyr_rad_s = None if samples.gyr_rad_s is None else blurred(samples.gyr_rad_s, rows)
    return replace(samples, acc_m_s2=blurred(samples.acc_m_s2, rows), gyr_rad_s=gyr_rad_s)


def levelled(samples: Samples, settling_s: float) -> Samples:
    """In the world's axes, with no turning left, by a complementary filter (Mahony, Hamel and Pflimlin, 2008).

    Such a filter takes any lasting acceleration for a tilt, within `settling_s`, and so hides part of a slow reach.
    """
    assert samples.gyr_rad_s is not None
    first_second = samples.time_s < samples.time_s[0] + 1
    rates_rad_s = samples.gyr_rad_s - samples.gyr_rad_s[first_second].mean(axis=0)
    intervals_s = np.diff(samples.time_s, prepend=samples.time_s[0])
    steps = turns((rates_rad_s + np.roll(rates_rad_s, 1, axis=0)) / 2 * intervals_s[:, None])
    attitude, force_m_s2 = levelling(samples.acc_m_s2[first_second].mean(axis=0)), np.empty((len(samples), 3))
    for row, step in enumerate(steps):
        attitude = attitude @ step
        force_m_s2[row] = attitude @ samples.acc_m_s2[row]
        right, forward, _ = force_m_s2[row] / GRAVITY_M_S2 * intervals_s[row] / settling_s
        attitude = np.array([[1, 0, -right], [0, 1, -forward], [right, forward, 1]]) @ attitude
    return replace(samples, acc_m_s2=force_m_s2, gyr_rad_s=np.zeros_like(force_m_s2))


def paused(samples: Samples, at_s: float, gap_s: float) -> Samples:
    """With the clock running on through a pause."""
    return Samples.joined([samples.between(-np.inf, at_s), samples.between(at_s, np.inf).shifted(gap_s)])
