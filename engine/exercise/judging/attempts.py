"""Measures a swing against the taught pattern: its time, range, shape, direction and posture."""

from dataclasses import replace

import numpy as np

from stepreach.engine.care.exercises.columns import ACC, FINE_ACC, FINE_ANGLE, TIME
from stepreach.engine.care.exercises.model import SHAPE_POINTS, Attempt, Channel, Path, Pattern, Vector
from stepreach.engine.exercise.judging.swings import Swing
from stepreach.engine.exercise.judging.warping import warped_distances
from stepreach.engine.samples import Floats, interpolate_rows
from stepreach.engine.signal.rotations import turn_onto
from stepreach.engine.signal.vectors import degrees_between, unit_vector

# Without a gyroscope, the range is the change of tilt. In a briefer swing the limb's own acceleration falsifies it.
_QUASI_STATIC_S, _LEAST_TILT_DEG = 2.0, 5.0
# Good repetitions differ by this much in the acceleration at their turning points, whatever their range.
_ACC_NOISE_M_S2 = 3.0


def measured(swing: Swing, pattern: Pattern) -> Attempt:
    path = pattern.path
    return Attempt(
        start_s=swing.start_s,
        end_s=swing.end_s,
        time_s=swing.width_s * pattern.stretch,
        range_share=_range_share(swing, path, pattern.range_deg, pattern.size),
        range_deg=_range_deg(swing, path),
        shape=float(warped_distances(_shape(swing, path), np.array(pattern.shapes)).min()),
        direction_deg=degrees_between(swing.chord, path.axis),
        # A shallow swing has another mean, and a brisk one another start: either may vouch for the posture.
        posture_deg=min(
            degrees_between(_rest_up(swing, path), pattern.rest_up), degrees_between(_mean_up(swing), pattern.mean_up)
        ),
        # The limb's own acceleration grows with the square of the pace, and that is no error of form.
        acc_error=_acc_error(swing, path, np.array(pattern.acc_change_m_s2)) / _haste(swing, pattern) ** 2,
        returned=swing.returned,
    )


def pattern_of(swings: list[Swing], path: Path) -> Pattern:
    """The pattern that these swings teach. Its path takes their axis and range."""
    chords = np.array([swing.chord for swing in swings])
    path = replace(
        path, axis=stored(unit_vector(np.median(chords, axis=0))), extent=float(np.linalg.norm(chords, axis=1).mean())
    )
    ranges_deg = [range_deg for swing in swings if (range_deg := _range_deg(swing, path))]
    taught_deg = float(np.mean(ranges_deg)) if 2 * len(ranges_deg) > len(swings) else None
    size = float(np.mean([_size(swing, path) for swing in swings]))
    shares = [_range_share(swing, path, taught_deg, size) for swing in swings]
    acc_change_m_s2 = np.median([_acc_change_m_s2(swing) for swing in swings], axis=0)
    shapes = np.array([_shape(swing, path) for swing in swings])
    nearest = [np.sort(warped_distances(shape, shapes))[:2][-1] for shape in shapes]
    return Pattern(
        path=path,
        shapes=tuple(tuple(stored(point) for point in shape) for shape in shapes),
        rest_up=stored(unit_vector(np.median([_rest_up(swing, path) for swing in swings], axis=0))),
        mean_up=stored(unit_vector(np.median([_mean_up(swing) for swing in swings], axis=0))),
        acc_change_m_s2=stored(acc_change_m_s2),
        range_deg=taught_deg,
        size=size,
        width_s=float(np.median([swing.width_s for swing in swings])),
        stretch=float(np.median([(swing.end_s - swing.start_s) / swing.width_s for swing in swings])),
        shape_spread=float(np.median(nearest)),
        direction_spread_deg=float(np.median([degrees_between(chord, path.axis) for chord in chords])),
        acc_spread=float(np.median([_acc_error(swing, path, acc_change_m_s2) for swing in swings])),
        least_range=min(shares),
        greatest_range=max(shares),
    )


def stored(values: Floats) -> Vector:
    """Rounded, in the form that a model keeps."""
    x, y, z = np.round(values, 4).tolist()
    return x, y, z


def _evenly(swing: Swing) -> Floats:
    return interpolate_rows(np.linspace(swing.left_s, swing.back_s, SHAPE_POINTS), swing.rows[:, TIME], swing.rows)


def _shape(swing: Swing, path: Path) -> Floats:
    """The swing's shape without its size, its pace and the sensor's tilt, which are judged separately."""
    points = _evenly(swing)[:, path.columns]
    centred = (points - points.mean(axis=0)) / np.linalg.norm(swing.chord)
    return np.asarray(centred @ turn_onto(swing.chord, path.axis).T)


def _rest_up(swing: Swing, path: Path) -> Floats:
    return unit_vector((1 - path.rest_at) * swing.base[ACC] + path.rest_at * swing.peak[ACC])


def _mean_up(swing: Swing) -> Floats:
    return unit_vector(_evenly(swing)[:, ACC].mean(axis=0))


def _acc_change_m_s2(swing: Swing) -> Floats:
    return np.asarray(swing.peak[ACC] - swing.base[ACC])


def _acc_error(swing: Swing, path: Path, taught_m_s2: Floats) -> float:
    expected_m_s2 = taught_m_s2 * np.linalg.norm(swing.chord) / path.extent
    unexpected_m_s2 = np.linalg.norm(_acc_change_m_s2(swing) - expected_m_s2)
    return float(unexpected_m_s2 / (np.linalg.norm(expected_m_s2) + _ACC_NOISE_M_S2))


def _haste(swing: Swing, pattern: Pattern) -> float:
    """Only a brisk swing's acceleration is large enough to matter."""
    return max(min(pattern.width_s, _QUASI_STATIC_S / 2) / swing.width_s, 1.0)


def _range_share(swing: Swing, path: Path, taught_deg: float | None, taught_size: float) -> float:
    range_deg = _range_deg(swing, path)
    return range_deg / taught_deg if range_deg and taught_deg else _size(swing, path) / taught_size


def _size(swing: Swing, path: Path) -> float:
    if path.channel is Channel.LIFT:  # the distance travelled, since the speed changes with the pace
        return float(_evenly(swing)[:, path.columns.start].std() * swing.width_s)
    return float(np.linalg.norm(swing.chord))


def _range_deg(swing: Swing, path: Path) -> float | None:
    if path.channel is Channel.ANGLE:
        return float(np.degrees(np.linalg.norm(swing.peak[FINE_ANGLE] - swing.base[FINE_ANGLE])))
    tilt_deg = degrees_between(swing.base[FINE_ACC], swing.peak[FINE_ACC])
    known = path.channel is Channel.ACCELERATION and swing.width_s >= _QUASI_STATIC_S and tilt_deg >= _LEAST_TILT_DEG
    return tilt_deg if known else None
