"""Freezing of gait: the legs tremble at 3 to 8 Hz, and the body stops bouncing (after Moore and others, 2008).

Sharp heel strikes fill that band too, so the trembling must also be unbroken, and must not repeat stride by stride.
"""

import numpy as np

from stepreach.engine.gait.signals import RATE_HZ, band, moving_mean, rows_in, sizes, smoothed
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.spans import runs

_JUDGED_OVER_S, _COMPARED_OVER_S = 2.5, 4.0
_LEAST_TREMBLE_M_S2, _LEAST_TREMBLE_PER_BOUNCE = 0.35, 1.5
_MOST_BOUNCE_M_S2 = 0.34  # hurried little steps, as come before a freeze, still bounce more
_LEAST_FILL = 0.66  # mean size over RMS: 0.8 for unbroken noise, and less for separate shocks
_MOST_REPETITION = 0.6
_STRIDES_S = (0.7, 3.0)
_SHORTEST_S, _LONGEST_LULL_S = 3.0, 4.0
_THINNING = 4


def frozen_rows(window: Window) -> list[slice]:
    if len(window) < rows_in(_SHORTEST_S):
        return []
    size = sizes(window.acc_m_s2)
    vertical = size - moving_mean(size, 1.5)
    tremble = band(vertical, 0.015, 0.05)
    lines = np.array([tremble**2, smoothed(vertical, 0.07) ** 2, np.abs(tremble)])
    tremble_power, bounce_power, tremble_m_s2 = moving_mean(lines, _JUDGED_OVER_S)
    stirring = tremble_power >= (_LEAST_TREMBLE_M_S2 / 2) ** 2
    frozen = (
        (tremble_power >= np.maximum(_LEAST_TREMBLE_M_S2**2, _LEAST_TREMBLE_PER_BOUNCE**2 * bounce_power))
        & (bounce_power < _MOST_BOUNCE_M_S2**2)
        & (tremble_m_s2**2 >= _LEAST_FILL**2 * tremble_power)
    )
    if frozen.sum() < rows_in(_SHORTEST_S):
        return []
    rhythmless = ~_repeats(vertical)
    frozen &= rhythmless
    spells = [(start, stop) for start, stop in runs(frozen) if stop - start >= rows_in(_SHORTEST_S / 3)]
    joined: list[slice] = []
    for start, stop in spells:
        lull = slice(joined[-1].stop if joined else 0, start)
        if joined and start - lull.start <= rows_in(_LONGEST_LULL_S) and (rhythmless & stirring)[lull].mean() > 0.7:
            start = joined.pop().start
        joined.append(slice(start, stop))
    return [rows for rows in joined if frozen[rows].sum() >= rows_in(_SHORTEST_S)]


def _repeats(vertical: Floats) -> Flags:
    """Where the jolts are like those of one stride before or after, at any stride time. Sway goes on in a freeze."""
    line = smoothed(vertical, 0.02)[::_THINNING]
    best = np.zeros(len(line))
    shortest, longest = (round(stride_s * RATE_HZ / _THINNING) for stride_s in _STRIDES_S)
    for lag in range(shortest, min(longest, len(line) // 2)):
        later, earlier = line[lag:], line[:-lag]
        alike, scale = moving_mean(
            np.array([later * earlier, (later**2 + earlier**2) / 2]), _COMPARED_OVER_S / _THINNING
        )
        alike /= np.maximum(scale, 1e-9)
        np.maximum(best[lag:], alike, out=best[lag:])
        np.maximum(best[:-lag], alike, out=best[:-lag])
    return np.repeat(best > _MOST_REPETITION, _THINNING)[: len(vertical)]
