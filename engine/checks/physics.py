"""Units, and what a body on earth can do, by which a wrong unit is noticed. Files and arrays are both held to it."""

import math

import numpy as np

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import GRAVITY_M_S2, LOWEST_RATE_HZ, Floats
from stepreach.engine.signal.vectors import dot, unit_vectors
from stepreach.engine.signal.windows import in_blocks

# Each unit's size in SI.
ACC_UNITS = {"m/s2": 1.0, "g": GRAVITY_M_S2, "mg": GRAVITY_M_S2 / 1000}
GYR_UNITS = {"rad/s": 1.0, "deg/s": math.pi / 180}

# Beyond the range of any worn sensor: 200 g, and 4000 degrees a second.
HIGHEST_ACC_M_S2 = 2000.0
HIGHEST_GYR_RAD_S = 70.0
HIGHEST_RATE_HZ = 5000
LONGEST_DAYS = 100
FEWEST_SAMPLES = 5
# A sensor set to 10 Hz delivers a few per cent less.
RATE_SLACK = 0.95
# Rather than lose more of the accelerometer than this to holes in the gyroscope, do without the gyroscope.
LEAST_ROTATION = 0.7

# Averaged over two seconds, movement mostly cancels and gravity is left. Brisk turning shortens it
# and swinging lengthens it, so a stated unit is given more room than a guessed one.
_WINDOW_S = 2.0
_STATED_GRAVITY_M_S2 = (3.5, 30.0)
_GUESSED_GRAVITY_M_S2 = (7.0, 12.5)
_HIGHEST_USUAL_M_S2 = 40.0
# 2000 degrees a second, the range of most gyroscopes.
_FASTEST_TURN_RAD_S = 35.0
_TILT_WINDOW_S = 0.1
# Whatever shakes a worn sensor by this standard deviation also turns it, at some moment, faster than this.
_SHAKEN_M_S2, _SLOWEST_TURN_RAD_S = 0.5, 0.06
# A quarter of a second averages a tremor away and keeps a brisk swing. A tilt of 10 degrees is well over any noise.
_SWING_WINDOW_S, _PLAIN_TILT_RAD = 0.25, math.radians(10)
_FEWEST_TILTS = 3
# Radians that are taken for degrees come out 57 times too small. This is halfway there, as a ratio.
_HALFWAY_TO_WRONG_UNIT = math.sqrt(GYR_UNITS["deg/s"])


def check_fast_enough(rate_hz: float) -> None:
    if rate_hz < LOWEST_RATE_HZ * RATE_SLACK:
        raise UnreadableError("reading.too_slow", rate=rate_hz, lowest=LOWEST_RATE_HZ)


def shows_gravity(acceleration: Floats, rate_hz: float, scale: float) -> bool:
    """Whether it does once it is multiplied by `scale`. Here and below, rows are in the order of time."""
    low, high = _STATED_GRAVITY_M_S2
    return bool(low <= np.median(_steady_sizes(acceleration, rate_hz)) * abs(scale) <= high)


def unit_showing_gravity(acceleration: Floats, rate_hz: float, units: tuple[str, ...]) -> str | None:
    steady, size = _steady_sizes(acceleration, rate_hz), usual_size(acceleration)
    low, high = _GUESSED_GRAVITY_M_S2
    for unit in units:
        weakest, usual = np.percentile(steady, [25, 50]) * ACC_UNITS[unit]
        if low <= weakest and usual <= high and size * ACC_UNITS[unit] < 2 * GRAVITY_M_S2:
            return unit
    return None


def usual_size(acceleration: Floats) -> float:
    return float(np.median(np.linalg.norm(acceleration, axis=1)))


def is_too_strong(acceleration: Floats, scale: float) -> bool:
    return usual_size(acceleration) * abs(scale) > _HIGHEST_USUAL_M_S2


def outruns_a_limb(gyr_rad_s: Floats) -> bool:
    return bool(np.percentile(np.abs(gyr_rad_s).max(axis=1), 98) > _FASTEST_TURN_RAD_S)


def outruns_tilt(time_s: Floats, acceleration: Floats, gyr_rad_s: Floats) -> bool:
    """Whether the gyroscope claims far more tilting than the accelerometer saw."""
    interval_s = float(np.median(np.diff(time_s)))
    length = max(1, round(_TILT_WINDOW_S / interval_s))
    up = _windows(acceleration, length).mean(axis=1)
    if len(up) < FEWEST_SAMPLES:
        return False
    up = unit_vectors(up)
    claimed = np.mean(np.linalg.norm(np.cross(_windows(gyr_rad_s, length).mean(axis=1), up), axis=1))
    seen = np.mean(np.linalg.norm(np.diff(up, axis=0), axis=1)) / (length * interval_s)
    # Under 2, a gyroscope's bias could be all there is. Movement only adds to the tilt that is seen.
    return bool(claimed > 2 and seen < 0.3 * claimed)


def hardly_turns(acc_m_s2: Floats, gyr_rad_s: Floats, rate_hz: float) -> bool:
    """Whether the gyroscope shows next to nothing in most of the time that the sensor plainly moves."""
    length = round(_WINDOW_S * rate_hz)
    shaken = _windows(acc_m_s2, length).std(axis=1).max(axis=1) > _SHAKEN_M_S2
    fastest_rad_s = np.abs(_windows(gyr_rad_s, length)[shaken]).max(axis=(1, 2))
    return bool(shaken.any() and 0 < np.median(fastest_rad_s) < _SLOWEST_TURN_RAD_S)


def lags_tilt(time_s: Floats, acc_m_s2: Floats, gyr_rad_s: Floats, rate_hz: float) -> bool:
    """Whether the gyroscope usually turns far too little for the tilts that the accelerometer saw.

    Gravity tilts by no more than the sensor turns. A push passes for a tilt too, hence the wide margin.
    """
    rows = round(_SWING_WINDOW_S * rate_hz)
    up, times_s = unit_vectors(_windows(acc_m_s2, rows).mean(axis=1)), _windows(time_s, rows)
    tilts_rad = np.arccos(np.clip(dot(up[:-1], up[1:]), -1, 1))
    turns_rad = _windows(np.linalg.norm(gyr_rad_s, axis=1), rows).sum(axis=1) / rate_hz
    unbroken = times_s[1:, -1] - times_s[:-1, 0] < 2.5 * rows / rate_hz
    plain = unbroken & (tilts_rad > _PLAIN_TILT_RAD)
    shares = (turns_rad[:-1] + turns_rad[1:])[plain] / tilts_rad[plain]
    return bool(len(shares) >= _FEWEST_TILTS and 0 < np.median(shares) < _HALFWAY_TO_WRONG_UNIT)


def _steady_sizes(acceleration: Floats, rate_hz: float) -> Floats:
    return np.linalg.norm(_windows(acceleration, round(_WINDOW_S * rate_hz)).mean(axis=1), axis=1)


def _windows(values: Floats, length: int) -> Floats:
    return in_blocks(values, max(1, min(length, len(values))))
