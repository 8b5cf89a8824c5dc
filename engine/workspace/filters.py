"""Centred moving windows over the rows of an array."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stepreach.engine.samples import Floats


def blurred(rows: Floats, sigma_rows: float) -> Floats:
    """Smoothed by a Gaussian."""
    half = int(np.ceil(3 * sigma_rows))
    return _weighted(rows, np.exp(-0.5 * (np.arange(-half, half + 1) / sigma_rows) ** 2))


def moving_mean(rows: Floats, half_rows: int) -> Floats:
    return _weighted(rows, np.ones(2 * half_rows + 1))


def moving_spread(rows: Floats, half_rows: int) -> Floats:
    """The root mean square distance of the vectors from their mean."""
    variance = moving_mean(rows**2, half_rows) - moving_mean(rows, half_rows) ** 2
    return np.sqrt(np.abs(variance).sum(axis=1))


def moving_max(values: Floats, half_rows: int) -> Floats:
    return sliding_window_view(np.pad(values, half_rows, mode="edge"), 2 * half_rows + 1).max(axis=1)


def _weighted(rows: Floats, weights: Floats) -> Floats:
    """Near the ends, the rows that exist share the whole weight."""
    middle = slice(len(weights) // 2, len(weights) // 2 + len(rows))
    shares = np.convolve(np.ones(len(rows)), weights)[middle]
    if rows.ndim == 1:
        return np.convolve(rows, weights)[middle] / shares
    return np.column_stack([np.convolve(column, weights)[middle] / shares for column in rows.T])
