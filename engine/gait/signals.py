"""Filters for signals on the analysis grid. They use NumPy alone, since `scipy.signal` takes a second to import."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.samples import Floats

Rows = NDArray[np.intp]

RATE_HZ = 100


def rows_in(seconds: float) -> int:
    return round(seconds * RATE_HZ)


def smoothed(signal: Floats, sigma_s: float) -> Floats:
    """Gaussian, so that nothing rings or is delayed."""
    return _filtered(signal, _kernels(round(sigma_s, 3))[0])


def band(signal: Floats, finest_s: float, coarsest_s: float) -> Floats:
    """What the finer smoothing keeps and the coarser one doesn't."""
    return smoothed(signal, finest_s) - smoothed(signal, coarsest_s)


def slope(signal: Floats, sigma_s: float) -> Floats:
    """Of the smoothed signal, per second."""
    return _filtered(signal, _kernels(round(sigma_s, 3))[1])


def moving_mean(signal: Floats, width_s: float) -> Floats:
    """Along the last axis. Near an end it is the mean of the nearest whole window."""
    length = signal.shape[-1]
    width = min(rows_in(width_s) | 1, length)
    sums = np.add.accumulate(signal, axis=-1)
    means = np.empty(signal.shape)
    first, last = width // 2, width // 2 + length - width
    means[..., : first + 1] = sums[..., width - 1 : width]
    np.subtract(sums[..., width:], sums[..., :-width], out=means[..., first + 1 : last + 1])
    means[..., last + 1 :] = means[..., last : last + 1]
    means *= 1 / width
    return means


def integral(signal: Floats, period_s: float) -> Floats:
    """Without drift: its mean over any one period is taken out."""
    summed = np.add.accumulate(signal, axis=-1)
    summed -= 0.5 * signal
    summed -= moving_mean(summed, period_s)
    summed *= 1 / RATE_HZ
    return summed


def peaks(signal: Floats) -> Rows:
    return np.flatnonzero((signal[1:-1] > signal[:-2]) & (signal[1:-1] >= signal[2:])) + 1


def around(signal: Floats, rows: Rows, before: int, after: int) -> Floats:
    """A line for each of `rows`, holding the signal from `before` it to `after` it."""
    return signal.take(rows[:, None] + np.arange(-before, after + 1), axis=-1, mode="clip")


def vertex(lines: Floats) -> Floats:
    """Where each line peaks between its samples, from the parabola through its top three."""
    inner = lines[:, 1:-1].argmax(axis=1) + 1
    before, top, after = lines[np.arange(len(lines))[:, None], inner[:, None] + (-1, 0, 1)].T
    return inner + (after - before) / np.maximum(2 * (2 * top - before - after), np.abs(after - before) + 1e-12)


def median(values: Floats) -> float:
    """`np.median` takes ten times as long on the few values of a live window."""
    ordered = np.sort(values)
    return float(ordered[len(ordered) // 2] + ordered[(len(ordered) - 1) // 2]) / 2


def scatter(values: Floats) -> float:
    """The standard deviation from one value to the next, which a lasting change hardly raises."""
    return float(np.abs(np.diff(values)).mean() * np.sqrt(np.pi) / 2)


def rms(values: Floats) -> float:
    return float(np.sqrt(np.vdot(values, values) / values.shape[-1]))


def sizes(vectors: Floats) -> Floats:
    """The length of the vector at each row."""
    return np.sqrt(np.einsum("ij,ij->j", vectors, vectors))


def autocorrelations(lines: Floats, longest: int) -> Floats:
    """Of each line, up to that lag in rows. It tapers with the lag, as ever less of the line overlaps itself."""
    # Squashed, so that one stumble or bend doesn't outweigh many steps.
    lines = np.tanh(lines / np.maximum(1.7 * np.abs(lines).mean(axis=1, keepdims=True), 1e-12))
    lines -= lines.mean(axis=1, keepdims=True)
    size = 1 << (lines.shape[1] + longest).bit_length()
    each = np.fft.irfft(np.abs(np.fft.rfft(lines, size)) ** 2)[:, : longest + 2]
    return each / np.maximum(each[:, :1], 1e-12)


def skewness(values: Floats) -> float:
    """About zero. Positive where the rare large values are the positive ones."""
    return float(values @ (values * values)) / len(values) / max(rms(values) ** 3, 1e-12)


def cross_matrix(vector: Floats) -> Floats:
    """The matrix that multiplies as `vector` x ... does."""
    x, y, z = vector
    return np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])


def _filtered(signal: Floats, kernel: Floats) -> Floats:
    reach = len(kernel) // 2
    padded = np.empty(len(signal) + 2 * reach)
    padded[:reach], padded[reach:-reach], padded[-reach:] = signal[0], signal, signal[-1]
    return np.convolve(padded, kernel, "valid")


@lru_cache(maxsize=512)
def _kernels(sigma_s: float) -> tuple[Floats, Floats]:
    reach = max(2, rows_in(3.5 * sigma_s))
    time_s = np.arange(-reach, reach + 1) / RATE_HZ
    bell = np.exp(-0.5 * (time_s / sigma_s) ** 2)
    return bell / bell.sum(), -time_s * bell / (time_s**2 @ bell)
