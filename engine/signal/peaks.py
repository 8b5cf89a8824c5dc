"""Peaks and repetition. Here time runs along the last axis: each line of an array is one stretch of signal."""

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.samples import Floats

Rows = NDArray[np.intp]


def peaks(signal: Floats) -> Rows:
    return np.flatnonzero((signal[1:-1] > signal[:-2]) & (signal[1:-1] >= signal[2:])) + 1


def around(signal: Floats, rows: Rows, before: int, after: int) -> Floats:
    """For each of `rows`, the signal from `before` rows earlier to `after` rows later. The ends are held."""
    return signal.take(rows[:, None] + np.arange(-before, after + 1), axis=-1, mode="clip")


def vertex(lines: Floats) -> Floats:
    """Where each line peaks between its samples, from the parabola through its top three."""
    inner = lines[:, 1:-1].argmax(axis=1) + 1
    before, top, after = lines[np.arange(len(lines))[:, None], inner[:, None] + (-1, 0, 1)].T
    return inner + (after - before) / np.maximum(2 * (2 * top - before - after), np.abs(after - before) + 1e-12)


def autocorrelations(lines: Floats, longest: int) -> Floats:
    """Each line's, up to one past the `longest` lag. It tapers with the lag, as less of the line overlaps itself."""
    # Squashed, so that one stumble or bend doesn't outweigh many steps.
    lines = np.tanh(lines / np.maximum(1.7 * np.abs(lines).mean(axis=1, keepdims=True), 1e-12))
    lines -= lines.mean(axis=1, keepdims=True)
    size = 1 << (lines.shape[1] + longest).bit_length()
    each = np.fft.irfft(np.abs(np.fft.rfft(lines, size)) ** 2)[:, : longest + 2]
    return each / np.maximum(each[:, :1], 1e-12)
