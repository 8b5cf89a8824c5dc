"""Rows that only repeat the last value, from a logger whose timer is quicker than its sensor."""

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.storage.readers.timing.steady import steady_times_s

# A sensor at rest repeats itself too, if it is coarsely rounded, but it moves by its smallest step or two. After a
# leap of several, a real sample is hardly ever the same again on every axis.
_LEAP_STEPS = 8
# Calibration leaks a little of each step into the other axes, so a leap is also large among changes or values.
_LEAP_OVER_LEAST = 3.5
_LEAP_SHARE = 0.1
_FEWEST_LEAPS = 20
_HELD_SHARE = 0.1
_LONGEST_HOLD_S = 1.1


def hold_s(time_s: Floats, values: Floats, so_far_s: float | None) -> float | None:
    """The time between new values, or None where every row has one. Rows that show neither leave it as it was."""
    if np.count_nonzero(values[1:, 0] == values[:-1, 0]) < min(_FEWEST_LEAPS, len(values) * _HELD_SHARE / 2):
        return None
    starts = np.flatnonzero(_is_new(values))
    lasts_s = np.diff(time_s[starts])[1:]
    # A row that is written twice under one stamp is a repeat, and not a hold.
    repeated = (time_s[starts[1:] - 1] > time_s[starts[:-1]])[1:]
    leaps = _leaps(values[starts[:-1]]) & (lasts_s > 0) & (lasts_s < _LONGEST_HOLD_S)
    leaps &= values[starts[1:-1]].any(axis=1)  # zeros are a sensor that is silent
    if np.count_nonzero(leaps) < _FEWEST_LEAPS:
        return so_far_s
    if np.count_nonzero(repeated[leaps]) < max(_FEWEST_LEAPS / 2, _HELD_SHARE * np.count_nonzero(leaps)):
        return None
    lasts_s = lasts_s[leaps]
    return float(lasts_s[lasts_s < 2.5 * np.median(lasts_s)].mean())


def sampled(time_s: Floats, values: Floats, interval_s: float) -> tuple[Floats, Flags]:
    """The rows' times, and which rows are samples. A value that stays for longer is kept at the sensor's rate."""
    new = _is_new(values)
    runs = np.cumsum(new) - 1
    ticks = np.floor((time_s - time_s[new][runs]) / interval_s + 0.01)
    left_s = np.append(time_s[new][1:], np.inf)[runs] - time_s
    kept = new | ((np.diff(ticks, prepend=0) > 0) & (left_s > 0.75 * interval_s))
    steps_s = np.diff(time_s[kept])
    # A timer that is no multiple of the sensor's rate sees each value a varying time late.
    if len(steps_s) > _FEWEST_LEAPS and steps_s.min() > 0 and np.mean(np.abs(steps_s / interval_s - 1) > 0.05) > 0.1:
        time_s = time_s.copy()
        time_s[kept] = steady_times_s(time_s[kept], np.arange(len(steps_s) + 1))
    return time_s, kept


def _leaps(values: Floats) -> Flags:
    if len(values) < 2:
        return np.zeros(0, bool)
    changes = np.abs(np.diff(values, axis=0))
    sizes = changes.max(axis=1)
    notable = min(_LEAP_OVER_LEAST * sizes.min(), _LEAP_SHARE * np.median(np.linalg.norm(values, axis=1)))
    return sizes >= max(_LEAP_STEPS * changes[changes > 0].min(), notable)


def _is_new(values: Floats) -> Flags:
    return np.append(True, (values[1:] != values[:-1]).any(axis=1))
