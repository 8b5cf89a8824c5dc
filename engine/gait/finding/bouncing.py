"""Where a recording may hold walking: stretches in which the phone bounces along gravity."""

from itertools import pairwise

import numpy as np

from stepreach.engine.gait.signals import RATE_HZ, integral, moving_mean, rows_in, sizes, smoothed
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.peaks import Rows, around, peaks
from stepreach.engine.signal.statistics import median

FEWEST_STEPS = 4
# The longer step of a limp with a stride of 3 s. Slower than this, a walk is separate steps with no rhythm.
LONGEST_STEP_S = 1.9

_LEAST_BOUNCE_M_S2 = 0.25
# A shuffle hardly bounces, but it sways, and it keeps that up.
_LEAST_SHUFFLE_M_S2, _LEAST_SWAY_M_S2 = 0.06, 0.15
_SHUFFLE_S = 4.0
_LEAST_AT_AN_END = 0.3  # of the stretch's usual bounce; any less is a shift of weight
# Sitting down, standing up and handling the phone tilt it faster, or move it further up and down, than walking does.
_FASTEST_TILT_RAD_S = np.radians(20)
_FASTEST_RISE_M_S = 0.4
# A jog or a swinging arm moves it further too, but in quick, hard bounces.
_SWINGING_STEP_S, _SWINGING_BOUNCE_M_S2, _FASTEST_SWINGING_RISE_M_S = 0.7, 2.0, 0.7
_JOGGING_STEP_S, _JOGGING_BOUNCE_M_S2, _FASTEST_JOGGING_RISE_M_S = 0.48, 6.0, 1.0
_MARGIN, _NEARBY, _APART = rows_in(0.7), rows_in(0.4), rows_in(0.2)


def bouncing_stretches(window: Window) -> list[Window]:
    if len(window) < rows_in(2.0):
        return []
    gravity = moving_mean(moving_mean(window.acc_m_s2, 1.2), 1.0)
    size = np.maximum(sizes(gravity), 1e-6)
    up = gravity / size
    vertical = np.einsum("ij,ij->j", window.acc_m_s2, up) - size
    tops, heights = _bounces(vertical)
    kept = heights >= _LEAST_BOUNCE_M_S2
    if not kept.all():
        kept |= _shuffling(window.acc_m_s2 - gravity, tops, heights)
    tops, heights = tops[kept], heights[kept]
    if len(tops) < FEWEST_STEPS:
        return []
    upright = _upright(up, vertical, tops, heights)
    tops, heights = tops[upright], heights[upright]
    stretches = []
    for start, stop in pairwise([0, *(np.flatnonzero(np.diff(tops) > rows_in(LONGEST_STEP_S)) + 1), len(tops)]):
        if stop - start >= FEWEST_STEPS:
            clear = tops[start:stop][heights[start:stop] >= _LEAST_AT_AN_END * median(heights[start:stop])]
            stretches.append(window[max(0, clear[0] - _MARGIN) : clear[-1] + _MARGIN])
    return stretches


def _bounces(vertical: Floats) -> tuple[Rows, Floats]:
    bounce = smoothed(vertical, 0.06)
    tops = peaks(bounce)
    nearby = around(bounce, tops, _NEARBY, _NEARBY)
    heights = bounce[tops] - np.maximum(nearby[:, :_NEARBY].min(axis=1), nearby[:, _NEARBY:].min(axis=1))
    highest = bounce[tops] >= nearby[:, _NEARBY - _APART : _APART - _NEARBY].max(axis=1)
    kept = highest & (heights >= _LEAST_SHUFFLE_M_S2)
    return tops[kept], heights[kept]


def _shuffling(moving: Floats, tops: Rows, heights: Floats) -> Flags:
    """Faint bounces amid sway, with none much stronger nearby."""
    slow = moving_mean(moving, 0.3)
    sway_m_s2 = np.sqrt(np.abs(moving_mean(np.einsum("ij,ij->j", slow, slow), 2.0)[tops]))
    nearby = np.abs(tops[:, None] - tops) < rows_in(_SHUFFLE_S)
    return (sway_m_s2 >= _LEAST_SWAY_M_S2) & (heights >= (nearby * heights).max(axis=1) / 4)


def _upright(up: Floats, vertical: Floats, tops: Rows, heights: Floats) -> Flags:
    half_second = RATE_HZ // 2
    tilted = up.take(tops + half_second, axis=1, mode="clip") - up.take(tops - half_second, axis=1, mode="clip")
    rise_m_s = np.sqrt(np.mean(around(integral(vertical, 2.0), tops, half_second, half_second) ** 2, axis=1))
    jogging = (np.gradient(tops) < rows_in(_JOGGING_STEP_S)) & (heights > _JOGGING_BOUNCE_M_S2)
    swinging = (np.gradient(tops) < rows_in(_SWINGING_STEP_S)) & (heights > _SWINGING_BOUNCE_M_S2)
    fastest_m_s = np.select(
        [jogging, swinging], [_FASTEST_JOGGING_RISE_M_S, _FASTEST_SWINGING_RISE_M_S], _FASTEST_RISE_M_S
    )
    upright = (np.linalg.norm(tilted, axis=0) < _FASTEST_TILT_RAD_S) & (rise_m_s < fastest_m_s)
    # A lone one is the jolt of leaving or reaching a chair.
    return upright & (np.append(upright[1:], False) | np.append(False, upright[:-1]))
