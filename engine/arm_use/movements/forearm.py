"""The path that movements are counted on where there is only a wrist sensor, as rates of turning.

Two of its three parts are the forearm's turning, without its roll. The third is its travel along its own length, over
the upper arm's length: in a forward reach the forearm hardly turns, but the shoulder and the elbow both do.
"""

import numpy as np

from stepreach.engine.arm_use.filters import RATE_HZ, low_passed, mean_over, rate_of, rms_over, spread_over, velocity_of
from stepreach.engine.arm_use.limb import PURPOSEFUL_BELOW_HZ, Limb, Turning
from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats
from stepreach.engine.signal.statistics import ramp
from stepreach.engine.signal.vectors import dot, length, unit_vectors

_UPPER_ARM_M = 0.3
WINDOW_S = 3.0  # over which the arm's share of a motion is told from the body's


def forearm_path(limb: Limb, carried: Flags) -> Floats:
    if limb.turning is None:
        return _path_by_gravity(limb) * share_while_carried(limb.felt_up[:, 0], carried)[:, None]
    turning = limb.turning
    velocity_m_s = low_passed(velocity_of(turning.free_acc_m_s2, 0.12), PURPOSEFUL_BELOW_HZ)
    along_m_s = dot(velocity_m_s, turning.direction)
    heading_rad_s = dot(turning.rate_rad_s, turning.up)
    own = (1 - _hanging_straight(turning, heading_rad_s)) * ~carried
    path = turning.rate_rad_s - ((1 - own) * heading_rad_s)[:, None] * turning.up
    path[:, 0] = along_m_s / _UPPER_ARM_M * ~carried * _trust_in_travel(turning, velocity_m_s)
    return path * share_while_carried(turning.up[:, 0], carried)[:, None]


def share_while_carried(pitch_sine: Floats, carried: Flags) -> Floats:
    """A swinging arm stays below the level. While carried, only a large lift to above it is a movement."""
    return np.where(carried, 0.45 * ramp(pitch_sine, -0.35, 0.0), 1.0)


def _path_by_gravity(limb: Limb) -> Floats:
    """The pull along the forearm changes once in each lift, however fast. Across it, most change is only roll."""
    acc_m_s2 = low_passed(limb.acc_m_s2, 1.1)
    return rate_of(np.column_stack([acc_m_s2[:, 0] / GRAVITY_M_S2, 0.6 * unit_vectors(acc_m_s2)[:, 1:]]))


def _hanging_straight(turning: Turning, heading_rad_s: Floats) -> Floats:
    """A hanging forearm that only spins is following the trunk."""
    tilting = rms_over(rate_of(mean_over(turning.up[:, 0], 0.3)), WINDOW_S) / (rms_over(heading_rad_s, WINDOW_S) + 0.01)
    return ramp(tilting, 0.12, 0.06) * ramp(turning.up[:, 0], -0.85, -0.93)


def _trust_in_travel(turning: Turning, velocity_m_s: Floats) -> Floats:
    """An arm that moves itself always turns a little. One that turns much is counted better by that."""
    turn_rad_s = rms_over(turning.rate_rad_s[:, 1:], WINDOW_S) + 1e-3
    stirring = ramp(mean_over(length(turning.rate_rad_s), 1.0), 0.012, 0.03)
    # A vehicle moves the whole arm along, and standing up or a lift moves it up. Only repeated reaches come close.
    driven = ramp(rms_over(velocity_m_s, WINDOW_S) / turn_rad_s, 5.0, 7.0)
    repeated = ramp(rms_over(turning.rate_rad_s[:, 1:], 4 * WINDOW_S) / turn_rad_s, 0.65, 0.8)
    height_m = np.cumsum(velocity_m_s[:, 2]) / RATE_HZ
    rise_m_s = rms_over(velocity_m_s[:, 2], WINDOW_S)
    rising = ramp(rise_m_s / turn_rad_s - 0.6 * repeated, 0.6, 1.0) * ramp(spread_over(height_m, 4.0), 0.17, 0.21)
    moved = np.maximum(driven, rising) * ramp(turn_rad_s, 0.7, 0.5)
    return stirring * (1 - moved) * (1 - 0.5 * ramp(turn_rad_s, 0.3, 0.5))
