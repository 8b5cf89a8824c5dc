"""The body's own axes and its stride time, from a phone that is worn any way round."""

from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.gait.signals import RATE_HZ, cross_matrix, integral, moving_mean, rows_in
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.peaks import autocorrelations, peaks
from stepreach.engine.signal.statistics import rms, skewness
from stepreach.engine.signal.vectors import unit_vector

SHORTEST_STRIDE_S, LONGEST_STRIDE_S = 0.56, 3.6

_THINNING = 4  # the stride's rhythm lies under 5 Hz
# Two strides repeat as well as one does: this tips the choice toward the shorter.
_LAG_PENALTY_PER_S = 0.1
# To bounce this hard with slower strides, the trunk would have to rise by 20 cm.
_VIGOROUS_M_S2, _LONGEST_VIGOROUS_STRIDE_S = 1.1, 2.2


@dataclass(frozen=True)
class Trunk:
    """Acceleration without gravity, in m/s²."""

    forward: Floats
    left: Floats
    vertical: Floats
    axes: Floats  # forward, left and up, a line each, in the phone's axes
    stride_s: float
    regularity: float  # the correlation of one stride with the next

    @property
    def by_beat_alone(self) -> bool:
        """Whether no stride was seen to repeat, so that the stride time was taken as that of two bounces."""
        return self.regularity <= 0

    def over(self, window: Window) -> "Trunk":
        """Other samples of the same walk, read in these axes."""
        forward, left, vertical = self.axes @ (window.acc_m_s2 - window.acc_m_s2.mean(axis=1, keepdims=True))
        return replace(self, forward=forward, left=left, vertical=vertical)


def trunk_motion(window: Window) -> Trunk | None:
    """None where the motion has no rhythm."""
    motion = _Motion(window)
    rough_left = cross_matrix(motion.up) @ unit_vector(_falling_direction(motion.level, motion.vertical, 0.6))
    rhythm = _stride(
        np.array([rough_left @ cross_matrix(motion.up) @ motion.level, rough_left @ motion.level, motion.vertical])
    )
    return motion.trunk(*rhythm) if rhythm else None


def trunk_at(window: Window, stride_s: float, regularity: float) -> Trunk:
    """The trunk's motion, for a caller that already knows the stride time."""
    return _Motion(window).trunk(stride_s, regularity)


class _Motion:
    """The acceleration along gravity and across it, at a lower rate."""

    def __init__(self, window: Window) -> None:
        gravity = window.acc_m_s2.mean(axis=1)
        self._moving = window.acc_m_s2 - gravity[:, None]
        self.up = unit_vector(gravity)
        coarse = moving_mean(moving_mean(self._moving, 0.13), 0.11)[:, ::_THINNING]
        self.vertical = self.up @ coarse
        self.level = coarse - np.outer(self.up, self.vertical)

    def trunk(self, stride_s: float, regularity: float) -> Trunk:
        ahead = _forward_axis(self.level, self.vertical, stride_s)
        axes = np.array([ahead, cross_matrix(self.up) @ ahead, self.up])
        forward, left, vertical = axes @ self._moving
        return Trunk(forward, left, vertical, axes, stride_s, regularity)


def _falling_direction(level: Floats, vertical: Floats, step_s: float) -> Floats:
    """The direction in which the trunk speeds up as it falls, which is forward. Its length is the correlation."""
    rising = integral(vertical, step_s / _THINNING)
    return -(level @ rising) / max(rms(level) * rms(rising) * len(rising), 1e-12)


def _forward_axis(level: Floats, vertical: Floats, stride_s: float) -> Floats:
    """The trunk surges forward once a step, and sways sideways once a stride."""
    half = rows_in(stride_s / 2 / _THINNING)
    each_step = level[:, half:] + level[:, :-half]
    surge = integral(each_step, stride_s / 2 / _THINNING)
    sway = integral(level[:, half:] - level[:, :-half], stride_s / _THINNING)
    falling = _falling_direction(each_step, vertical[half:] + vertical[:-half], stride_s / 2)
    evidence = _spread(surge) - _spread(sway) / 2 + np.outer(falling, falling)
    line = np.linalg.eigh(evidence)[1][:, -1]
    # Which end is the front: it also speeds up gradually, and is braked abruptly.
    abruptness = -skewness(np.diff(line @ level))
    return line if line @ falling + abruptness / 3 >= 0 else -line


def _spread(vectors: Floats) -> Floats:
    return vectors @ vectors.T / max(float(np.vdot(vectors, vectors)), 1e-12)


def _stride(coarse: Floats) -> tuple[float, float] | None:
    """Stride time and regularity, by autocorrelation. After half a stride the bounce repeats and the sway reverses."""
    second_s = 1 / _THINNING  # to the filters, which assume the full rate
    lines = coarse - moving_mean(moving_mean(coarse, second_s), 0.7 * second_s)
    # A slow walker's sway is too slow for those lines. So is a turn, which only a longer walk averages away.
    slow_s = min(max(coarse.shape[1] / RATE_HZ / 10, second_s), 2 * second_s)
    lines = np.vstack([lines, integral(lines[1], second_s), integral(coarse[1], slow_s)])
    length = lines.shape[1]
    longest_s = _LONGEST_VIGOROUS_STRIDE_S if rms(coarse[2]) > _VIGOROUS_M_S2 else LONGEST_STRIDE_S
    each = autocorrelations(lines, min(rows_in(longest_s) // _THINNING, int(0.6 * length)))
    alike, (bounce, sway, slow_sway) = each[:4].mean(axis=0), each[2:]
    lags = peaks(alike)
    lags = lags[lags >= rows_in(SHORTEST_STRIDE_S) // _THINNING]
    if not len(lags):
        return None
    merit = alike[lags] + 0.4 * np.minimum(bounce[lags // 2], 0) - 0.15 * np.maximum(sway[lags // 2], 0)
    merit += 0.4 * np.minimum(slow_sway[lags], 0)  # reversed after one step
    merit -= 0.4 * np.maximum(bounce[np.rint(lags / 4).astype(int)], 0)  # four steps
    lag = lags[np.argmax(merit * np.exp(-_LAG_PENALTY_PER_S * lags * _THINNING / RATE_HZ))]
    return float(lag * _THINNING / RATE_HZ), float(alike[lag] * length / (length - lag))
