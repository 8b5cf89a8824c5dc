"""Derivatives and integrals. A sensor's integral drifts, and each one here removes that in a different way."""

import numpy as np

from stepreach.engine.samples import Floats
from stepreach.engine.signal.filters import high_passed
from stepreach.engine.signal.windows import moving_mean


def derivative(signal: Floats, rate_hz: float) -> Floats:
    """Per second, unsmoothed. A single row shows no change."""
    return np.gradient(signal, axis=0) * rate_hz if len(signal) > 1 else np.zeros(signal.shape)


def periodic_integral(signal: Floats, period_s: float, rate_hz: float) -> Floats:
    """For a signal that repeats: the integral's mean over any one period is taken out."""
    summed = np.add.accumulate(signal.T, axis=-1).T
    summed -= 0.5 * signal
    summed -= moving_mean(summed, period_s, rate_hz, "shifted")
    summed *= 1 / rate_hz
    return summed


def high_passed_integral(signal: Floats, above_hz: float, rate_hz: float) -> Floats:
    """For any signal: the part of its integral that comes and goes faster than `above_hz`."""
    return high_passed(np.cumsum(high_passed(signal, above_hz / 2, rate_hz), axis=0) / rate_hz, above_hz, rate_hz)


class VerticalSpeed:
    """Integrates the size of the acceleration, which no tilt changes, from past rows alone.

    A limb goes nowhere in the long run, so a critically damped loop learns what the sensor reads at rest.
    """

    def __init__(self, rate_hz: float, settling_s: float) -> None:
        self._step_s, self._settling_s = 1 / rate_hz, settling_s
        self._elapsed_s = self._speed_m_s = self._at_rest_m_s2 = 0.0

    def feed(self, acc_m_s2: Floats) -> Floats:
        speeds_m_s = np.empty(len(acc_m_s2))
        for row, size_m_s2 in enumerate(np.linalg.norm(acc_m_s2, axis=1).tolist()):
            if not self._elapsed_s:
                self._at_rest_m_s2 = size_m_s2
            self._elapsed_s += self._step_s
            settling_s = min(self._step_s + self._elapsed_s, self._settling_s)  # it learns quickly at first
            self._speed_m_s += (size_m_s2 - self._at_rest_m_s2 - 2 * self._speed_m_s / settling_s) * self._step_s
            self._at_rest_m_s2 += self._speed_m_s / settling_s**2 * self._step_s
            speeds_m_s[row] = self._speed_m_s
        return speeds_m_s
