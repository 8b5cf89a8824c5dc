"""Which steps are straight, level and in rhythm. Turns, stairs, starts and stops make anyone's steps uneven.

One sensor can't see a steady climb, so stairs show only as strides unlike the rest of the walk.
"""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.peaks import Rows
from stepreach.engine.signal.statistics import median

MOST_RISE_RATIO = 1.7

_FASTEST_TURN_RAD_S = np.radians(15)  # over a whole stride, in which the pelvis's own twist cancels
_MOST_LEAN_M_S2 = 0.6  # 3.5° of lean, or as much speeding up
_MOST_CORNERING_M_S2 = 0.35  # without a gyroscope, the only sign of a turn; a sidestep gives it too
_MOST_STRIDE_CHANGE = 0.2
_LONGEST_DROPOUT_S = 0.12


def turning_steps(window: Window, trunk: Trunk, rows: Rows) -> Flags:
    if window.gyr_rad_s is None:
        return np.zeros(len(rows), bool)
    return _steps_of(np.abs(_stride_means(trunk.axes[2] @ window.gyr_rad_s, rows)) > _FASTEST_TURN_RAD_S)


def unusual_steps(window: Window, trunk: Trunk, rows: Rows, step_s: Floats, rise_m: Floats) -> Flags:
    """The steps of any stride that is unlike the bout's usual one, or that the sensor partly missed."""
    stride_s = step_s[2:] + step_s[1:-1]
    whole = np.isfinite(stride_s)
    if not whole.any():
        return np.ones(len(rows), bool)
    usual = np.abs(stride_s / median(stride_s[whole]) - 1) < _MOST_STRIDE_CHANGE
    bounce_m = np.maximum(rise_m[2:] + rise_m[1:-1], 1e-6)
    usual &= np.abs(np.log(bounce_m / median(bounce_m[whole]))) < np.log(MOST_RISE_RATIO)
    lean = _stride_means(trunk.forward, rows)
    usual &= np.abs(lean - median(lean)) < _MOST_LEAN_M_S2
    if window.gyr_rad_s is None:
        cornering = _stride_means(trunk.left, rows)
        usual &= np.abs(cornering - median(cornering)) < _MOST_CORNERING_M_S2
    usual &= _stride_means(window.spacing_s > _LONGEST_DROPOUT_S, rows) == 0
    unusual = _steps_of(~usual)
    unusual[:2] = True  # setting off
    return unusual


def _stride_means(signal: Floats | Flags, rows: Rows) -> Floats:
    sums = np.cumsum(signal, dtype=np.float64)[rows]
    return (sums[2:] - sums[:-2]) / np.maximum(rows[2:] - rows[:-2], 1)


def _steps_of(strides: Flags) -> Flags:
    """Strides overlap: the one that ends at a contact holds that contact's step and the step before."""
    steps = np.zeros(len(strides) + 2, bool)
    steps[2:] = strides
    steps[1:-1] |= strides
    return steps
