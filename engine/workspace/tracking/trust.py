"""How far the fit trusts the rests, the sensors and the length of an arm. Each figure is a standard deviation."""

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Floats
from stepreach.engine.signal.rotations import UP
from stepreach.engine.workspace.filters import moving_max
from stepreach.engine.workspace.tracking.device import ACC_BIASES, WANDER
from stepreach.engine.workspace.tracking.grid import STEP_S, Grid
from stepreach.engine.workspace.tracking.rests import Stillness

# An arm is only so long. Said ten times a second, these hold a wrist to about half a metre over ten seconds.
ROAMING_M = 5.0
_ROAMING_M_S = 5.0

# A resting wrist sways about the heel of the hand, and a moving one swings about the elbow or the shoulder.
_SWAY_LEVER_M = 0.05
_SWING_LEVER_M = 0.3
# At this multiple of the stir at rest, sway turns to swing. A slow reach can slide with hardly a turn of the wrist,
# so a fit that has seen no speeds yet is warier.
_KNEE, _WARY_KNEE = 5.0, 1.5
_QUIETEST_STIR = 0.005
_WARMING_RAD_S = 0.0003  # how far the gyroscope's bias moves during a test
_LEAST_M_S, _BRIEF_REST_M_S, _SWAY_M_S = 0.001, 0.01, 0.005

# Beside the noise that the grid measures: what a sensor's own filter hides, and what grows with the motion.
_ACC_FLOOR_M_S2, _GYR_FLOOR_RAD_S = 0.0007, 0.00007  # per root hertz, as are the shares
_ACC_SHARE, _GYR_SHARE = 0.0006, 0.0003
# A rounded reading keeps the same error for about this long.
_ROUNDING_HOLDS_S = 0.3
# What a step inside a gap may hide.
_LOST_RAD, _LOST_M_S = 0.1, 0.2
_BREAK_M_S = 0.01
TIPPED_RAD = 0.005
# The first and last second of a slow reach look still, and err the same way at every step. So their speed counts
# several times over.
_CREEPING_M_S, _CREEPING_WEIGHT = 0.003, 4.0


def speed_sd(stillness: Stillness, seen_m_s: Floats | None = None) -> Floats:
    """For each step, how far the speed may be from zero. `seen_m_s` is what an earlier fit found it to be."""
    stir = moving_max(stillness.stir, 1)
    knee = _WARY_KNEE if seen_m_s is None else _KNEE
    swinging = stir / (knee * max(stillness.resting_stir, _QUIETEST_STIR))
    sd_m_s = _LEAST_M_S + _SWAY_LEVER_M * stir * (1 + swinging**2)
    sd_m_s[~stillness.still] = _ROAMING_M_S
    if stillness.slides:
        sliding_m_s = np.maximum(moving_max(stillness.slides.speed_m_s, 2) - _CREEPING_M_S, 0)
        sd_m_s = np.hypot(sd_m_s, _CREEPING_WEIGHT * sliding_m_s)
    for step in (*stillness.prompted, *(stillness.quietest(stop.start, stop.stop) for stop in stillness.stops)):
        sd_m_s[step] = min(sd_m_s[step], _BRIEF_REST_M_S + _SWING_LEVER_M * stillness.stir[step])
    if seen_m_s is not None:
        sd_m_s = np.hypot(sd_m_s, np.maximum(moving_max(seen_m_s, 1) - _SWAY_M_S, 0))
    return np.minimum(sd_m_s, _ROAMING_M_S)


def resting_rate_sd(stillness: Stillness) -> float:
    """How far the mean rate of the rests may be from zero. It is what holds the heading through a test."""
    resting_s = STEP_S * max(int(stillness.calm.sum()), 1)
    return _WARMING_RAD_S + stillness.resting_stir / np.sqrt(resting_s)


def step_noise(
    grid: Grid, force_m_s2: Floats, rates_rad_s: Floats, factor: float, slack_m2_s4: Floats | float = 0.0
) -> Floats:
    """The variance that each step adds to attitude, velocity, position and the faults."""
    acc_power = ((force_m_s2 - GRAVITY_M_S2 * UP) ** 2).sum(axis=2).mean(axis=1)
    rate_power = (rates_rad_s**2).sum(axis=2).mean(axis=1)
    rounding = grid.acc_resolution_m_s2**2 / 12 * _ROUNDING_HOLDS_S
    velocity = STEP_S * (_ACC_FLOOR_M_S2**2 + _ACC_SHARE**2 * acc_power + rounding) + grid.doubt[:, 0]
    heading = STEP_S * (_GYR_FLOOR_RAD_S**2 + _GYR_SHARE**2 * rate_power) + grid.doubt[:, 1]
    # The heading after a gap is chosen, as no rest can show it.
    tilt, velocity = factor * heading + grid.lost * _LOST_RAD**2, factor * velocity + grid.lost * _LOST_M_S**2
    velocity += grid.lost * STEP_S * acc_power  # what was filled in may be a turn, and no acceleration
    for one in grid.breaks:
        tilt[one.steps] += _LOST_RAD**2 / len(one.steps)
        velocity[one.steps] += _BREAK_M_S**2 / len(one.steps)
    wander = np.tile(STEP_S * WANDER.variances(), (grid.steps, 1))
    wander[:, ACC_BIASES] += np.reshape(slack_m2_s4, (-1, 1))
    return np.column_stack([tilt, tilt, heading, velocity, velocity, velocity, np.zeros((grid.steps, 3)), wander])
