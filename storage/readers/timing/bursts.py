"""Rows that were stamped on arrival, several at a time, as a watch's or a Bluetooth sensor's are."""

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.storage.readers.timing.steady import Rows, steady_times_s

_LONGEST_WAIT_S = 12.0  # any longer between two rows is a gap
_FEWEST_BURSTS = 4
# Where this share of a window's rows come in under half the mean interval, it is more than jitter.
_WINDOW_ROWS = 250
_CROWDED_SHARE = 0.25
# Rows this close are quicker than a worn sensor, and bursts this frequent hide no gap that matters.
_CLOSE_S = 0.004
_FREQUENT_S = 0.25


def spread_s(time_s: Floats, values: Floats, *, expected: bool) -> Floats | None:
    """Times for rows whose stamps don't fall, or None if they have no bursts. `expected`: earlier rows had some."""
    crowded = crowded_steps(np.diff(time_s))
    spread = None
    for rows in _stretches(crowded):
        ends = np.append(np.flatnonzero(~crowded[rows.start : rows.stop - 1]), rows.stop - rows.start - 1)
        if len(ends) >= _FEWEST_BURSTS and _are_bursts(time_s[rows], values[rows], ends, expected):
            spread = time_s.copy() if spread is None else spread
            spread[rows] = steady_times_s(time_s[rows], ends)
    return spread


def crowded_steps(steps_s: Floats) -> Flags:
    """Which steps from row to row are far shorter than their mean. None is, unless many in some window are."""
    usual = (steps_s >= 0) & (steps_s < _LONGEST_WAIT_S)
    crowded = usual & (steps_s < steps_s.sum(where=usual) / max(1, np.count_nonzero(usual)) / 2)
    return crowded if _crowded_windows(crowded).any() else np.zeros(len(steps_s), bool)


def _crowded_windows(crowded: Flags) -> Flags:
    starts = np.arange(0, max(1, len(crowded) - _WINDOW_ROWS // 2), _WINDOW_ROWS)
    if not crowded.any():
        return np.zeros(len(starts), bool)
    return np.add.reduceat(crowded, starts, dtype=int) >= _CROWDED_SHARE * np.diff(starts, append=len(crowded))


def _stretches(crowded: Flags) -> list[slice]:
    """From the first to the last burst of each, since a phone may only begin to batch when its screen goes off."""
    windows = np.convolve(_crowded_windows(crowded), np.ones(3))[1:-1] > 0
    edges = np.flatnonzero(np.diff(windows, prepend=False, append=False)).reshape(-1, 2)
    stretches = []
    for first, stop in edges:
        inside = crowded[first * _WINDOW_ROWS : None if stop == len(windows) else stop * _WINDOW_ROWS]
        steps = first * _WINDOW_ROWS + np.flatnonzero(inside)
        # Rows on their own at either end are bursts that were cut short.
        start, end = int(steps[0]), int(steps[-1]) + 2
        stretches.append(slice(0 if start < 3 else start, len(crowded) + 1 if len(crowded) - end < 2 else end))
    return stretches


def _are_bursts(time_s: Floats, values: Floats, ends: Rows, expected: bool) -> bool:
    """Stamps alone can't tell bursts from short recordings with gaps between. But motion jumps across a gap."""
    if not np.any(time_s % 1):
        return False  # a spreadsheet has rounded them, and what else it did is unknown
    between = np.zeros(len(time_s) - 1, bool)
    between[ends[:-1]] = True
    jumps = np.abs(np.diff(values, axis=0)).sum(axis=1)
    within, across = jumps[~between & (jumps > 0)], jumps[between & (jumps > 0)]
    if len(within) < 0.15 * np.count_nonzero(~between) or not len(across):
        return expected  # the same rows written again, or else a sensor at rest
    if across.mean() > (1.5 + 2 / np.sqrt(len(across))) * within.mean():
        return False
    if expected or np.diff(time_s)[~between].mean() <= _CLOSE_S or np.median(np.diff(time_s[ends])) <= _FREQUENT_S:
        return True
    # Would a gap have shown? Not in a sensor at rest.
    return bool(np.abs(np.diff(values[ends], axis=0)).sum(axis=1).mean() > 2.5 * within.mean())
