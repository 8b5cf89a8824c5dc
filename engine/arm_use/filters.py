"""The shared filters at the rate that arm use is worked out at.

Vectors are rows, but are stored column by column, which NumPy works through about twice as fast.
"""

from stepreach.engine.samples import Flags, Floats
from stepreach.engine.signal import calculus, filters, stillness, windows

# Twice the fastest tremor. An arm's own movements stay under 3 Hz.
RATE_HZ = 25.0


def rows(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def low_passed(signal: Floats, below_hz: float, order: int = 2) -> Floats:
    return filters.low_passed(signal, below_hz, RATE_HZ, order)


def high_passed(signal: Floats, above_hz: float, order: int = 2) -> Floats:
    return filters.high_passed(signal, above_hz, RATE_HZ, order)


def band_passed(signal: Floats, above_hz: float, below_hz: float, order: int = 2) -> Floats:
    return filters.band_passed(signal, above_hz, below_hz, RATE_HZ, order)


def mean_over(signal: Floats | Flags, seconds: float) -> Floats:
    return windows.moving_mean(signal, seconds, RATE_HZ, "mirrored")


def rms_over(signal: Floats, seconds: float) -> Floats:
    return windows.moving_rms(signal, seconds, RATE_HZ, "mirrored")


def wobble_over(signal: Floats, trend_s: float, seconds: float) -> Floats:
    return stillness.wobble(signal, trend_s, seconds, RATE_HZ, "mirrored")


def greatest_over(signal: Floats, seconds: float) -> Floats:
    return windows.moving_max(signal, seconds, RATE_HZ)


def spread_over(signal: Floats, seconds: float) -> Floats:
    return windows.moving_range(signal, seconds, RATE_HZ)


def widened(flags: Flags, by_s: float) -> Flags:
    return windows.widened(flags, by_s, RATE_HZ)


def rate_of(signal: Floats) -> Floats:
    return calculus.derivative(signal, RATE_HZ)


def velocity_of(acc_m_s2: Floats, above_hz: float) -> Floats:
    return calculus.high_passed_integral(acc_m_s2, above_hz, RATE_HZ)
