"""One sensor's samples on an even grid, turned so that x points along the limb, towards the hand."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stepreach.engine.arm_use.attitude import attitude, to_world, without_bias
from stepreach.engine.arm_use.filters import RATE_HZ, low_passed, mean_over, rate_of, wobble_over
from stepreach.engine.samples import GRAVITY_M_S2, Flags, Floats, Samples
from stepreach.engine.signal.resampling import step_means
from stepreach.engine.signal.vectors import length, unit_vectors

AXES = ("x", "-x", "y", "-y", "z", "-z")
# A shorter break in the samples is bridged.
GAP_S = 0.5
# Purposeful movement lies below this, and tremor above.
PURPOSEFUL_BELOW_HZ = 2.5
_AT_REST_M_S2, _AT_REST_RAD, _AT_REST_RAD_S = 0.12, 0.04, 0.025
WRIST_TO_ELBOW_M = 0.22  # from where a watch sits, on an adult


def along_x(axis: str) -> Floats:
    """The rotation that makes the named axis x."""
    sign = -1.0 if axis.startswith("-") else 1.0
    return np.roll(np.eye(3), -"xyz".index(axis[-1]), axis=0) * np.array([[sign], [sign], [1.0]])


@dataclass(frozen=True, eq=False)
class Limb:
    acc_m_s2: Floats
    gyr_rad_s: Floats | None  # without its bias, and zero in gaps
    present: Flags  # false in gaps

    @classmethod
    def of(cls, samples: Samples, axis: str, time_s: Floats) -> Limb:
        """Each row is the mean over the grid's step around its time, so that quick shaking isn't folded down."""
        after = np.clip(np.searchsorted(samples.time_s, time_s), 1, len(samples) - 1)
        before_s, after_s = samples.time_s[after - 1], samples.time_s[after]
        present = (after_s - before_s < GAP_S) & (before_s - time_s < 1 / RATE_HZ) & (time_s - after_s < 1 / RATE_HZ)
        turn = along_x(axis)
        acc_m_s2 = (turn @ step_means(samples.time_s, samples.acc_m_s2, time_s, RATE_HZ).T).T
        if samples.gyr_rad_s is None:
            return cls(acc_m_s2, None, present)
        gyr_rad_s = (turn @ step_means(samples.time_s, samples.gyr_rad_s, time_s, RATE_HZ).T * present).T
        return cls(acc_m_s2, without_bias(gyr_rad_s, acc_m_s2, present), present)

    def __len__(self) -> int:
        return len(self.present)

    @property
    def at_rest(self) -> bool:
        """Whether it never shakes or turns enough for any tremor, use or movement."""
        if wobble_over(self.acc_m_s2, 1.0, 1.0).max() > _AT_REST_M_S2:
            return False
        tilt_rad = length(self.felt_up - mean_over(self.felt_up, 20.0))
        spin_rad_s = rate_of(self.felt_up) if self.gyr_rad_s is None else mean_over(self.gyr_rad_s, 0.4)
        return bool(tilt_rad.max() < _AT_REST_RAD and length(spin_rad_s).max() < _AT_REST_RAD_S)

    @cached_property
    def slow_acc_m_s2(self) -> Floats:
        return low_passed(self.acc_m_s2, PURPOSEFUL_BELOW_HZ, order=4)

    @cached_property
    def felt_up(self) -> Floats:
        """Up in the sensor's axes, as the accelerometer alone has it. Quick movement bends it."""
        return unit_vectors(low_passed(self.acc_m_s2, 0.8))

    @cached_property
    def turning(self) -> Turning | None:
        if self.gyr_rad_s is None:
            return None
        matrices = attitude(self.gyr_rad_s, self.acc_m_s2)
        free_acc_m_s2 = to_world(matrices, self.acc_m_s2) - (0, 0, GRAVITY_M_S2)
        return Turning(matrices, low_passed(self.gyr_rad_s, PURPOSEFUL_BELOW_HZ, order=4), free_acc_m_s2)


@dataclass(frozen=True, eq=False)
class Turning:
    """What a gyroscope adds. The world's z is up, and its heading is this sensor's own."""

    matrices: Floats
    rate_rad_s: Floats  # in the sensor's axes, without tremor
    free_acc_m_s2: Floats  # in the world's, without gravity

    @property
    def up(self) -> Floats:
        return self.matrices[:, 2, :]

    @property
    def direction(self) -> Floats:
        return self.matrices[:, :, 0]

    def acc_behind_m_s2(self, lever_m: float) -> Floats:
        """The acceleration of the joint that lies so far up the limb from the sensor."""
        return self.free_acc_m_s2 - lever_m * rate_of(rate_of(self.direction))
