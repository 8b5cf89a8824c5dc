"""Finds where the device turned unrecorded, and puts the turn back, so that it harms nothing on either side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from stepreach.engine.samples import Floats
from stepreach.engine.signal.rotations import turn_between
from stepreach.engine.signal.stillness import still_reading
from stepreach.engine.spans import runs
from stepreach.engine.workspace.filters import moving_max
from stepreach.engine.workspace.tracking.drift.chain import Jump
from stepreach.engine.workspace.tracking.grid import TICK_S, TICKS_A_STEP, Break, Grid, by_step

# A step takes one sample, and the curve through the samples rings for a few more on either side.
_CROSSING_TICKS, _RINGING_TICKS = 6, 10
_SIDE_TICKS = 16
# A step is this many times what the readings do on either side of it.
_SHARP, _VERY_SHARP, _LEAST_STIR_M_S2 = 4.0, 8.0, 0.01
# A hand that jerks along makes steps too, but several.
_ALONE_S = 4.0
# Beside a gap, a hand that does less than this was at rest.
_STEADY_M_S2, _STEADY_RAD_S = 0.15, 0.25


def plain_breaks(grid: Grid) -> list[Break]:
    """The breaks that show in the readings, before any fit."""
    return [*_steps(grid), *_pauses(grid)]


def _steps(grid: Grid) -> Iterator[Break]:
    """Where the accelerometer steps to another reading of the same size, from one sample to the next.

    A hand that comes unstuck can do that too. Little is lost by the mistake: the fit finds the turn's size anew.
    """
    apart = _SIDE_TICKS + _CROSSING_TICKS - 2
    if len(grid.acc_m_s2) < apart + _SIDE_TICKS:
        return
    windows = sliding_window_view(grid.acc_m_s2, _SIDE_TICKS, axis=0)
    means, variances = windows.mean(axis=2), windows.var(axis=2).sum(axis=1)
    before, after = means[:-apart], means[apart:]
    sizes_m_s2 = np.linalg.norm(after - before, axis=1)
    crossed_m_s2 = windows[apart:, :, 0] - windows[:-apart, :, -1]
    stir_m_s2 = np.sqrt((variances[:-apart] + variances[apart:]) / 2) + _LEAST_STIR_M_S2 + grid.acc_resolution_m_s2 / 3
    sharpness = sizes_m_s2 / stir_m_s2 * (np.linalg.norm(crossed_m_s2 - after + before, axis=1) < 0.4 * sizes_m_s2)
    # A tremor on a moving arm makes a staircase. A step lies between two levels, or is very sharp beside one.
    padded = np.pad(means, ((apart, apart), (0, 0)), mode="edge")
    moves_m_s2 = np.linalg.norm(padded[apart:] - padded[:-apart], axis=1)
    levels = np.sum(np.array([moves_m_s2[: -2 * apart], moves_m_s2[2 * apart :]]) < 0.25 * sizes_m_s2, axis=0)
    rates_rad_s = sliding_window_view(grid.gyr_rad_s, _SIDE_TICKS, axis=0)
    turning_rad_s = np.linalg.norm(np.abs(rates_rad_s.mean(axis=2)) + 3 * rates_rad_s.std(axis=2), axis=1)
    resting = np.maximum(turning_rad_s[:-apart], turning_rad_s[apart:]) < _STEADY_RAD_S
    sharpness *= resting & (levels + (sharpness > _VERY_SHARP) >= 2)
    peaks = np.flatnonzero((sharpness > _SHARP) & (sharpness == moving_max(sharpness, _SIDE_TICKS)))
    for peak in peaks:
        near = peaks[slice(*np.searchsorted(peaks, peak + np.array([-1, 1]) * _ALONE_S / TICK_S))]
        alone = (sizes_m_s2[near] > 0.5 * sizes_m_s2[peak]).sum() == 1
        as_heavy = abs(np.linalg.norm(after[peak]) - np.linalg.norm(before[peak])) < 0.5 * sizes_m_s2[peak]
        found = _sudden(int(peak) + (_SIDE_TICKS + apart) // 2, turn_between(after[peak], before[peak]))
        if alone and as_heavy and not grid.lost[found.step - 1 : found.step + 2].any():
            yield found


def _pauses(grid: Grid) -> Iterator[Break]:
    """The gaps that have a resting hand on both sides."""
    for start, stop in runs(grid.lost):
        if start < 2 or stop + 2 > grid.steps:
            continue
        first, last = start * TICKS_A_STEP, stop * TICKS_A_STEP
        before, after = slice(first - _SIDE_TICKS, first), slice(last, last + _SIDE_TICKS)
        if all(_steady(grid, side) for side in (before, after)):
            turn_rad = turn_between(grid.acc_m_s2[after].mean(axis=0), grid.acc_m_s2[before].mean(axis=0))
            yield Break((first + last) // 2, turn_rad, range(start, stop), range(first, last))


def _steady(grid: Grid, ticks: slice) -> bool:
    turning = np.linalg.norm(grid.gyr_rad_s[ticks].mean(axis=0)) >= _STEADY_RAD_S
    return not turning and still_reading(grid.acc_m_s2[ticks], _STEADY_M_S2) is not None


def located(force_m_s2: Floats, attitudes: Floats, jump: Jump) -> Break:
    """The break behind a jump, at the tick that fits it best. Both arrays are in the gyroscope's frame."""
    change_m_s2 = jump.change_m_s2
    ticks = np.arange(max(jump.after * TICKS_A_STEP, 1), (jump.before + 1) * TICKS_A_STEP)
    changes_m_s2 = [_changes(force_m_s2, ticks, look) for look in (_CROSSING_TICKS, _SIDE_TICKS)]
    misses_m_s2 = np.linalg.norm(changes_m_s2 - change_m_s2, axis=2).mean(axis=0)
    tick = int(ticks[np.argmin(misses_m_s2)])
    after_m_s2 = by_step(force_m_s2)[jump.before].mean(axis=0)
    turn_rad = attitudes[tick].T @ turn_between(after_m_s2, after_m_s2 - change_m_s2)
    if misses_m_s2.min() < 0.5 * np.linalg.norm(change_m_s2):
        return _sudden(tick, turn_rad)
    return Break(tick, turn_rad, range(jump.after, jump.before), range(tick, tick))


def _sudden(tick: int, turn_rad: Floats) -> Break:
    step = (tick - 1) // TICKS_A_STEP
    return Break(tick, turn_rad, range(step, step + 1), range(max(tick - _RINGING_TICKS, 1), tick + _RINGING_TICKS))


def _changes(rows: Floats, at: NDArray[np.intp], look: int) -> Floats:
    """At each row of `at`, the mean of the next `look` rows less the mean of the `look` rows before."""
    around = rows[np.clip(np.arange(at[0] - look, at[-1] + look), 0, len(rows) - 1)]
    means = sliding_window_view(around, look, axis=0).mean(axis=2)
    return means[look:] - means[:-look]


def mended(grid: Grid, breaks: Sequence[Break]) -> Grid:
    """The grid with these breaks added. The blurred readings around each are replaced by the level on their side."""
    acc_m_s2, doubt = grid.acc_m_s2.copy(), grid.doubt.copy()
    for one in breaks:
        start, stop = one.blurred.start, min(one.blurred.stop, len(acc_m_s2) - 1)
        acc_m_s2[start : one.tick] = grid.acc_m_s2[max(start - 8, 0) : start].mean(axis=0)
        acc_m_s2[one.tick : stop] = grid.acc_m_s2[stop : stop + 8].mean(axis=0)
        doubt[one.step, 0] += np.sum((TICK_S * (acc_m_s2[start:stop] - grid.acc_m_s2[start:stop]).sum(axis=0)) ** 2)
    return replace(grid, acc_m_s2=acc_m_s2, doubt=doubt, breaks=(*grid.breaks, *breaks))


def without_steps(grid: Grid) -> Floats:
    """The accelerometer's readings, carried on through each break as if nothing had happened."""
    steps_m_s2 = np.zeros_like(grid.acc_m_s2)
    for one in grid.breaks:
        steps_m_s2[one.tick] = grid.acc_m_s2[one.tick] - grid.acc_m_s2[one.tick - 1]
    return grid.acc_m_s2 - np.cumsum(steps_m_s2, axis=0)
