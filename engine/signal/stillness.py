"""How still a sensor is, and what its gyroscope reads when it is. The caller says how still is still enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Self, assert_never

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal.filters import blurred, low_passed
from stepreach.engine.signal.vectors import length
from stepreach.engine.signal.windows import WindowEnds, moving_mean, moving_rms

# How the readings' distance from their mean is judged:
#   spread: its root mean square
#   each_axis: the same, on the axis where it is greatest
#   quarters: by the farthest of the means of four quarters, in which a tremor cancels
Straying = Literal["spread", "each_axis", "quarters"]

_BIAS_BELOW_HZ, _BIAS_OVER_S = 1.0, 1.0


def still_reading(vectors: Floats, within: float, by: Straying = "spread") -> Floats | None:
    """The mean of a short stretch of readings. None where they stray from it by `within` or more, or are too few."""
    if len(vectors) < (4 if by == "quarters" else 1):
        return None
    if by == "quarters":
        vectors = np.array([part.mean(axis=0) for part in np.array_split(vectors, 4)])
        strayed = length(vectors - vectors.mean(axis=0)).max()
    elif by == "each_axis":
        strayed = vectors.std(axis=0).max()
    elif by == "spread":
        strayed = np.linalg.norm(vectors.std(axis=0))
    else:
        assert_never(by)
    return vectors.mean(axis=0) if strayed < within else None


def moving_spread(vectors: Floats, width_s: float, rate_hz: float) -> Floats:
    """The root mean square distance of each window's vectors from their mean. A slow, steady change counts."""
    squares, means = (moving_mean(each, width_s, rate_hz, "shrunk") for each in (vectors**2, vectors))
    return np.sqrt(np.abs(squares - means**2).sum(axis=1))


def wobble(signal: Floats, trend_s: float, width_s: float, rate_hz: float, ends: WindowEnds) -> Floats:
    """The moving root mean square of the signal less its mean over `trend_s`. A slow, steady change doesn't count."""
    return moving_rms(signal - moving_mean(signal, trend_s, rate_hz, ends), width_s, rate_hz, ends)


@dataclass(frozen=True, eq=False)
class SmoothedMotion:
    """Motion with tremor smoothed away, at several widths: a narrow one keeps a brief rest, a wide one less tremor."""

    rates_rad_s: Floats  # smoothings x rows x axes
    acc_spread_m_s2: Floats  # smoothings x rows

    @classmethod
    def at_rate(
        cls, acc_m_s2: Floats, gyr_rad_s: Floats, rate_hz: float, smoothings_s: Sequence[tuple[float, float]]
    ) -> Self:
        """Each smoothing is a Gaussian's sigma, and half the window of the spread. The widest comes last."""
        rows = [(sigma_s * rate_hz, max(1, round(half_s * rate_hz))) for sigma_s, half_s in smoothings_s]
        # Scaled so that a steady change of acceleration has the same spread in every window.
        spreads = [
            moving_spread(blurred(acc_m_s2, sigma), 2 * half + 1, 1) * rows[-1][1] / half for sigma, half in rows
        ]
        return cls(np.array([blurred(gyr_rad_s, sigma) for sigma, _ in rows]), np.array(spreads))

    def stir(self, bias_rad_s: Floats) -> Floats:
        """For each row, turning and spread as one length, by the smoothing that shows least. A slide has no turning."""
        return np.hypot(np.linalg.norm(self.rates_rad_s - bias_rad_s, axis=2), self.acc_spread_m_s2).min(axis=0)

    def steadiest_bias(self, width_s: float, rate_hz: float, largest_rad_s: float) -> Floats:
        """What the gyroscope reads when both sensors are steadiest, or zero if that is too fast to be a bias."""
        rates_rad_s = self.rates_rad_s[-1]
        unsteady = np.hypot(moving_spread(rates_rad_s, width_s, rate_hz), self.acc_spread_m_s2[-1])
        unsteady += np.linalg.norm(rates_rad_s, axis=1) > largest_rad_s
        bias_rad_s = np.median(rates_rad_s[unsteady <= 1.5 * np.quantile(unsteady, 0.04)], axis=0)
        return bias_rad_s if np.linalg.norm(bias_rad_s) < largest_rad_s else np.zeros(3)


@dataclass(frozen=True)
class RestLimits:
    """A resting sensor stays under all three."""

    bias_rad_s: float
    wobble_rad_s: float
    wobble_m_s2: float


def resting_bias(
    gyr_rad_s: Floats, acc_m_s2: Floats, usable: Flags, rate_hz: float, limits: RestLimits
) -> Floats | None:
    """What the gyroscope reads in the rests among the `usable` rows. None where there is no rest."""
    turning, pull = (low_passed(each, _BIAS_BELOW_HZ, rate_hz) for each in (gyr_rad_s, acc_m_s2))
    steady = moving_mean(turning, _BIAS_OVER_S, rate_hz, "mirrored")
    resting = (
        usable
        & (length(steady) < limits.bias_rad_s)
        & (moving_rms(turning - steady, _BIAS_OVER_S, rate_hz, "mirrored") < limits.wobble_rad_s)
        & (wobble(pull, _BIAS_OVER_S, _BIAS_OVER_S, rate_hz, "mirrored") < limits.wobble_m_s2)
    )
    return np.median(steady[resting], axis=0) if resting.any() else None


def stuck_axes(blocks: Floats, within: float = 0.0) -> Flags:
    """For each block of rows and each axis, whether its reading never changes by more than `within`."""
    stuck = np.abs(blocks[:, -1] - blocks[:, 0]) <= within  # this spares nearly every block the closer look
    if stuck.any():
        stuck[stuck] = np.ptp(blocks.swapaxes(1, 2)[stuck], axis=1) <= within
    return stuck
