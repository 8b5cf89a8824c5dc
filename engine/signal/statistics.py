"""Summaries of a few values, and a soft threshold."""

import numpy as np

from stepreach.engine.samples import Floats


def median(values: Floats) -> float:
    """`np.median` takes ten times as long on the few values of a live window."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def scatter(values: Floats) -> float:
    """The standard deviation, estimated from neighbours' differences, so that a lasting change hardly raises it."""
    return float(np.abs(np.diff(values)).mean() * np.sqrt(np.pi) / 2)


def rms(values: Floats) -> float:
    """The root mean square along the last axis. Several lines count as the components of one vector."""
    return float(np.sqrt(np.vdot(values, values) / values.shape[-1]))


def skewness(values: Floats) -> float:
    """Taken about zero, not about the mean. It is positive where the rare large values are positive."""
    return float(values @ (values * values)) / len(values) / max(rms(values) ** 3, 1e-12)


def ramp(value: Floats, nothing: float, full: float) -> Floats:
    """From 0 at `nothing` to 1 at `full`, which may be the lower of the two."""
    return np.clip((value - nothing) / (full - nothing), 0, 1)
