"""Tells a walking body from a phone that is waved, handled or driven about, which can bounce just as much."""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, band, integral, moving_mean, rows_in, sizes, slope, smoothed
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.statistics import median, rms, skewness

# Of the correlation of one stride with the next.
_CLEARLY_REGULAR = 0.55

# Even in a pocket, a walker's level speed varies by less.
_MOST_LEVEL_SPEED_M_S = 0.75
# A pocket hides the other signs, so a brisk bounce needs less regularity. No road shakes a vehicle as regularly as
# `_BEYOND_CHANCE`.
_FAIRLY_REGULAR, _BEYOND_CHANCE = 0.24, 0.8
_VERY_REGULAR = 0.7
_FEWEST_STRIDES = 2.8
_BRISK_STRIDE_S, _BRISK_BOUNCE_M_S2 = 1.4, 1.1
_FIDGET_M_S2, _FIDGET_S = 0.6, 10.0  # irregular motion that is both fainter and shorter
_FAINTEST_M_S2 = 0.25  # for irregular motion of any length
_LEAST_SIGNS = 0.35
# A vehicle heaves on its springs. A walker surges and sways as well, or else bounces harder than any seat does.
_LEAST_LEVEL_M_S2, _VIGOROUS_LEVEL_M_S2, _VIGOROUS_BOUNCE_M_S2 = 0.5, 1.1, 1.4
_LEAST_LEVEL_PER_BOUNCE = 0.85
_LEAST_LOCK, _TIGHT_LOCK = 0.5, 0.7
# A walker's pelvis twists at every step. A vehicle's body hardly rocks, however much it heaves.
_STIFF_RAD_S, _STIFF_RAD_S_PER_M_S2 = 0.12, 0.16
_HURRIED_STEPS_HZ, _BUSY_STEPS_HZ, _SHORTEST_BEAT_S = (1.9, 3.7), (1.4, 2.4), 4.0
_BUSY_BOUNCE_M_S2, _BUSY_LEVEL_M_S2 = 0.95, 1.1
_LEAST_CLATTER_M_S2, _LEAST_CLATTER_PER_BOUNCE, _LEAST_BEAT_SHARE, _MOST_HURRIED_WANDER_M_S2 = 0.6, 1.2, 0.45, 0.8


def is_walking(trunk: Trunk) -> bool:
    """By its regularity, or else by the signs of walking: abrupt braking, upward shocks, height traded for speed."""
    level = np.array([trunk.forward, trunk.left])
    if _flung(level):
        return False
    # Over a stride or two, anything can seem to repeat.
    strides = len(trunk.vertical) / rows_in(trunk.stride_s)
    regularity = trunk.regularity if strides >= _FEWEST_STRIDES else min(trunk.regularity, _FAIRLY_REGULAR)
    if regularity >= _BEYOND_CHANCE and strides >= 2 * _FEWEST_STRIDES:
        return True
    level_m_s2, bounce_m_s2 = rms(_in_step_band(level)), rms(_in_step_band(trunk.vertical))
    if level_m_s2 < _LEAST_LEVEL_M_S2 or (
        regularity < _VERY_REGULAR and rms(moving_mean(level, 1.5)) > 1.5 * level_m_s2
    ):
        return False
    if regularity >= _VERY_REGULAR and strides >= 2 * _FEWEST_STRIDES:
        return True
    lock = _shock_lock(trunk)
    surges = level_m_s2 >= min(_LEAST_LEVEL_PER_BOUNCE * bounce_m_s2, _VIGOROUS_LEVEL_M_S2)
    if not (surges or lock >= _TIGHT_LOCK or (lock >= _LEAST_LOCK and bounce_m_s2 >= _VIGOROUS_BOUNCE_M_S2)):
        return False
    if regularity >= _CLEARLY_REGULAR:
        return True
    brisk = trunk.stride_s <= _BRISK_STRIDE_S and rms(trunk.vertical) >= _BRISK_BOUNCE_M_S2
    return (brisk and regularity >= _FAIRLY_REGULAR) or (lock >= _LEAST_LOCK and _has_signs(trunk))


def beaten_stride_s(trunk: Trunk) -> float | None:
    """The stride time where no two strides are alike, but the bounce keeps one beat.

    So it is with Parkinson's short, hurried steps, which clatter more than they vault, and with a hand that is busy.
    """
    lines = np.array([trunk.forward, trunk.left, trunk.vertical])
    if lines.shape[1] < rows_in(_SHORTEST_BEAT_S) or _flung(lines[:2]):
        return None
    bounce = smoothed(trunk.vertical, 0.04)
    clatter_m_s2 = rms(np.array([band(line, 0.015, 0.05) for line in lines]))
    clatters = clatter_m_s2 >= max(_LEAST_CLATTER_M_S2, _LEAST_CLATTER_PER_BOUNCE * rms(bounce))
    if clatters and rms(moving_mean(lines, 1.0)) <= _MOST_HURRIED_WANDER_M_S2:
        steps_hz = _HURRIED_STEPS_HZ
    elif rms(bounce) >= _BUSY_BOUNCE_M_S2 and rms(_in_step_band(lines[:2])) >= _BUSY_LEVEL_M_S2:
        steps_hz = _BUSY_STEPS_HZ
    else:
        return None
    power = np.abs(np.fft.rfft(bounce)) ** 2
    rates_hz = np.fft.rfftfreq(len(bounce), 1 / RATE_HZ)
    tried_hz = np.arange(*steps_hz, 0.05)
    shares = (np.abs(rates_hz / tried_hz[:, None] - 1) < 0.15) @ power / max(power[1:].sum(), 1e-12)
    return float(2 / tried_hz[shares.argmax()]) if shares.max() >= _LEAST_BEAT_SHARE else None


def rides(window: Window, trunk: Trunk) -> bool:
    """Whether the phone rocks too little for a walker, as in a vehicle. Without a gyroscope it is False."""
    if window.gyr_rad_s is None or trunk.regularity >= _BEYOND_CHANCE:
        return False
    rocking_rad_s = rms(_in_step_band(window.gyr_rad_s, max(trunk.stride_s, 1.2)))
    return rocking_rad_s < min(_STIFF_RAD_S, _STIFF_RAD_S_PER_M_S2 * rms(_in_step_band(trunk.vertical)))


def _flung(level: Floats) -> bool:
    return median(sizes(integral(level, 1.5))) > _MOST_LEVEL_SPEED_M_S


def _has_signs(trunk: Trunk) -> bool:
    bounce = smoothed(trunk.vertical, 0.03)
    if rms(bounce) < (_FIDGET_M_S2 if len(bounce) < rows_in(_FIDGET_S) else _FAINTEST_M_S2):
        return False
    rising = integral(trunk.vertical, 0.6)
    trade = -np.mean(rising * trunk.forward) / max(rms(rising) * rms(trunk.forward), 1e-12)
    signs = skewness(bounce) - skewness(slope(trunk.forward, 0.05)) + 2 * trade
    return bool(signs >= _LEAST_SIGNS)


def _shock_lock(trunk: Trunk) -> float:
    """How closely the jolts keep time with the bounce, from 0 to 1. A foot lands once a bounce; a road jolts anyhow."""
    jolts = sizes(np.array([line - smoothed(line, 0.03) for line in (trunk.forward, trunk.left, trunk.vertical)]))
    lines = np.array([smoothed(jolts, 0.04), smoothed(trunk.vertical, 0.06), slope(trunk.vertical, 0.063)])
    lines -= moving_mean(lines, 1.0)
    lines /= np.maximum(np.linalg.norm(lines, axis=1, keepdims=True), 1e-12)
    return float(np.linalg.norm(lines[1:] @ lines[0]))


def _in_step_band(signal: Floats, slowest_s: float = 1.2) -> Floats:
    return moving_mean(signal, 0.07) - moving_mean(signal, slowest_s)
