"""Orientations as sensors log them, a row of w, x, y, z each. They give gravity's direction and the rate of turn."""

import numpy as np

from stepreach.engine.samples import Floats


def from_euler_degrees(roll_pitch_yaw: Floats) -> Floats:
    """Turned about the earth's x, then y, then z."""
    half = np.radians(roll_pitch_yaw) / 2
    (cr, cp, cy), (sr, sp, sy) = np.cos(half).T, np.sin(half).T
    w, x = cr * cp * cy + sr * sp * sy, sr * cp * cy - cr * sp * sy
    y, z = cr * sp * cy + sr * cp * sy, cr * cp * sy - sr * sp * cy
    return np.column_stack([w, x, y, z])


def from_rotation_vector(xyz: Floats) -> Floats:
    """Android's rotation vector leaves out w, which it keeps positive."""
    return np.column_stack([np.sqrt(np.clip(1 - np.sum(xyz**2, axis=1), 0, 1)), xyz])


def continuous(quaternions: Floats) -> Floats:
    """q and -q are one orientation, so a log may flip between them. Interpolation needs it not to."""
    flips = np.sum(quaternions[1:] * quaternions[:-1], axis=1) < 0
    return quaternions * np.concatenate([[1], np.cumprod(np.where(flips, -1, 1))])[: len(quaternions), None]


def into_device(quaternions: Floats, in_earth: Floats) -> Floats:
    unit = quaternions / np.maximum(np.linalg.norm(quaternions, axis=1, keepdims=True), 1e-9)
    twice = 2 * np.cross(-unit[:, 1:], in_earth)
    return in_earth + unit[:, :1] * twice + np.cross(-unit[:, 1:], twice)


def rates_rad_s(time_s: Floats, quaternions: Floats, longest_step_s: float) -> Floats:
    """The angular velocity in the device's axes at each stamp, from the turn between its neighbours."""
    rows = np.arange(len(time_s))
    joined = np.diff(time_s) <= longest_step_s
    before, after = rows - np.append(False, joined), rows + np.append(joined, False)
    start, end = quaternions[before], quaternions[after]
    axis = start[:, :1] * end[:, 1:] - end[:, :1] * start[:, 1:] - np.cross(start[:, 1:], end[:, 1:])
    sine = np.linalg.norm(axis, axis=1)
    angle_rad = 2 * np.arctan2(sine, np.sum(start * end, axis=1))
    return axis * (angle_rad / np.maximum(sine * (time_s[after] - time_s[before]), 1e-15))[:, None]
