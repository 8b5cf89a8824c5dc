"""Which way a sensor on the arm points, with arm use's rate and limits."""

from stepreach.engine.arm_use.filters import RATE_HZ
from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.attitude import levelled_attitude
from stepreach.engine.signal.rotations import applied
from stepreach.engine.signal.stillness import RestLimits, resting_bias

_GRAVITY_BELOW_HZ = 0.08
_REST = RestLimits(bias_rad_s=0.1, wobble_rad_s=0.02, wobble_m_s2=0.12)


def without_bias(gyr_rad_s: Floats, acc_m_s2: Floats, present: Flags) -> Floats:
    """Without a rest, nothing is taken off."""
    bias_rad_s = resting_bias(gyr_rad_s, acc_m_s2, present, RATE_HZ, _REST)
    return gyr_rad_s if bias_rad_s is None else (gyr_rad_s - bias_rad_s) * present[:, None]


def attitude(gyr_rad_s: Floats, acc_m_s2: Floats) -> Floats:
    return levelled_attitude(gyr_rad_s, acc_m_s2, RATE_HZ, _GRAVITY_BELOW_HZ)


def to_world(matrices: Floats, vectors: Floats) -> Floats:
    return applied(matrices, vectors)
