"""Step length from the trunk's rise and fall, as an inverted pendulum (after Zijlstra and Hof, 2003)."""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import Rows

_LEG_PER_HEIGHT = 0.53
# For the part of a step spent on both feet. Zijlstra and Hof give 1.25; `benchmarks/gait/speed.py` finds this best.
_CORRECTION = 1.2
# A quick walker gets a little further for the same rise than a slow one. The same script chooses this power. Unlike a
# term for sway or braking, it can't make a faster walk read slower.
_USUAL_STRIDE_S, _PACE_POWER = 1.15, 0.2


def rises_m(trunk: Trunk, rows: Rows) -> Floats:
    """The rise in the step up to each row: twice the wave that fits two to a stride.

    It is read over the whole stride, so that the drop of a limp, which comes once in it, isn't taken for a long step.
    """
    rise_m = np.full(len(rows), np.nan)
    for foot in (0, 1):
        ends = rows[foot::2]
        if len(ends) < 2:
            continue
        counts = np.maximum(np.diff(ends), 1)
        phase = 4 * np.pi * np.interp(np.arange(ends[0], ends[-1] + 1), ends, np.arange(len(ends)))
        vertical = trunk.vertical[ends[0] : ends[-1] + 1]
        cosine, sine = np.add.reduceat(vertical * (np.cos(phase), np.sin(phase)), ends[:-1] - ends[0], axis=1)
        rise_m[foot + 2 :: 2] = 4 * np.hypot(cosine, sine) / counts / (4 * np.pi * RATE_HZ / counts) ** 2
    rise_m[1:2] = rise_m[2:3] if len(rows) > 2 else 0.0
    return rise_m


def step_lengths_m(rise_m: Floats, height_m: float) -> Floats:
    return _CORRECTION * 2 * np.sqrt(2 * _LEG_PER_HEIGHT * height_m * rise_m)


def unit_lengths_m(trunk: Trunk, rise_m: Floats) -> Floats:
    """Each step's length, were the walker a metre tall."""
    return step_lengths_m(rise_m, 1.0) * (_USUAL_STRIDE_S / trunk.stride_s) ** _PACE_POWER


def distance_m(unit_length_m: float, height_m: float) -> float:
    return float(unit_length_m * np.sqrt(height_m))
