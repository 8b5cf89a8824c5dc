"""When a sensor that ticks steadily took its samples, from stamps that came a varying time later."""

from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from stepreach.engine.samples import Floats

Rows = NDArray[np.intp]

# A delivery that is late is caught up with in this time. One that isn't was lost.
_CATCH_UP_S = 2.0
# Lateness is averaged over this long: enough to lose its jitter, and little enough to follow a drifting clock.
_AVERAGED_S = 5.0


def steady_times_s(stamps_s: Floats, ends: Rows) -> Floats:
    """`ends` are the rows that end a delivery, the last row among them. A lost delivery leaves a gap.

    Against the row's number, their stamps lie on a line but for their lateness, and a loss is a step in that line.
    """
    at_s = stamps_s[ends] - stamps_s[0]
    period_s = float(np.median(np.diff(at_s)))
    ahead = int(np.clip(_CATCH_UP_S / period_s, 1, len(ends) // 2))
    interval_s = float(np.median((at_s[ahead:] - at_s[:-ahead]) / (ends[ahead:] - ends[:-ahead])))
    for _ in range(2):
        runs, late_s = _runs(at_s - interval_s * ends, period_s, ahead)
        if (along := _centred(ends, runs)).any():
            interval_s += float(along @ _centred(late_s, runs) / (along @ along))
    runs, late_s = _runs(at_s - interval_s * ends, period_s, ahead)
    rows = np.arange(len(stamps_s))
    times_s = interval_s * rows
    for first, stop in pairwise([0, *(np.flatnonzero(np.diff(runs)) + 1), len(ends)]):
        count = stop - first
        groups = np.arange(count) * int(np.clip(count * period_s / _AVERAGED_S, 1, count)) // count
        own = slice(ends[first - 1] + 1 if first else 0, ends[stop - 1] + 1)
        times_s[own] += np.interp(rows[own], _means(ends[first:stop], groups), _means(late_s[first:stop], groups))
    least_s = interval_s / 4 * rows
    return stamps_s[0] + np.maximum.accumulate(times_s - least_s) + least_s


def _runs(late_s: Floats, period_s: float, ahead: int) -> tuple[Rows, Floats]:
    """For each delivery, the number of its run between losses, and its lateness short of any stall."""
    window = max(3, ahead)
    floor_s = sliding_window_view(np.append(late_s, np.full(window - 1, np.inf)), window).min(axis=1)
    jitter_s = float(np.median(np.abs(np.diff(late_s))))
    rises_s = np.diff(floor_s)
    rises_s[-1] -= period_s  # the last delivery may have been cut short
    lost = rises_s > max(period_s / 2, 3 * jitter_s)
    late_s = np.minimum(late_s, floor_s + 4 * jitter_s)
    if not lost[-1]:
        late_s[-1] = late_s[-2]
    return np.append(0, np.cumsum(lost)), late_s


def _means(values: Floats | Rows, groups: Rows) -> Floats:
    return np.bincount(groups, values) / np.bincount(groups)


def _centred(values: Floats | Rows, groups: Rows) -> Floats:
    return values - _means(values, groups)[groups]
