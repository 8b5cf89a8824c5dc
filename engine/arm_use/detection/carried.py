"""Finds when the arm is carried along: by walking, in a car or a wheelchair, or by a trunk that turns or rises."""

import numpy as np

from stepreach.engine.arm_use.detection import weights
from stepreach.engine.arm_use.detection.features import each_row, turning_features, walking_features
from stepreach.engine.arm_use.filters import (
    RATE_HZ,
    band_passed,
    greatest_over,
    high_passed,
    low_passed,
    mean_over,
    rate_of,
    rms_over,
    spread_over,
    velocity_of,
    widened,
)
from stepreach.engine.arm_use.limb import WRIST_TO_ELBOW_M, Limb
from stepreach.engine.samples import Flags
from stepreach.engine.signal.vectors import dot, length

# The slowest walks after a stroke bounce about twice as much as this.
_LEAST_STEP_M_S2 = 0.2
_SURE_LOG_ODDS = 4.0
_WIDEST_SWING_SINE = 0.9  # lifting from hanging to level, over and over, is no swing
_LEAST_ROAD_M_S2, _MOST_ROAD_M_S2 = 0.08, 2.0
_BRAKING_SINE = 0.3  # how far ordinary braking seems to tilt the forearm
_JOSTLE_RAD_S = 0.1
_RIDE_S, _LONG_RIDE_S = 12.0, 56.0
# From the spine to the shoulder is about 0.2 m. An arm that wipes pivots within 0.1 m of its elbow.
_TRUNK_RADIUS_M = (0.125, 0.45)
# A chair is about 0.4 m below standing, and the filter against drift takes half of that.
_LEAST_RISE_M = 0.15


def find_walking(limb: Limb) -> Flags:
    bouncing = rms_over(band_passed(length(limb.acc_m_s2), 0.8, 3.0), 3.0) > _LEAST_STEP_M_S2
    if not bouncing.any():
        return bouncing
    features = walking_features(limb)
    log_odds = weights.WALKING.log_odds(features)
    if limb.turning is not None:
        with_turning = np.hstack([features, turning_features(limb)])
        log_odds = (log_odds + weights.WALKING_WITH_GYROSCOPE.log_odds(with_turning)) / 2
    votes = np.clip(each_row(log_odds, limb), -_SURE_LOG_ODDS, _SURE_LOG_ODDS)
    lifting = spread_over(limb.felt_up[:, 0], 3.0) > _WIDEST_SWING_SINE
    return widened(bouncing & (mean_over(votes, 4.0) > 0) & (mean_over(lifting, 6.0) < 0.85), 0.5)


def find_riding(limb: Limb) -> Flags:
    """A road shakes the arm without a break, and far more than the arm itself moves.

    So does writing. But a road shakes it up and down, or without turning it, or for longer on end.
    """
    shake_m_s2 = rms_over(high_passed(length(limb.acc_m_s2), 0.8), 2.0)
    usual_m_s2 = mean_over(shake_m_s2, _RIDE_S)
    least_m_s2 = -greatest_over(-shake_m_s2, _RIDE_S)
    riding = (least_m_s2 > np.maximum(_LEAST_ROAD_M_S2, 0.35 * usual_m_s2)) & (usual_m_s2 < _MOST_ROAD_M_S2)
    if not riding.any():
        return riding
    # Slower sway than this is the vehicle's braking and cornering.
    riding &= rms_over(band_passed(limb.acc_m_s2, 0.3, 0.8, order=4), _RIDE_S) < 0.8 * usual_m_s2
    marked = usual_m_s2 > 0.7 * rms_over(high_passed(limb.acc_m_s2, 0.8), _RIDE_S)
    if limb.gyr_rad_s is None:
        riding &= spread_over(limb.felt_up[:, 0], _RIDE_S) < _BRAKING_SINE
    else:
        riding &= rms_over(band_passed(limb.gyr_rad_s, 0.1, 1.5), _RIDE_S) < _JOSTLE_RAD_S
        marked |= rms_over(high_passed(limb.gyr_rad_s, 0.2), _RIDE_S) < 0.2 * usual_m_s2
    lasting = ~widened(~riding, (_LONG_RIDE_S - _RIDE_S) / 2)
    return widened(riding & marked, _RIDE_S / 2) | widened(lasting, _LONG_RIDE_S / 2)


def find_turning(limb: Limb) -> Flags:
    """The trunk turns the forearm without tilting it, and the shoulder then pushes it along its own length."""
    if limb.turning is None:
        return np.zeros(len(limb), bool)
    turning = limb.turning
    heading_rad_s = dot(turning.rate_rad_s, turning.up)
    tilt_rad_s = rms_over(rate_of(low_passed(turning.up[:, 0], 1.5)), 3.0)
    level = (tilt_rad_s < 0.07 * rms_over(heading_rad_s, 3.0)) & (turning.up[:, 0] > -0.7)
    if not level.any():
        return level
    spin_rad_s2 = rate_of(low_passed(heading_rad_s, 1.0))
    along_m_s2 = low_passed(dot(turning.acc_behind_m_s2(WRIST_TO_ELBOW_M), turning.direction), 1.0)
    radius_m = np.abs(mean_over(along_m_s2 * spin_rad_s2, 4.0)) / (mean_over(spin_rad_s2**2, 4.0) + 1e-3)
    return widened(level & (radius_m > _TRUNK_RADIUS_M[0]) & (radius_m < _TRUNK_RADIUS_M[1]), 0.5)


def find_rising(limb: Limb) -> Flags:
    """Standing up or sitting down: one large change of height, on its own, that hardly tilts the forearm."""
    if limb.turning is None:
        return np.zeros(len(limb), bool)
    rise_m_s = velocity_of(limb.turning.free_acc_m_s2[:, 2], 0.12)
    height_m = np.cumsum(rise_m_s) / RATE_HZ
    alone = rms_over(rise_m_s, 14.0) < 0.56 * rms_over(rise_m_s, 3.0)
    upright = spread_over(limb.turning.up[:, 0], 4.0) < 0.6
    return widened((spread_over(height_m, 2.0) > _LEAST_RISE_M) & alone & upright, 1.5)
