"""The elbow's and the shoulder's turning, from sensors on the wrist and the upper arm."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.arm_use.attitude import to_world
from stepreach.engine.arm_use.filters import band_passed, low_passed, mean_over, rate_of, rms_over, velocity_of
from stepreach.engine.arm_use.limb import PURPOSEFUL_BELOW_HZ, WRIST_TO_ELBOW_M, Turning
from stepreach.engine.arm_use.movements.forearm import WINDOW_S, share_while_carried
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.statistics import ramp
from stepreach.engine.signal.vectors import dot, unit_vectors

Level = NDArray[np.complex128]  # a vector's horizontal part, as x + iy

# Where the upper arm's sensor usually sits. Either sensor may be 5 cm off.
_SENSOR_TO_SHOULDER_M, _SENSOR_TO_ELBOW_M, _LEVER_DOUBT_M = 0.17, 0.13, 0.05
_HEADING_WINDOW_S = 15.0


@dataclass(frozen=True, eq=False)
class Joints:
    upper_arm: Floats  # directions towards the hand, in one frame whose z is up
    forearm: Floats
    elbow_rad_s: Floats  # the paths to count on, without what the trunk did
    shoulder_rad_s: Floats


def joints_of(wrist: Turning, upper: Turning, walking: Flags) -> Joints:
    level = _level(wrist.direction) * _heading_between(wrist, upper)
    forearm = _smoothed(np.column_stack([level.real, level.imag, wrist.direction[:, 2]]))
    upper_arm = _smoothed(upper.direction)
    elbow_rad_s = rate_of(np.arccos(np.clip(dot(forearm, upper_arm), -1, 1)))
    bending_rad_s = rms_over(elbow_rad_s, WINDOW_S)
    # Skin follows only part of the upper arm's twist, and the rest shows as bending. So does a crooked strap.
    slipping_rad_s = rms_over(upper.rate_rad_s * (1.0, 0.5, 0.5), WINDOW_S)
    elbow_rad_s *= 1 - 0.5 * ramp(slipping_rad_s / (bending_rad_s + 1e-3), 1.5, 2.5)
    # Beside a still upper arm, whose heading can't be known, all of the forearm's turning is the elbow's.
    alone = ramp(rms_over(upper.rate_rad_s, WINDOW_S) / (rms_over(wrist.rate_rad_s[:, 1:], WINDOW_S) + 1e-3), 0.2, 0.1)
    elbow_path = np.column_stack([(1 - alone) * elbow_rad_s, alone[:, None] * wrist.rate_rad_s[:, 1:]])
    share = share_while_carried(forearm[:, 2], walking)[:, None]
    shoulder_rad_s = _without_trunk(upper, bending_rad_s, walking)
    return Joints(upper_arm, forearm, share * elbow_path, share * shoulder_rad_s)


def _heading_between(wrist: Turning, upper: Turning) -> Level:
    """The turn about the vertical that takes the wrist sensor's world to the upper arm's, held through rests.

    Both must see the same acceleration at the elbow, and the same turning while the elbow is stiff. Each kind of
    evidence is weighed by one over its error's variance.
    """
    acc_below, acc_above = (
        _level(band_passed(acc_m_s2, 0.1, 2.0))
        for acc_m_s2 in (wrist.acc_behind_m_s2(WRIST_TO_ELBOW_M), upper.acc_behind_m_s2(-_SENSOR_TO_ELBOW_M))
    )
    lever_error_m_s2 = _LEVER_DOUBT_M * rms_over(rate_of(rate_of(_smoothed(wrist.direction))), WINDOW_S)
    turn_below, turn_above = (to_world(sensor.matrices, sensor.rate_rad_s) for sensor in (wrist, upper))
    bending_rad_s = rms_over(np.abs(_level(turn_below)) - np.abs(_level(turn_above)), WINDOW_S)
    evidence = acc_above * acc_below.conj() / (0.15**2 + lever_error_m_s2**2)
    evidence += _level(turn_above) * _level(turn_below).conj() / (0.05**2 + (1.3 * bending_rad_s) ** 2)
    parts = np.column_stack([evidence.real, evidence.imag])
    nearby = mean_over(mean_over(parts, _HEADING_WINDOW_S), _HEADING_WINDOW_S)
    return np.exp(1j * np.angle(_level(nearby + 0.01 * parts.mean(axis=0))))


def _without_trunk(upper: Turning, bending_rad_s: Floats, walking: Flags) -> Floats:
    """The upper arm turns about a shoulder that stays put. Where the trunk turns it, the shoulder travels too."""
    shoulder_m_s = low_passed(velocity_of(upper.acc_behind_m_s2(_SENSOR_TO_SHOULDER_M), 0.2), 2.0)
    heading_rad_s = dot(upper.rate_rad_s, upper.up)
    turn_rad_s = rms_over(upper.rate_rad_s, WINDOW_S) + 1e-3

    def trunk(speed_m_s: Floats, rate_rad_s: Floats) -> Floats:
        return ramp((speed_m_s - 0.03) / rate_rad_s, 0.09, 0.13)

    twisting = trunk(rms_over(shoulder_m_s[:, :2], WINDOW_S), rms_over(heading_rad_s, WINDOW_S) + 1e-3)
    # A weak arm's reach comes with a lean, but then the elbow opens as well.
    leaning = trunk(rms_over(shoulder_m_s, WINDOW_S), turn_rad_s) * ramp(bending_rad_s / turn_rad_s, 0.35, 0.15)
    own_rad_s = upper.rate_rad_s - (np.maximum(twisting, walking) * heading_rad_s)[:, None] * upper.up
    return own_rad_s * (1 - 0.75 * leaning)[:, None]


def _smoothed(direction: Floats) -> Floats:
    return unit_vectors(low_passed(direction, PURPOSEFUL_BELOW_HZ, order=4))


def _level(vectors: Floats) -> Level:
    return vectors[:, 0] + 1j * vectors[:, 1]
