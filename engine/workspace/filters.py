"""The shared windows, by their half width in rows: the reach test has rows of ticks and rows of steps."""

from stepreach.engine.samples import Floats
from stepreach.engine.signal import stillness, windows


def moving_mean(rows: Floats, half_rows: int) -> Floats:
    return windows.moving_mean(rows, 2 * half_rows + 1, 1, "shrunk")


def moving_spread(rows: Floats, half_rows: int) -> Floats:
    return stillness.moving_spread(rows, 2 * half_rows + 1, 1)


def moving_max(values: Floats, half_rows: int) -> Floats:
    return windows.moving_max(values, 2 * half_rows + 1, 1)
