"""Whether the phone rides on the trunk, swings with a thigh or an arm, or is cushioned by a hand or a bag."""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import band, integral, moving_mean, rows_in, slope, smoothed
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.statistics import median, rms, skewness

# Within a stride the pelvis tilts by under 6°, and a thigh by 5 to 15°.
_MOST_TILT_RAD, _MOST_TILT_IF_UNLIKE_RAD_S = np.radians(5.8), np.radians(4.0)
# Without a gyroscope, tilt shows only as gravity spilling into the level axes, and a severe limp sways as much.
_MOST_SPILL_M_S2, _MOST_SPILL_IF_UNLIKE_M_S2 = 1.6, 0.7
# At the waist the two feet's shocks are alike. In a pocket they are unlike, and strong. That decides cases in between.
_UNLIKE, _LEAST_JOLT_M_S2 = 0.78, 1.25
# What differs from one step to the next, forwards and in all. On the trunk it stays under 0.9 and 2, in any limp.
_MOST_ONE_SIDED_SURGE_M_S2, _MOST_ONE_SIDED_M_S2 = 1.05, 2.3
# On the trunk, `_firmness` stays over 0.29. Carried phones gave 0.1 to 0.25.
_LEAST_FIRMNESS, _LEAST_FIRMNESS_IF_DISPUTED = 0.26, 0.34
_LEAST_FIRMNESS_IF_SOFT, _GENTLE_M_S2 = 0.18, 1.2  # a gentle walker lands softly, as does a toe on a stair
_CLEAR_LIKENESS = 0.92  # contacts this alike can be timed, however softly they come
_FIRMNESS_PER_ABRUPTNESS = 0.12
_LEAST_SMOOTH_SHARE = 0.67  # of the vertical motion; with less, the shocks come through
_CRISP_LIKENESS, _CRISP_ABRUPTNESS, _BLURRED_LIKENESS = 0.95, 0.6, 0.85


def swings(window: Window, trunk: Trunk, likeness: float) -> bool:
    """Whether the phone swings with a limb, as in a trouser pocket or on an arm."""
    if _one_sided(trunk):
        return True
    unlike = likeness < _UNLIKE and rms(smoothed(trunk.vertical, 0.03)) > _LEAST_JOLT_M_S2
    if window.gyr_rad_s is not None:
        tilt_rad = _usual_size(integral(trunk.axes[:2] @ window.gyr_rad_s, trunk.stride_s))
        return tilt_rad > _MOST_TILT_RAD or (unlike and tilt_rad / trunk.stride_s > _MOST_TILT_IF_UNLIKE_RAD_S)
    level = np.array([trunk.forward, trunk.left])
    spill_m_s2 = _usual_size(moving_mean(level, trunk.stride_s / 2) - moving_mean(level, trunk.stride_s))
    return spill_m_s2 > (_MOST_SPILL_IF_UNLIKE_M_S2 if unlike else _MOST_SPILL_M_S2)


def cushioned(trunk: Trunk, likeness: float, *, disputed: bool, on_stairs: bool) -> bool:
    """An arm or a strap passes the bounce on, and soaks up the heel strike by which a step is timed.

    `disputed` says that the bounce and the contacts tell different stories about the two feet.
    """
    abruptness = -skewness(slope(trunk.forward, 0.02))
    if likeness >= _CRISP_LIKENESS and abruptness >= _CRISP_ABRUPTNESS:
        return False
    disputed = disputed and likeness < _BLURRED_LIKENESS
    soft = on_stairs or likeness >= _CLEAR_LIKENESS or rms(trunk.vertical) < _GENTLE_M_S2
    least = _LEAST_FIRMNESS_IF_SOFT if soft else _LEAST_FIRMNESS_IF_DISPUTED if disputed else _LEAST_FIRMNESS
    if _firmness(trunk, abruptness) >= least:
        return False
    return rms(smoothed(trunk.vertical, 0.05)) >= _LEAST_SMOOTH_SHARE * rms(smoothed(trunk.vertical, 0.015))


def _firmness(trunk: Trunk, abruptness: float) -> float:
    """A heel lands to one side of the pelvis, so it knocks it sideways, and it brakes it abruptly."""
    knock_m_s2 = rms(band(trunk.left, 0.012, 0.04))
    return knock_m_s2 / max(rms(smoothed(trunk.vertical, 0.02)), 1e-6) + _FIRMNESS_PER_ABRUPTNESS * max(abruptness, 0)


def _one_sided(trunk: Trunk) -> bool:
    """The trunk surges at every step. A limb swings forward only at every other."""
    step = rows_in(trunk.stride_s / 2)
    lines = np.array([smoothed(line, 0.03) for line in (trunk.forward, trunk.left, trunk.vertical)])
    odd = (lines[:, step:] - lines[:, :-step]) / 2
    if odd.shape[1] <= 3 * step:
        return False
    # Only what comes again a stride later: clatter and stumbles don't.
    powers = np.mean(odd[:, 2 * step :] * odd[:, : -2 * step], axis=1)
    return bool(powers[0] > _MOST_ONE_SIDED_SURGE_M_S2**2 or powers.sum() > _MOST_ONE_SIDED_M_S2**2)


def _usual_size(pairs: Floats) -> float:
    """The median length, which a bend or a turn hardly changes."""
    return float(np.sqrt(median(np.einsum("ij,ij->j", pairs, pairs))))
