"""A device's faults, as corrections that are linear in its readings, and how well they are known."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import GRAVITY_M_S2, Floats
from stepreach.engine.signal.rotations import cross_matrices

# Each axis of a sensor is corrected by a weighted sum of terms.
ACC_TERMS = 7  # one, for the bias; the three accelerations; their squares
GYR_TERMS = 7  # one, for the bias; the three angular rates; the three accelerations
_ACC_SHAPED = np.hstack([np.ones((3, 4)), np.eye(3)]).astype(bool)  # a square corrects only its own axis
ACC_USED = np.flatnonzero(_ACC_SHAPED)
ACC_BIASES = np.flatnonzero(ACC_USED % ACC_TERMS == 0)
ACC = slice(0, len(ACC_USED))
GYR = slice(ACC.stop, ACC.stop + 3 * GYR_TERMS)
LAG = GYR.stop  # how far the gyroscope runs behind the accelerometer, in seconds
FAULTS = LAG + 1

CALIBRATION_FORMAT = 1
# Toward 1 g of acceleration. A filter that settles in three seconds turns so fast.
_LEVELLING_RAD_S = 0.3


@dataclass(frozen=True)
class Spread:
    """Standard deviations of each kind of fault."""

    acc_bias_m_s2: float
    acc_scale: float
    acc_cross_axis: float
    acc_bend_m_s2: float  # at 1 g
    gyr_bias_rad_s: float
    gyr_scale: float
    gyr_cross_axis: float
    gyr_per_g_rad_s: float
    lag_s: float

    def variances(self) -> Floats:
        own = np.eye(3)
        acc_matrix = np.where(own, self.acc_scale, self.acc_cross_axis)
        gyr_matrix = np.where(own, self.gyr_scale, self.gyr_cross_axis)
        acc = np.hstack([np.full((3, 1), self.acc_bias_m_s2), acc_matrix, own * self.acc_bend_m_s2])
        gyr = np.hstack([np.full((3, 1), self.gyr_bias_rad_s), gyr_matrix, np.full((3, 3), self.gyr_per_g_rad_s)])
        return np.concatenate([acc.ravel()[ACC_USED], gyr.ravel(), [self.lag_s]]) ** 2


# Of the order that data sheets give for the parts in phones and watches.
TYPICAL = Spread(0.13, 0.01, 0.004, 0.01, 0.05, 0.01, 0.005, 0.0002, 0.008)
# No working part is worse than this.
WORST = Spread(1.5, 0.03, 0.02, 0.1, 0.2, 0.05, 0.03, 0.003, 0.05)
# How far the faults move between a calibration and a test: the biases, mostly.
AGEING = Spread(0.025, 0.0005, 0.0003, 0.001, 0.02, 0.0007, 0.0003, 0.00005, 0.003)
# How far they wander in one second, as the device warms.
WANDER = Spread(0.0006, 0, 0, 0, 0.00004, 0, 0, 0, 0)


@dataclass(frozen=True)
class Calibration:
    """A `Device` in the form that is stored."""

    faults: tuple[float, ...]
    covariance: tuple[tuple[float, ...], ...]
    format: int = CALIBRATION_FORMAT

    @property
    def usable(self) -> bool:
        """False for a calibration from a release that lays the faults out differently."""
        sizes = {len(self.faults), len(self.covariance), *map(len, self.covariance)}
        return self.format == CALIBRATION_FORMAT and sizes == {FAULTS}


@dataclass(frozen=True, eq=False)
class Device:
    faults: Floats
    covariance: Floats

    @classmethod
    def known_from(cls, calibration: Calibration | None) -> Device:
        if calibration is None:
            return cls(np.zeros(FAULTS), np.diag(TYPICAL.variances()))
        return cls(np.array(calibration.faults), np.array(calibration.covariance) + np.diag(AGEING.variances()))

    def stored(self) -> Calibration:
        return Calibration(tuple(self.faults.tolist()), tuple(map(tuple, self.covariance.tolist())))

    def reading_at_rest(self, rates_rad_s: Floats, sd_rad_s: float) -> Device:
        """The device, updated with what its gyroscope reads while it isn't turning."""
        biases = np.arange(GYR.start, GYR.stop, GYR_TERMS)
        rows = self.covariance[biases]
        gain = np.linalg.solve(rows[:, biases] + sd_rad_s**2 * np.eye(3), rows).T
        return Device(self.faults - gain @ (rates_rad_s + self.faults[biases]), self.covariance - gain @ rows)

    def levelling_itself(self, up: Floats) -> Device:
        """A watch that finds gravity by itself takes a lasting acceleration for a tilt, at an unknown rate."""
        leak = np.zeros(FAULTS)
        leak[GYR] = _LEVELLING_RAD_S * np.hstack([np.zeros((3, 4)), cross_matrices(up)]).ravel()
        return Device(self.faults, self.covariance + np.outer(leak, leak))

    def belied_by(self, seen: Device) -> bool:
        return self._excess(seen) > 3

    def widened_for(self, seen: Device) -> Device:
        """Some parts are several times worse than typical. Where a fit shows that, the prior gives way."""
        covariance = np.clip(self._excess(seen) / 1.5, 1, 9) * self.covariance
        outliers = np.maximum((seen.faults - self.faults) ** 2 - 4 * np.diag(covariance), 0)
        covariance += np.diag(outliers)
        # Any further, and a movement that was taken for a rest could be explained away as a deaf sensor.
        shares = np.sqrt(np.minimum(np.maximum(WORST.variances(), np.diag(self.covariance)) / np.diag(covariance), 1))
        return Device(self.faults, covariance * np.outer(shares, shares))

    def _excess(self, seen: Device) -> float:
        """The variance that the fit found over that expected, among the faults it could see (MacKay, 1992)."""
        moved = seen.faults - self.faults
        seen_faults = FAULTS - np.trace(np.linalg.solve(self.covariance, seen.covariance))
        return float(moved @ np.linalg.solve(self.covariance, moved) / (max(seen_faults, 0) + 1))


def acc_terms(acc_m_s2: Floats) -> Floats:
    # A bend is fitted at about 1 g, and says nothing of a jolt.
    bend = np.minimum((acc_m_s2 / GRAVITY_M_S2) ** 2, 2)
    return np.hstack([np.ones((len(acc_m_s2), 1)), acc_m_s2, bend])


def gyr_terms(acc_m_s2: Floats, gyr_rad_s: Floats) -> Floats:
    return np.hstack([np.ones((len(gyr_rad_s), 1)), gyr_rad_s, acc_m_s2 / GRAVITY_M_S2])


def corrected(faults: Floats, acc_m_s2: Floats, gyr_rad_s: Floats, period_s: float) -> tuple[Floats, Floats]:
    acc_weights = np.zeros((3, ACC_TERMS))
    acc_weights[_ACC_SHAPED] = faults[ACC]
    rates = gyr_rad_s + gyr_terms(acc_m_s2, gyr_rad_s) @ faults[GYR].reshape(3, GYR_TERMS).T
    return acc_m_s2 + acc_terms(acc_m_s2) @ acc_weights.T, rates + faults[LAG] * np.gradient(rates, period_s, axis=0)
