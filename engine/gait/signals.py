"""The shared filters at the walk's rate. Time runs along the last axis here, so each sensor axis is one line.

None of them needs SciPy.
"""

from stepreach.engine.samples import Floats
from stepreach.engine.signal import calculus, filters, rotations, windows
from stepreach.engine.signal.vectors import length

RATE_HZ = 100


def rows_in(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def smoothed(signal: Floats, sigma_s: float) -> Floats:
    # A width often follows the stride time. Rounded, it finds its kernel in the cache.
    return filters.smoothed(signal, round(sigma_s, 3), RATE_HZ)


def band(signal: Floats, finest_s: float, coarsest_s: float) -> Floats:
    """What the finer smoothing keeps and the coarser one doesn't."""
    return smoothed(signal, finest_s) - smoothed(signal, coarsest_s)


def slope(signal: Floats, sigma_s: float) -> Floats:
    return filters.slope(signal, round(sigma_s, 3), RATE_HZ)


def moving_mean(signal: Floats, width_s: float) -> Floats:
    return windows.moving_mean(signal.T, width_s, RATE_HZ, "shifted").T


def integral(signal: Floats, period_s: float) -> Floats:
    return calculus.periodic_integral(signal.T, period_s, RATE_HZ).T


def sizes(vectors: Floats) -> Floats:
    return length(vectors.T)


def cross_matrix(vector: Floats) -> Floats:
    return rotations.cross_matrices(vector)
