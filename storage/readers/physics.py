"""Checks a file's stated units and rate against what is physically possible."""

import math

import numpy as np

from stepreach.engine.messages import UnreadableError, message
from stepreach.engine.samples import GRAVITY_M_S2, LOWEST_RATE_HZ, Floats, usual_interval_s
from stepreach.storage.readers import limits
from stepreach.storage.readers.hints import ACC_UNITS, GYR_UNITS, AmbiguousError, Hints
from stepreach.storage.readers.tracks import Notes, Track

# Beyond the range of any worn sensor: 200 g, and 4000 degrees a second.
HIGHEST_ACC_M_S2 = 2000.0
HIGHEST_GYR_RAD_S = 70.0
# A spreadsheet that takes decimal points for thousands separators makes numbers like these.
_MANGLED = 1e5
# Averaged over two seconds, movement mostly cancels and gravity is left. Brisk turning shortens it
# and swinging lengthens it, so a stated unit is given more room than a guessed one.
_WINDOW_S = 2.0
_STATED_GRAVITY_M_S2 = (3.5, 30.0)
_GUESSED_GRAVITY_M_S2 = (7.0, 12.5)
_HIGHEST_USUAL_M_S2 = 40.0
# 2000 degrees a second, the range of most gyroscopes.
_FASTEST_TURN_RAD_S = 35.0
_TILT_WINDOW_S = 0.1
FEWEST_SAMPLES = 5
# A sensor set to 10 Hz delivers a few per cent less.
RATE_SLACK = 0.95


def check_size(acceleration: Track) -> None:
    if np.median(np.abs(acceleration.values).max(axis=1)) > _MANGLED:
        raise UnreadableError("reading.mangled")


def check_rate(acceleration: Track) -> float:
    """The rate delivered, if it can serve."""
    stamps_s = np.unique(acceleration.time_s)
    changes = np.any(np.diff(acceleration.values, axis=0) != 0, axis=1)
    if len(acceleration) >= FEWEST_SAMPLES and np.mean(changes & (np.diff(acceleration.time_s) == 0)) > 0.6:
        raise AmbiguousError("reading.coarse_stamps")
    if len(stamps_s) < FEWEST_SAMPLES:
        raise UnreadableError("reading.too_few", count=len(stamps_s))
    interval_s = usual_interval_s(*np.unique(np.diff(stamps_s), return_counts=True))
    if interval_s > 1.5:
        raise AmbiguousError("reading.time_unit", interval=interval_s)
    if interval_s * limits.HIGHEST_RATE_HZ < 1:
        raise AmbiguousError("reading.too_fast", highest=limits.HIGHEST_RATE_HZ)
    if 1 / interval_s < LOWEST_RATE_HZ * RATE_SLACK:
        raise UnreadableError("reading.too_slow", rate=1 / interval_s, lowest=LOWEST_RATE_HZ)
    return 1 / interval_s


def gravity_scale(track: Track, rate_hz: float, stated: float, hints: Hints, notes: Notes) -> float | None:
    """The scale at which this track shows gravity, or None if it holds none."""
    values = track.values[np.argsort(track.time_s, kind="stable")]
    steady = np.linalg.norm(_window_means(values, round(_WINDOW_S * rate_hz)), axis=1)
    low, high = _STATED_GRAVITY_M_S2
    if low <= np.median(steady) * abs(stated) <= high:
        return stated
    size = float(np.median(np.linalg.norm(values, axis=1)))
    low, high = _GUESSED_GRAVITY_M_S2
    for unit in ("m/s2", "g"):
        weakest, usual = np.percentile(steady, [25, 50]) * ACC_UNITS[unit]
        if low <= weakest and usual <= high and size * ACC_UNITS[unit] < 2 * GRAVITY_M_S2:
            if hints.acc_unit:
                raise AmbiguousError("reading.unit_contradicted", given=hints.acc_unit, unit=unit)
            notes.warn(message("reading.note.acc_in_g" if unit == "g" else "reading.note.acc_in_si"))
            return math.copysign(ACC_UNITS[unit], stated)
    if size * abs(stated) > _HIGHEST_USUAL_M_S2:
        raise AmbiguousError("reading.acc_unit", size=size)
    return None


def gyroscope_scale(gyroscope: Track, acceleration: Track | None, stated: float, notes: Notes) -> float:
    """Tells degrees from radians, by what a limb can do and by how gravity tilts."""
    if stated != GYR_UNITS["rad/s"] or len(gyroscope) < FEWEST_SAMPLES:
        return stated
    fastest = np.percentile(np.abs(gyroscope.values).max(axis=1), 98)
    if fastest > _FASTEST_TURN_RAD_S or (acceleration is not None and _outruns_tilt(gyroscope, acceleration)):
        notes.warn(message("reading.note.degrees"))
        return GYR_UNITS["deg/s"]
    return stated


def _outruns_tilt(gyroscope: Track, acceleration: Track) -> bool:
    """Whether the gyroscope, read in radians, claims far more tilting than the accelerometer saw."""
    time_s, rows = np.unique(acceleration.time_s, return_index=True)
    order = np.argsort(gyroscope.time_s, kind="stable")
    nearest = np.minimum(np.searchsorted(gyroscope.time_s[order], time_s), len(order) - 1)
    interval_s = float(np.median(np.diff(time_s)))
    length = max(1, round(_TILT_WINDOW_S / interval_s))
    up = _window_means(acceleration.values[rows], length)
    if len(up) < FEWEST_SAMPLES:
        return False
    up /= np.maximum(np.linalg.norm(up, axis=1, keepdims=True), 1e-9)
    claimed = np.mean(np.linalg.norm(np.cross(_window_means(gyroscope.values[order[nearest]], length), up), axis=1))
    seen = np.mean(np.linalg.norm(np.diff(up, axis=0), axis=1)) / (length * interval_s)
    # Under 2, a gyroscope's bias could be all there is. Movement only adds to the tilt that is seen.
    return bool(claimed > 2 and seen < 0.3 * claimed)


def _window_means(values: Floats, length: int) -> Floats:
    length = max(1, min(length, len(values)))
    return values[: len(values) // length * length].reshape(-1, length, values.shape[1]).mean(axis=1)
