"""What each step says of the drift, and the smooth curve through any choice of rests.

The readings, turned by the gyroscope and integrated, give the wrist's velocity plus a drift. The three axes drift
alike, and so share one covariance.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats
from stepreach.engine.signal.filters import blurred
from stepreach.engine.signal.scipy_parts import banded_solution
from stepreach.engine.workspace.filters import moving_max, moving_mean, moving_spread
from stepreach.engine.workspace.tracking.grid import STEP_S, TICK_S, TICKS_A_STEP, Grid, by_step

# The state on each axis: the drift of velocity; its rate, which is gravity as the gyroscope sees it; and how fast
# that leans.
ONWARD = np.array([[1, STEP_S, STEP_S**2 / 2], [0, 1, STEP_S], [0, 0, 1]])
_WANDER = np.array([0.001, 0.002, 0.0005])  # per root second, beside the noise that the grid measures
# What a radian of turn does to gravity and to its leaning, through an uncalibrated device's bias and scale.
_TURN_M_S2, _LEANING_M_S3 = 0.35, 0.005
_LEAST_BIAS_SD_RAD_S = 0.0001
# How far a resting hand's speed and acceleration stray: at the least, and for each unit of stir.
_REST_SD, _REST_SD_A_STIR = np.array([0.003, 0.006]), np.array([0.12, 0.4])
# An arm is only so fast, which holds the drift where there is no rest.
_ROAMING_SD = np.array([3.0, 30.0])
_USUAL_SPEED_M_S = 0.2

# The log of the odds that a calm step is a rest. They are low, as a steady slide is as calm.
_REWARD, _HUSHED_REWARD, PROMPT_REWARD = 0.25, 0.75, 2.0
_QUIET_STIR, _PLAINLY_MOVING_STIR = 0.015, 0.9
_NARROW_TICKS, _WIDE_TICKS = 6, 12


@dataclass(frozen=True, eq=False)
class DriftEvidence:
    """For each step, in the frame that the gyroscope holds still."""

    seen: Floats  # steps x 2 x axes: integrated force, and force
    rest_variances: Floats  # steps x 2: how far a resting hand strays from the drift
    noise: Floats  # steps x 3: the variance that the step adds to the state
    rewards: Floats  # for being at rest; zero where the hand plainly isn't
    leaning_sd_m_s3: float  # how fast the gyroscope's bias may turn gravity
    first_prompt: int | None = None
    ongoing: bool = False

    def during(self, steps: slice) -> DriftEvidence:
        rows = (self.seen, self.rest_variances, self.noise, self.rewards)
        seen, rest_variances, noise, rewards = (row[steps] for row in rows)
        return DriftEvidence(seen, rest_variances, noise, rewards, self.leaning_sd_m_s3)

    def loosened(self, slack_m2_s4: Floats) -> DriftEvidence:
        """With that much more room for gravity to move in each step."""
        return replace(self, noise=self.noise + slack_m2_s4[:, None] * [0, 1, 0])

    def velocity_m_s(self, resting: Flags) -> Floats:
        """What is left of the integrated force once the drift through those rests is taken away."""
        return self.without_drift(self.seen, resting[:, None] / self.rest_variances + 1 / _ROAMING_SD**2)[:, 0]

    def without_drift(self, seen: Floats, weights: Floats) -> Floats:
        """Each column of `seen` (steps x 2 x columns), less the drift that fits it best by those weights."""
        steps, stiffness = len(weights), 1 / self.noise[:-1]
        own, onward = np.zeros((steps, 3, 3)), -ONWARD.T * stiffness[:, None]
        own[:-1] -= onward @ ONWARD
        own[1:] += stiffness[:, :, None] * np.eye(3)
        own[:, [0, 1], [0, 1]] += weights
        own[0, 2, 2] += 1 / self.leaning_sd_m_s3**2
        # The normal equations are banded: each step's state meets only the next one's.
        bands = np.zeros((11, steps, 3))
        for row, column in np.ndindex(3, 3):
            bands[5 + row - column, :, column] = own[:, row, column]
            bands[2 + row - column, 1:, column] = onward[:, row, column]
            bands[8 + row - column, :-1, column] = onward[:, column, row]
        pulls = np.zeros((steps, 3, seen.shape[2]))
        pulls[:, :2] = weights[:, :, None] * seen
        drift = banded_solution(bands.reshape(11, -1), pulls.reshape(3 * steps, -1))
        return seen - drift.reshape(steps, 3, -1)[:, :2]


def unbiased(grid: Grid, bias_rad_s: Floats, resting_stir: float) -> Floats:
    """The rates less their bias, taken as the mean of all slow turning, since a swaying hand turns both ways."""
    rates_rad_s = grid.gyr_rad_s - bias_rad_s
    slow = _slow(by_step(rates_rad_s).mean(axis=1), resting_stir)
    return rates_rad_s - by_step(rates_rad_s)[slow].mean(axis=(0, 1)) if slow.any() else rates_rad_s


def evidence_of(
    grid: Grid, force_m_s2: Floats, rates_rad_s: Floats, stir: Floats, resting_stir: float, prompts: Sequence[int]
) -> DriftEvidence:
    # The narrow smoothing keeps a brief rest sharp, and the wide one removes a tremor.
    force_m_s2 = force_m_s2 - force_m_s2.mean(axis=0)
    narrow, wide = blurred(force_m_s2, _NARROW_TICKS), blurred(force_m_s2, _WIDE_TICKS)
    brief = moving_spread(narrow, 12) / 12 < moving_spread(wide, 20) / 20
    seen = np.stack([TICK_S * np.cumsum(wide, axis=0), np.where(brief[:, None], narrow, wide)], axis=1)
    rest_sd = _REST_SD + _REST_SD_A_STIR * np.maximum(stir, resting_stir)[:, None] + [0, grid.acc_resolution_m_s2 / 4]
    steps_rad_s = by_step(rates_rad_s).mean(axis=1)
    turning_rad_s = np.linalg.norm(blurred(steps_rad_s, _WIDE_TICKS / TICKS_A_STEP), axis=1)
    shaking_m_s2 = np.linalg.norm(by_step(force_m_s2 - wide).std(axis=1), axis=1)
    likely_rests = prompts if grid.ongoing else [0, grid.steps - 1, *prompts]
    evidence = DriftEvidence(
        seen[TICKS_A_STEP // 2 :: TICKS_A_STEP],
        rest_sd**2,
        _noise(grid, steps_rad_s),
        _rewards(stir, resting_stir, turning_rad_s, shaking_m_s2, likely_rests),
        GRAVITY_M_S2 * _bias_sd_rad_s(steps_rad_s, resting_stir),
        min(prompts, default=None),
        grid.ongoing,
    )
    return evidence if grid.ongoing else _favouring_the_slow(evidence)


def _bias_sd_rad_s(rates_rad_s: Floats, resting_stir: float) -> float:
    """Sway averages out with time. A turn so slow that it was taken for bias does not."""
    slow = _slow(rates_rad_s, resting_stir)
    if not slow.any():
        return resting_stir
    lasting_rad_s = np.linalg.norm(blurred(rates_rad_s[slow], 10).std(axis=0))
    return _LEAST_BIAS_SD_RAD_S + float(lasting_rad_s) / 2 + resting_stir / max(2 * slow.sum() * STEP_S, 10)


def _slow(rates_rad_s: Floats, resting_stir: float) -> Flags:
    return moving_max(np.linalg.norm(blurred(rates_rad_s, 2.5), axis=1), 2) < max(3 * resting_stir, _QUIET_STIR)


def _noise(grid: Grid, rates_rad_s: Floats) -> Floats:
    turning_rad_s = np.linalg.norm(moving_mean(rates_rad_s, 4), axis=1)
    noise = STEP_S * (_WANDER**2 + (turning_rad_s[:, None] * [0, _TURN_M_S2, _LEANING_M_S3]) ** 2)
    noise[:, :2] += grid.doubt * [1, GRAVITY_M_S2**2]
    noise[:, 0] += STEP_S * grid.acc_resolution_m_s2**2 / 12
    noise[grid.lost] += np.square([1, GRAVITY_M_S2, _LEANING_M_S3])
    for one in grid.breaks:
        size_m_s2 = GRAVITY_M_S2 * float(np.clip(np.linalg.norm(one.turn_rad), 0.02, 0.5))
        noise[one.steps] += np.square([0.01, size_m_s2, _LEANING_M_S3])
    return noise


def _rewards(
    stir: Floats, resting_stir: float, turning_rad_s: Floats, shaking_m_s2: Floats, prompts: Sequence[int]
) -> Floats:
    prompted = moving_max(np.isin(np.arange(len(stir)), prompts).astype(float), 2)
    # An arm that stops turning, or stops shaking, has most likely stopped.
    hushed = moving_max(turning_rad_s, 15) > 5 * moving_max(turning_rad_s, 1) + 2 * _QUIET_STIR
    hushed |= moving_max(shaking_m_s2, 15) > 4 * moving_max(shaking_m_s2, 1) + 0.2
    calm = 1 / np.maximum(stir / max(2 * resting_stir, _QUIET_STIR), 1)
    moving = (stir > _PLAINLY_MOVING_STIR) | ((turning_rad_s > 5 * max(resting_stir, 0.01)) & (prompted == 0))
    return ~moving * calm * (_REWARD + _HUSHED_REWARD * hushed + PROMPT_REWARD * prompted)


def _favouring_the_slow(evidence: DriftEvidence) -> DriftEvidence:
    """A hand that comes back has no mean velocity, which is a first hint of where its speed is least."""
    weights = np.tile([1 / _USUAL_SPEED_M_S**2, 1e-6], (len(evidence.seen), 1))
    speed_m_s = np.linalg.norm(evidence.without_drift(evidence.seen, weights)[:, 0], axis=1)
    slow = np.exp(-((speed_m_s / (0.01 + 0.4 * moving_max(speed_m_s, 30))) ** 2))
    return replace(evidence, rewards=evidence.rewards + np.minimum(evidence.rewards, _REWARD) * (1.7 * slow - 0.7))
