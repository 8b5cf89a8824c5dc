"""Checks a file's stated units and rate against what is physically possible."""

import math

import numpy as np

from stepreach.engine.checks import physics
from stepreach.engine.messages import UnreadableError, message
from stepreach.engine.samples import usual_interval_s
from stepreach.storage.readers import limits
from stepreach.storage.readers.hints import AmbiguousError, Hints
from stepreach.storage.readers.tracks import Notes, Track

# A spreadsheet that takes decimal points for thousands separators makes numbers like these.
_MANGLED = 1e5


def check_size(acceleration: Track) -> None:
    if np.median(np.abs(acceleration.values).max(axis=1)) > _MANGLED:
        raise UnreadableError("reading.mangled")


def check_rate(acceleration: Track) -> float:
    """The rate delivered, if it can serve."""
    stamps_s = np.unique(acceleration.time_s)
    changes = np.any(np.diff(acceleration.values, axis=0) != 0, axis=1)
    if len(acceleration) >= physics.FEWEST_SAMPLES and np.mean(changes & (np.diff(acceleration.time_s) == 0)) > 0.6:
        raise AmbiguousError("reading.coarse_stamps")
    if len(stamps_s) < physics.FEWEST_SAMPLES:
        raise UnreadableError("reading.too_few", count=len(stamps_s))
    interval_s = usual_interval_s(*np.unique(np.diff(stamps_s), return_counts=True))
    if interval_s > 1.5:
        raise AmbiguousError("reading.time_unit", interval=interval_s)
    if interval_s * limits.HIGHEST_RATE_HZ < 1:
        raise AmbiguousError("reading.too_fast", highest=limits.HIGHEST_RATE_HZ)
    physics.check_fast_enough(1 / interval_s)
    return 1 / interval_s


def gravity_scale(track: Track, rate_hz: float, stated: float, hints: Hints, notes: Notes) -> float | None:
    """The scale at which this track shows gravity, or None if it holds none."""
    values = track.values[np.argsort(track.time_s, kind="stable")]
    if physics.shows_gravity(values, rate_hz, stated):
        return stated
    if unit := physics.unit_showing_gravity(values, rate_hz, ("m/s2", "g")):
        if hints.acc_unit:
            raise AmbiguousError("reading.unit_contradicted", given=hints.acc_unit, unit=unit)
        notes.warn(message("reading.note.acc_in_g" if unit == "g" else "reading.note.acc_in_si"))
        return math.copysign(physics.ACC_UNITS[unit], stated)
    if physics.is_too_strong(values, stated):
        raise AmbiguousError("reading.acc_unit", size=physics.usual_size(values))
    return None


def gyroscope_scale(gyroscope: Track, acceleration: Track | None, stated: float, notes: Notes) -> float:
    """Tells degrees from radians, by what a limb can do and by how gravity tilts."""
    if stated != physics.GYR_UNITS["rad/s"] or len(gyroscope) < physics.FEWEST_SAMPLES:
        return stated
    if physics.outruns_a_limb(gyroscope.values) or (
        acceleration is not None and _outruns_tilt(gyroscope, acceleration)
    ):
        notes.warn(message("reading.note.degrees"))
        return physics.GYR_UNITS["deg/s"]
    return stated


def _outruns_tilt(gyroscope: Track, acceleration: Track) -> bool:
    time_s, rows = np.unique(acceleration.time_s, return_index=True)
    order = np.argsort(gyroscope.time_s, kind="stable")
    nearest = np.minimum(np.searchsorted(gyroscope.time_s[order], time_s), len(order) - 1)
    return physics.outruns_tilt(time_s, acceleration.values[rows], gyroscope.values[order[nearest]])
