"""Level walking vaults over the leg, trading speed for height and back. Stairs and jogging don't."""

import numpy as np

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, moving_mean
from stepreach.engine.gait.steps.speed import step_lengths_m
from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats
from stepreach.engine.signal.peaks import Rows
from stepreach.engine.signal.statistics import median, rms

# To leave the ground, the trunk must bounce by nearly as much as gravity. The briskest walkers reach 5.5.
_LEAST_JOGGING_M_S2 = 7.5
# A stair lifts the trunk further than most steps on the level do, and legs pay for it, not the walker's speed.
# Level walks that rise 4, 5 and 6 cm pay for over 0.45, 0.55 and 0.6 of it with speed.
STAIR_RISE_M = 0.04
_STAIR_RISES_M, _STAIR_PAID = (STAIR_RISE_M, 0.06), (0.38, 0.52)
# Quicker than this, a level walker brakes so little that the two look alike, and few people take stairs so fast.
_QUICKEST_STAIR_STRIDE_S = 1.0
_USUAL_HEIGHT_M = 1.7


def jogs(trunk: Trunk) -> bool:
    return rms(trunk.vertical) > _LEAST_JOGGING_M_S2 / 2 and median(_step_waves(trunk)[1, ::10]) > _LEAST_JOGGING_M_S2


def stair_steps(trunk: Trunk, rows: Rows) -> Flags:
    if trunk.stride_s < _QUICKEST_STAIR_STRIDE_S:
        return np.zeros(len(rows), bool)
    surge_m_s2, bounce_m_s2 = np.maximum(_step_waves(trunk)[:, rows], 1e-6)
    step_rad_s = 4 * np.pi / trunk.stride_s
    rise_m = 2 * bounce_m_s2 / step_rad_s**2
    speed_m_s = step_lengths_m(rise_m, _USUAL_HEIGHT_M) / (trunk.stride_s / 2)
    # The swing of the kinetic energy over that of the potential one.
    paid = speed_m_s * (surge_m_s2 / step_rad_s) / (GRAVITY_M_S2 * rise_m / 2)
    return (rise_m > STAIR_RISE_M) & (paid < np.interp(rise_m, _STAIR_RISES_M, _STAIR_PAID))


def _step_waves(trunk: Trunk) -> Floats:
    """The amplitudes of forward and of vertical acceleration at the step frequency, at each row."""
    phase = 4 * np.pi / trunk.stride_s / RATE_HZ * np.arange(len(trunk.vertical))
    lines = np.array([trunk.forward, trunk.vertical])
    cosine, sine = moving_mean(np.array([lines * np.cos(phase), lines * np.sin(phase)]), trunk.stride_s)
    return moving_mean(2 * np.hypot(cosine, sine), 2 * trunk.stride_s)
