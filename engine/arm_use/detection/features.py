"""What the rules for walking and for use are given. None of it depends on how the sensor is rolled about the wrist."""

import numpy as np

from stepreach.engine.arm_use.filters import (
    band_passed,
    greatest_over,
    high_passed,
    low_passed,
    mean_over,
    rate_of,
    rms_over,
    rows,
    widened,
)
from stepreach.engine.arm_use.limb import WRIST_TO_ELBOW_M, Limb
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.vectors import dot, length, unit_vectors

STRIDE = 5  # the rules look at every fifth row
_STEP_BAND_HZ = (1.25, 2.8)
_STRIDE_S = (0.85, 2.3)
_WALK_WINDOW_S = 3.0


def use_features(limb: Limb, tremor: Flags) -> Floats:
    """The forearm's pitch, its quick movement and its slow turning, each over several lengths of time."""
    quick_m_s2 = high_passed(np.where(widened(tremor, 1.0)[:, None], limb.slow_acc_m_s2, limb.acc_m_s2), 1.0)
    pitch = limb.felt_up[:, 0]
    turning = rate_of(limb.felt_up)
    quick = _log(rms_over(quick_m_s2, 0.5), 0.05)
    slow = _log(rms_over(turning, 0.5), 0.02)
    columns = [mean_over(pitch, seconds) for seconds in (1, 4, 12, 40)]
    columns += [sign * greatest_over(sign * pitch, seconds) for sign in (1, -1) for seconds in (3, 8)]
    columns += [mean_over(quick, seconds) for seconds in (0.5, 3, 12, 40)]
    columns += [mean_over(slow, seconds) for seconds in (1, 4, 12)]
    columns += [-greatest_over(-quick, 3), _change(pitch), _change(quick)]
    return np.column_stack([column[::STRIDE] for column in columns])


def walking_features(limb: Limb) -> Floats:
    """Walking is a bounce along gravity at the rate of the steps, with little tilting, that repeats every stride."""
    gravity = low_passed(limb.acc_m_s2, 0.25)
    up = unit_vectors(gravity)
    pull = length(limb.acc_m_s2)
    sway = limb.acc_m_s2 - dot(limb.acc_m_s2, up)[:, None] * up
    columns = [up[:, 0], _level(rate_of(up)), *_bands(pull), *_bands(sway), _rhythm(band_passed(pull, 0.9, 4.0))]
    return np.column_stack([column[::STRIDE] for column in columns])


def turning_features(limb: Limb) -> Floats:
    """With a gyroscope, the same for the elbow, which bounces with the body where the wrist also swings."""
    assert limb.turning is not None
    elbow = limb.turning.acc_behind_m_s2(WRIST_TO_ELBOW_M)
    columns = [*_bands(elbow[:, 2])[:2], *_bands(elbow[:, :2])[:2], _level(rate_of(limb.turning.up[:, 0]))]
    return np.column_stack([column[::STRIDE] for column in columns])


def each_row(values: Floats, limb: Limb) -> Floats:
    """Interpolates values that have one for each row of features to every row of the limb."""
    return np.interp(np.arange(len(limb)), np.arange(len(values)) * STRIDE, values)


def _change(signal: Floats) -> Floats:
    """The mean of the 3 s after each row, less that of the 3 s before."""
    shift = rows(1.5)
    padded = np.pad(mean_over(signal, 3), shift, "edge")
    return padded[2 * shift :] - padded[: -2 * shift]


def _bands(signal: Floats) -> list[Floats]:
    """The levels below the rate of the steps, at it, and above it."""
    below, within = (low_passed(signal, edge_hz, order=4) for edge_hz in _STEP_BAND_HZ)
    return [_level(high_passed(below, 0.3)), _level(within - below), _level(signal - within)]


def _level(signal: Floats) -> Floats:
    return _log(rms_over(signal, _WALK_WINDOW_S), 0.05)


def _rhythm(bounce: Floats) -> Floats:
    """How well the bounce repeats after a stride, at best."""
    best = np.zeros(len(bounce))
    longest = rows(_STRIDE_S[1])
    padded = np.pad(bounce, longest)
    for lag in range(rows(_STRIDE_S[0]), longest, 2):
        early, late = (padded[longest + shift :][: len(bounce)] for shift in (-(lag // 2), lag - lag // 2))
        best = np.maximum(best, mean_over(early * late, 4.0))
    return np.minimum(best / (mean_over(bounce**2, 5.0) + 0.01), 1)


def _log(level: Floats, floor: float) -> Floats:
    """The floor is above a sensor's own noise, so that sensors of any quality agree."""
    return np.log(level + floor)
