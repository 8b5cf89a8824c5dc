"""Counts steps by following the stride's rhythm, where single contacts are too faint or too muffled to be found."""

import numpy as np
from numpy.typing import NDArray

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import RATE_HZ, moving_mean, sizes, slope
from stepreach.engine.gait.steps.contacts import Contacts
from stepreach.engine.samples import Floats
from stepreach.engine.signal.statistics import median

_BINS = 30  # of a stride
_SHORTEST_STEP = 0.3  # of a stride
_FAINTEST = 0.3  # of the usual motion; less is a stop


def rhythmic_contacts(trunk: Trunk, strides: Floats) -> Contacts:
    """Two contacts a stride, where the trunk is loaded most. They count the steps, but are too rough for symmetry."""
    loading = by_phase(slope(trunk.vertical, min(0.05 * trunk.stride_s, 0.06)).clip(0) ** 2, strides)
    first, apart = int(loading.argmax()), round(_SHORTEST_STEP * _BINS)
    second = first + apart + int(np.roll(loading, -first)[apart : _BINS - apart + 1].argmax())
    return contacts_at(trunk, strides, np.sort((np.array([first, second]) + 0.5) / _BINS % 1))


def contacts_at(trunk: Trunk, strides: Floats, landings: Floats) -> Contacts:
    """A contact at each of the `landings`, which are shares of a stride, except where the walker has stopped."""
    wanted = (np.arange(np.floor(strides[0]), np.ceil(strides[-1]))[:, None] + landings).ravel()
    rows = np.interp(wanted[(wanted > strides[0]) & (wanted < strides[-1])], strides, np.arange(len(strides)))
    size = moving_mean(sizes(_swings(trunk)), trunk.stride_s / 2)
    kept = size[rows.astype(int)] >= _FAINTEST * median(size[::10])
    follows = np.concatenate([[False], kept[:-1]])[: len(kept)]
    return Contacts(rows[kept] / RATE_HZ, follows[kept], 0.0, 0.0)


def by_phase(signal: Floats, strides: Floats) -> Floats:
    """The signal's mean course through a stride."""
    bins = (strides % 1 * _BINS).astype(int) % _BINS
    usual = np.bincount(bins, signal, _BINS) / np.maximum(np.bincount(bins, minlength=_BINS), 1)
    return (2 * usual + np.roll(usual, 1) + np.roll(usual, -1)) / 4


def strides_taken(trunk: Trunk) -> Floats:
    """How many strides lie behind each row. It follows the sway or the bounce, whichever is the more regular."""
    lines, stride_s = _swings(trunk), trunk.stride_s
    steady = np.arange(lines.shape[1]) / RATE_HZ / stride_s
    lines = lines / np.maximum(np.sqrt(lines.std(axis=1, keepdims=True)), 1e-6)
    best_strength, best = -1.0, steady
    for per_stride in (1, 2):
        waves = _slow_part(lines * np.exp(-2j * np.pi * per_stride * steady), stride_s)
        # The one mix of the three axes that holds most of this rhythm.
        wave = np.linalg.eigh(waves @ waves.conj().T)[1][:, -1].conj() @ waves
        strength = float(np.percentile(np.abs(wave), 15))
        if strength > best_strength:
            best_strength, best = strength, steady + np.unwrap(np.angle(wave)) / (2 * np.pi * per_stride)
    return np.maximum.accumulate(best)


def _slow_part(waves: NDArray[np.complex128], stride_s: float) -> NDArray[np.complex128]:
    """Means over a whole stride cancel every other harmonic."""
    real, imaginary = moving_mean(moving_mean(np.array([waves.real, waves.imag]), stride_s), stride_s)
    return real + 1j * imaginary


def _swings(trunk: Trunk) -> Floats:
    lines = np.array([trunk.forward, trunk.left, trunk.vertical])
    return lines - moving_mean(lines, trunk.stride_s)
