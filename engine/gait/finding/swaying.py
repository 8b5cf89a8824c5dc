"""Very slow walking, which hardly bounces. It is known by the trunk's sway and lean repeating stride after stride."""

import numpy as np

from stepreach.engine.gait.finding.trunk import SHORTEST_STRIDE_S, Trunk, trunk_at
from stepreach.engine.gait.finding.vigour import even_spells
from stepreach.engine.gait.signals import RATE_HZ, band, integral, moving_mean, rows_in, sizes
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import autocorrelations, peaks, vertex
from stepreach.engine.signal.statistics import median, rms
from stepreach.engine.signal.stillness import wobble
from stepreach.engine.signal.vectors import unit_vector
from stepreach.engine.spans import runs

# From 75 steps a minute down to 26.
SWAYING_STRIDE_S = (1.6, 4.6)
# Three of the slowest strides.
_JUDGED_OVER_S = 14.0

_SHORTEST_S, _HOP_S = 9.0, 2.0
_THINNING = 5
_LEAST_MOVEMENT_M_S2, _LONGEST_LULL_S = 0.16, 1.5
# A walk is regular somewhere. It goes on through a turn or a stumble, where it is much less so.
_CLEARLY_REGULAR, _LEAST_REGULARITY = 0.33, 0.12
# A multiple of the stride repeats as well as the stride does, so the first peak this near the highest is taken.
_NEAR_THE_HIGHEST = 0.7
# Bending, rising from a chair and exercising a limb tilt the phone further, or move it further up and down.
_MOST_WANDER_M_S2, _MOST_TILT_M_S2, _FASTEST_RISE_M_S = 0.8, 1.6, 0.12
# Feet jolt the trunk as they land. Rocking in a chair or on a boat doesn't.
_LEAST_JOLT_M_S2 = 0.05
_LEAST_LEVEL_PER_BOUNCE = 0.9  # a vehicle mostly heaves


def swaying_stretches(window: Window) -> list[tuple[slice, Trunk]]:
    """The rows of each stretch of very slow walking, and the trunk's motion in it."""
    if len(window) < rows_in(_SHORTEST_S):
        return []
    found = []
    for start, stop in _restless(window.acc_m_s2):
        for spell in even_spells(window.acc_m_s2[:, start:stop]):
            for rows, stride_s, regularity in _repeating(window.acc_m_s2, start + spell.start, start + spell.stop):
                found.append((rows, trunk_at(window[rows], stride_s, regularity)))
    return found


def _restless(acc_m_s2: Floats) -> list[tuple[int, int]]:
    moving = wobble(moving_mean(acc_m_s2, 0.1).T, 4.0, 1.0, RATE_HZ, "shifted") >= _LEAST_MOVEMENT_M_S2
    for start, stop in runs(~moving):
        if start and stop < len(moving) and stop - start < rows_in(_LONGEST_LULL_S):
            moving[start:stop] = True
    return runs(moving)


def _repeating(acc_m_s2: Floats, start: int, stop: int) -> list[tuple[slice, float, float]]:
    """The rows, stride time and regularity of each slow walk. Overlapping windows that show one are joined."""
    length = min(rows_in(_JUDGED_OVER_S), stop - start)
    if length < rows_in(_SHORTEST_S):
        return []
    groups: list[list[tuple[int, float, float]]] = []
    for first in sorted({*range(start, stop - length, rows_in(_HOP_S)), stop - length}):
        if rhythm := _slow_rhythm(acc_m_s2[:, first : first + length]):
            if not groups or first > groups[-1][-1][0] + length:
                groups.append([])
            groups[-1].append((first, *rhythm))
    joined = []
    for group in groups:
        _, strides_s, regularities = np.array(group).T
        if regularities.max() >= _CLEARLY_REGULAR:
            joined.append((slice(group[0][0], group[-1][0] + length), median(strides_s), median(regularities)))
    return joined


def _slow_rhythm(acc_m_s2: Floats) -> tuple[float, float] | None:
    """The stride time and its regularity, where this is slow walking."""
    gravity = acc_m_s2.mean(axis=1)
    moving = acc_m_s2 - gravity[:, None]
    up = unit_vector(gravity)
    vertical = sizes(acc_m_s2)
    vertical -= vertical.mean()
    if rms(integral(vertical, 2.0)) > _FASTEST_RISE_M_S:
        return None
    wander = moving_mean(moving, 5.0)
    if rms(wander) > _MOST_WANDER_M_S2 or rms(moving_mean(moving - wander, 0.5)) > _MOST_TILT_M_S2:
        return None
    if rms(band(vertical, 0.02, 0.15)) < _LEAST_JOLT_M_S2:
        return None
    coarse = moving_mean(moving_mean(moving - wander, 0.13), 0.11)[:, ::_THINNING]
    level = coarse - np.outer(up, up @ coarse)
    if rms(level) < _LEAST_LEVEL_PER_BOUNCE * rms(up @ coarse):
        return None
    lines = np.vstack([np.linalg.eigh(level @ level.T)[1][:, 1:].T @ level, up @ coarse])
    step_s = _THINNING / RATE_HZ
    longest = min(round(SWAYING_STRIDE_S[1] / step_s) + 1, lines.shape[1] // 3)
    alike = autocorrelations(lines, longest).mean(axis=0)
    lags = peaks(alike)
    lags = lags[lags * step_s >= SHORTEST_STRIDE_S]
    if not len(lags):
        return None
    lag = lags[np.argmax(alike[lags] >= _NEAR_THE_HIGHEST * alike[lags].max())]
    if lag * step_s < SWAYING_STRIDE_S[0] or alike[lag] < _LEAST_REGULARITY:
        return None
    return float(lag - 1 + vertex(alike[None, lag - 1 : lag + 2])[0]) * step_s, float(alike[lag])
