"""Finds which of a sensor's axes points from the elbow to the hand."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from stepreach.engine.arm_use.detection import weights
from stepreach.engine.arm_use.detection.carried import find_walking
from stepreach.engine.arm_use.detection.features import each_row, walking_features
from stepreach.engine.arm_use.filters import RATE_HZ, band_passed, high_passed, mean_over, rms_over
from stepreach.engine.arm_use.limb import AXES, Limb, along_x
from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats, Samples
from stepreach.engine.signal.stillness import still_reading
from stepreach.engine.signal.vectors import length

_FEWEST_POSE_SAMPLES = 12
_WIDEST_POSE_RAD = np.radians(38)  # any more, and the next axis is nearly as close
_POSE_WOBBLE_M_S2 = 0.5
_ENOUGH_WALKING_S = 120.0
_SOME_WALKING_S = 3.0
_LEAST_BOUNCE_M_S2 = 0.35
_NEARLY_LEVEL_SINE = -0.2
# An arm that swings 7° each way, a stride a second. Lifting a level forearm bounces it too, but swings it less.
_LEAST_SWING_RAD_S = 0.5
_CLEAR_MAJORITY = 4.0


def axis_from_pose(samples: Samples) -> str | None:
    """The axis, from a second or two of a hanging arm. None if the arm moves, or can't be hanging."""
    if len(samples) < _FEWEST_POSE_SAMPLES:
        return None
    up = still_reading(samples.acc_m_s2, _POSE_WOBBLE_M_S2, by="quarters")
    if up is None:
        return None
    # A phone or a watch lies flat on the forearm, so its screen never faces the hand.
    along_m_s2 = {"x": -up[0], "-x": up[0], "y": -up[1], "-y": up[1]}
    return next((axis for axis, pull in along_m_s2.items() if pull > GRAVITY_M_S2 * np.cos(_WIDEST_POSE_RAD)), None)


def proposed_axis(blocks: Iterable[Samples]) -> str | None:
    """The hand points down in walking. None where there is no clear walk. It reads no further than it needs to."""
    down_s = np.zeros(3)
    for _, _, limb in (piece for block in blocks for piece in _pieces(block)):
        down_s -= limb.felt_up[_plainly_walking(limb)].sum(axis=0) / RATE_HZ
        if np.abs(down_s).max() > _ENOUGH_WALKING_S:
            break
    index = int(np.abs(down_s).argmax())
    return AXES[2 * index + int(down_s[index] < 0)] if abs(down_s[index]) > _SOME_WALKING_S else None


class AxisCheck:
    """Whether walking contradicts the given axis. It asks for more than a proposal, which a person confirms."""

    def __init__(self, given: str) -> None:
        self._given = given
        # A device lies flat on the forearm, so where z points down the arm is carried bent.
        self._hanging_s = dict.fromkeys([given, "x", "-x", "y", "-y"], 0.0)

    def feed(self, samples: Samples) -> None:
        for piece, time_s, limb in _pieces(samples) if max(self._hanging_s.values()) < _ENOUGH_WALKING_S else ():
            plainly = _plainly_walking(limb)
            for axis in self._hanging_s if plainly.any() else ():
                hanging = plainly & (-limb.felt_up @ along_x(axis)[0] > np.cos(_WIDEST_POSE_RAD))
                if hanging.any():
                    self._hanging_s[axis] += _swinging_s(Limb.of(piece, axis, time_s), hanging)

    @property
    def other_axis(self) -> str | None:
        axis = max(self._hanging_s, key=self._hanging_s.__getitem__)
        needed_s = max(_SOME_WALKING_S, _CLEAR_MAJORITY * self._hanging_s[self._given])
        return axis if self._hanging_s[axis] > needed_s else None


def _pieces(samples: Samples) -> Iterator[tuple[Samples, Floats, Limb]]:
    """Each ten minutes of samples, their grid's times, and their acceleration on it in the sensor's own axes."""
    for piece in samples.blocks(600.0):
        if piece.duration_s > _SOME_WALKING_S:
            time_s = np.arange(piece.time_s[0], piece.time_s[-1], 1 / RATE_HZ)
            yield piece, time_s, Limb.of(Samples(piece.time_s, piece.acc_m_s2), "x", time_s)


def _swinging_s(limb: Limb, hanging: Flags) -> float:
    """The seconds of walking among the `hanging` rows. Zero if a gyroscope shows that the arm doesn't swing."""
    walking = hanging & find_walking(replace(limb, gyr_rad_s=None))
    if limb.gyr_rad_s is not None and walking.any():
        swing_rad_s = length(band_passed(limb.gyr_rad_s[:, 1:], 0.5, 1.2))[walking]
        if np.mean(swing_rad_s**2) < _LEAST_SWING_RAD_S**2:
            return 0.0
    return np.count_nonzero(walking) / RATE_HZ


def _plainly_walking(limb: Limb) -> Flags:
    """Walking that is clear without knowing the axis: a pure bounce, or what passes the rule for a level forearm."""
    pull_m_s2 = length(limb.acc_m_s2)
    bounce, shake = (rms_over(band_passed(signal, 1.3, 2.6), 3.0) for signal in (pull_m_s2, limb.acc_m_s2))
    if not (bouncing := bounce > _LEAST_BOUNCE_M_S2).any():
        return bouncing
    features = walking_features(limb)
    features[:, 0] = _NEARLY_LEVEL_SINE
    by_rule = mean_over(each_row(weights.WALKING.log_odds(features), limb), 4.0) > 0
    pure = (bounce > 0.7 * shake) & (bounce > 0.45 * rms_over(high_passed(pull_m_s2, 0.3), 3.0))
    return bouncing & (by_rule | pure)
