"""`Samples` from a caller's arrays. Missing values become gaps, and nothing else is guessed or mended."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stepreach.engine.checks import conversion, physics
from stepreach.engine.checks.dead_axes import dead_axis_warnings
from stepreach.engine.messages import Message, UnreadableError, message
from stepreach.engine.samples import Flags, Floats, Marker, Provenance, Samples

_SIGNS = {"standard": 1, "iphone": -1, "unknown": 1}
_MARKER_NUMBERS = range(1, 10)
_MARKER_SLACK_S = 10.0
# A sensor that usually reads more, as on an arm that swings in circles, points along the arm and not up.
_WHIRLED_M_S2 = 15.0


def from_arrays(
    time_s: ArrayLike,
    acc: ArrayLike,
    gyr: ArrayLike | None,
    acc_unit: str,
    gyr_unit: str,
    signs: str,
    markers: Sequence[Marker],
) -> Samples:
    acc_scale = _size_of(acc_unit, "acc_unit", physics.ACC_UNITS) * _size_of(signs, "signs", _SIGNS)
    gyr_scale = _size_of(gyr_unit, "gyr_unit", physics.GYR_UNITS)
    times_s, clock = conversion.seconds(time_s)
    acc_m_s2 = conversion.vectors(acc, "acc", len(times_s))
    gyr_rad_s = None if gyr is None else conversion.vectors(gyr, "gyr", len(times_s))
    with np.errstate(all="ignore"):  # absurd numbers overflow on their way to being refused
        given = Samples(times_s, acc_m_s2 * acc_scale, None if gyr_rad_s is None else gyr_rad_s * gyr_scale)
        samples, warnings = _checked(given, acc_unit, gyr_unit)
    provenance = replace(clock, warnings=warnings, signs_known=signs != "unknown")
    return replace(samples, markers=_placed(markers, samples.time_s), provenance=provenance)


def checked(samples: Samples) -> Samples:
    """A copy that has passed the same checks, of samples that were built or changed by other means."""
    copy = Samples.from_arrays(samples.time_s, samples.acc_m_s2, samples.gyr_rad_s, markers=samples.markers)
    before, found = samples.provenance, copy.provenance
    clock = found if found.clock_start_s else before
    warnings = (*before.warnings, *(each for each in found.warnings if each not in before.warnings))
    return replace(copy, provenance=Provenance(warnings, before.signs_known, clock.clock_start_s, clock.zone))


def _size_of(choice: object, name: str, sizes: Mapping[str, float]) -> float:
    if not isinstance(choice, str) or choice not in sizes:
        raise UnreadableError("option.error.one_of", name=name, choices=", ".join(sizes))
    return sizes[choice]


def _checked(given: Samples, acc_unit: str, gyr_unit: str) -> tuple[Samples, tuple[Message, ...]]:
    """Units are judged before impossible values are left out, since a wrong unit makes many of those."""
    # Loggers write zeros for a sensor that hasn't spoken.
    present = np.isfinite(given.time_s) & np.isfinite(given.acc_m_s2).all(axis=1) & given.acc_m_s2.any(axis=1)
    repeated = _repeated_rows(given, np.flatnonzero(present))
    samples = _kept(given, present & ~repeated)
    rate_hz = _rate_hz(samples)
    _check_gravity(samples.acc_m_s2, rate_hz, acc_unit)
    warnings = []
    if samples.gyr_rad_s is not None:
        turning = np.isfinite(samples.gyr_rad_s.sum(axis=1))
        if turning.mean() < physics.LEAST_ROTATION or not samples.gyr_rad_s[turning].any():
            samples = replace(samples, gyr_rad_s=None)
            warnings.append(message("reading.note.rotation_lost"))
        else:
            _check_turning(_kept(samples, turning), rate_hz, gyr_unit)
    samples = _kept(samples, _possible(samples))
    _rate_hz(samples)
    if count := len(given) - len(samples) - int(repeated.sum()):
        warnings.append(message("reading.note.unreadable_rows", count=count))
    if repeated.any():
        warnings.append(message("reading.note.repeated_rows", count=int(repeated.sum())))
    return samples, (*warnings, *dead_axis_warnings(samples, rate_hz, gyroscope=True))


def _kept(samples: Samples, rows: Flags) -> Samples:
    if rows.all():
        return samples
    return Samples(
        samples.time_s[rows], samples.acc_m_s2[rows], None if samples.gyr_rad_s is None else samples.gyr_rad_s[rows]
    )


def _possible(samples: Samples) -> Flags:
    possible = np.abs(samples.acc_m_s2).max(axis=1) <= physics.HIGHEST_ACC_M_S2
    if samples.gyr_rad_s is not None:
        possible &= np.abs(samples.gyr_rad_s).max(axis=1) <= physics.HIGHEST_GYR_RAD_S  # NaN is not
    return possible


def _repeated_rows(samples: Samples, rows: NDArray[np.intp]) -> Flags:
    """Those that only repeat the row before. Any other time that doesn't rise is refused."""
    steps_s = np.diff(samples.time_s[rows])
    if (steps_s < 0).any():
        raise UnreadableError("arrays.unsorted", row=int(rows[1:][steps_s < 0][0]))
    earlier, later = rows[:-1][steps_s == 0], rows[1:][steps_s == 0]
    differing = (samples.acc_m_s2[earlier] != samples.acc_m_s2[later]).any(axis=1)
    if differing.any():
        raise UnreadableError("arrays.same_time", row=int(later[differing][0]))
    repeated = np.zeros(len(samples), bool)
    repeated[later] = True
    return repeated


def _rate_hz(samples: Samples) -> float:
    if len(samples) < physics.FEWEST_SAMPLES:
        raise UnreadableError("arrays.too_few", rows=len(samples), fewest=physics.FEWEST_SAMPLES)
    rate_hz = samples.rate_hz
    if rate_hz < 1.5:  # row numbers, or the milliseconds of 1000 Hz, give 1
        raise UnreadableError("arrays.time_unit", step=f"{np.median(np.diff(samples.time_s)):g}")
    if rate_hz > physics.HIGHEST_RATE_HZ:
        raise UnreadableError("arrays.too_fast", highest=physics.HIGHEST_RATE_HZ)
    physics.check_fast_enough(rate_hz)
    if samples.duration_s > physics.LONGEST_DAYS * 86_400:
        raise UnreadableError("arrays.too_long", most=physics.LONGEST_DAYS)
    return rate_hz


def _check_gravity(acc_m_s2: Floats, rate_hz: float, unit: str) -> None:
    if physics.shows_gravity(acc_m_s2, rate_hz, 1.0):
        return
    as_given = acc_m_s2 / physics.ACC_UNITS[unit]
    if fitting := physics.unit_showing_gravity(as_given, rate_hz, tuple(physics.ACC_UNITS)):
        raise UnreadableError("arrays.other_acc_unit", given=unit, unit=fitting)
    if physics.is_too_strong(acc_m_s2, 1.0):
        raise UnreadableError("arrays.too_strong", size=f"{physics.usual_size(as_given):.3g}", given=unit)
    raise UnreadableError("arrays.no_gravity")


def _check_turning(samples: Samples, rate_hz: float, unit: str) -> None:
    time_s, acc_m_s2, gyr_rad_s = samples.time_s, samples.acc_m_s2, samples.gyr_rad_s
    assert gyr_rad_s is not None
    shows_tilt = physics.usual_size(acc_m_s2) < _WHIRLED_M_S2
    if physics.outruns_a_limb(gyr_rad_s) or (shows_tilt and physics.outruns_tilt(time_s, acc_m_s2, gyr_rad_s)):
        raise UnreadableError("arrays.in_degrees" if unit == "rad/s" else "reading.gyr_unit")
    if unit != "deg/s" or physics.outruns_a_limb(np.degrees(gyr_rad_s)):  # those numbers can't be radians
        return
    if physics.hardly_turns(acc_m_s2, gyr_rad_s, rate_hz) or physics.lags_tilt(time_s, acc_m_s2, gyr_rad_s, rate_hz):
        raise UnreadableError("arrays.in_radians")


def _placed(markers: Sequence[Marker], time_s: Floats) -> tuple[Marker, ...]:
    """In order. One that is just outside the samples, as when its row was left out, moves to their edge."""
    first_s, last_s = float(time_s[0]), float(time_s[-1])
    if not isinstance(markers, Sequence) or not all(_is_marker(each, first_s, last_s) for each in markers):
        raise UnreadableError("arrays.markers")
    placed = (Marker(min(max(float(each.time_s), first_s), last_s), int(each.number)) for each in markers)
    return tuple(sorted(placed, key=lambda marker: marker.time_s))


def _is_marker(marker: object, first_s: float, last_s: float) -> bool:
    return (
        isinstance(marker, Marker)
        and marker.number in _MARKER_NUMBERS
        and isinstance(marker.time_s, Real)
        and first_s - _MARKER_SLACK_S <= float(marker.time_s) <= last_s + _MARKER_SLACK_S
    )
