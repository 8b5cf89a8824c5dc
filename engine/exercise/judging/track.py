"""Turns samples, however they are cut into blocks, into the even, smooth track in which repetitions are sought."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from stepreach.engine.care.exercises.columns import ACC, LIFT, TIME
from stepreach.engine.samples import Floats, Samples, interpolate_rows

_FRAME_COLUMNS = 7
_NO_ROWS = np.empty((0, LIFT.stop))

# A shorter hole in the samples is bridged.
GAP_S = 1.0
# Long beside a stroke, so that the loop leaves the stroke's shape alone.
_LIFT_SETTLING_S = 10.0
_UNKNOWN_REPETITION_S = 10.0  # as long as a slow one


class Tracker:
    """Averages the samples into frames, which keeps impacts and tremor from aliasing, and smooths the frames.

    A row is stamped with the middle of its window, and so appears half of `smoothing_s` late.
    """

    def __init__(self, rate_hz: float, smoothing_s: float, repetition_s: float = _UNKNOWN_REPETITION_S) -> None:
        self._rate_hz = rate_hz
        self._coning = _Coning(repetition_s * rate_hz)
        self._half = round(smoothing_s * rate_hz / 2)
        self._window = _window(self._half, self._half)
        self._fine_window = _window(round(self._half / 3), self._half)
        self._lift = _Lift(rate_hz)
        self._start_s = 0.0
        self._frames = 0
        self._last = np.empty((0, _FRAME_COLUMNS))  # the latest sample
        self._area = np.zeros((1, _FRAME_COLUMNS - 1))  # under the samples, up to the latest
        self._frame_area = self._area  # the same, up to the end of the latest frame
        self._waiting = np.empty((0, _FRAME_COLUMNS))  # the frames that later windows will cover

    def feed(self, samples: Samples) -> Floats:
        frames = self._framed(samples)
        if len(frames) and not len(self._waiting):
            self._waiting = self._held(frames[0], np.arange(-self._half, 0.0))
        return self._smoothed(frames)

    def flush(self) -> Floats:
        """The last rows, as if the sensor had then stayed where it was."""
        if not len(self._waiting):
            return _NO_ROWS
        return self._smoothed(self._held(self._waiting[-1], np.arange(1.0, self._half + 1)))

    def _framed(self, samples: Samples) -> Floats:
        if not len(self._last):
            self._start_s = float(samples.time_s[0])
        gyr_rad_s = np.zeros_like(samples.acc_m_s2) if samples.gyr_rad_s is None else samples.gyr_rad_s
        rows = np.vstack([self._last, np.column_stack([samples.time_s, samples.acc_m_s2, gyr_rad_s])])
        slices = np.diff(rows[:, :1], axis=0) * (rows[1:, 1:] + rows[:-1, 1:]) / 2
        area = np.cumsum(np.vstack([self._area, slices]), axis=0)
        self._last, self._area = rows[-1:], area[-1:]

        complete = int((rows[-1, TIME] - self._start_s) * self._rate_hz)
        ends_s = self._start_s + np.arange(self._frames + 1, complete + 1) / self._rate_hz
        edges = np.vstack([self._frame_area, interpolate_rows(ends_s, rows[:, TIME], area)])
        self._frames, self._frame_area = complete, edges[-1:]
        acc_m_s2 = np.diff(edges[:, :3], axis=0) * self._rate_hz
        angles = self._coning.corrected((edges[1:, 3:] + edges[:-1, 3:]) / 2)
        return np.column_stack([ends_s - 0.5 / self._rate_hz, acc_m_s2, angles])

    def _held(self, frame: Floats, steps: Floats) -> Floats:
        frames = np.tile(frame, (len(steps), 1))
        frames[:, TIME] += steps / self._rate_hz
        return frames

    def _smoothed(self, frames: Floats) -> Floats:
        frames = np.vstack([self._waiting, frames])
        ready = len(frames) - 2 * self._half
        self._waiting = frames[max(ready, 0) :]
        if ready <= 0:
            return _NO_ROWS
        windows = sliding_window_view(frames, len(self._window), axis=0)
        rows = windows @ self._window
        return np.hstack([rows, windows[:, 1:] @ self._fine_window, self._lift.speeds(rows[:, ACC])])


class _Coning:
    """A limb that circles comes back to where it was, yet its integrated angular speed gains the circle's area.

    This takes the area off again, by the coning term of Bortz's equation. A swing about one axis has none.
    """

    def __init__(self, repetition_frames: float) -> None:
        self._remembered = np.exp(-1 / repetition_frames)  # so that an earlier change of posture fades
        self._last, self._from_middle, self._area = np.zeros((3, 3))

    def corrected(self, angles: Floats) -> Floats:
        if not len(angles):
            return angles
        turns = np.diff(angles, axis=0, prepend=[self._last])
        from_middle = np.empty_like(turns)
        for row, turn in enumerate(turns):
            from_middle[row] = self._from_middle
            self._from_middle = self._remembered * (self._from_middle + turn)
        area = self._area + np.cumsum(np.cross(turns, from_middle), axis=0) / 2
        self._last, self._area = angles[-1], area[-1]
        return np.asarray(angles - area)


class _Lift:
    """Integrates the size of the acceleration, which no tilt changes, into a vertical speed.

    A limb goes nowhere in the long run, so a critically damped loop learns what the sensor reads at rest.
    """

    def __init__(self, rate_hz: float) -> None:
        self._step_s = 1 / rate_hz
        self._elapsed_s = self._speed_m_s = self._at_rest_m_s2 = 0.0

    def speeds(self, acc_m_s2: Floats) -> Floats:
        speeds = np.zeros_like(acc_m_s2)
        for row, size_m_s2 in enumerate(np.linalg.norm(acc_m_s2, axis=1).tolist()):
            if not self._elapsed_s:
                self._at_rest_m_s2 = size_m_s2
            self._elapsed_s += self._step_s
            settling_s = min(self._step_s + self._elapsed_s, _LIFT_SETTLING_S)  # it learns quickly at first
            self._speed_m_s += (size_m_s2 - self._at_rest_m_s2 - 2 * self._speed_m_s / settling_s) * self._step_s
            self._at_rest_m_s2 += self._speed_m_s / settling_s**2 * self._step_s
            speeds[row, 0] = self._speed_m_s
        return speeds


def _window(half: int, padded_half: int) -> Floats:
    weights = np.pad(np.hanning(2 * half + 3)[1:-1], padded_half - half)
    return np.asarray(weights / weights.sum())


def track_of(
    samples: Samples, rate_hz: float, smoothing_s: float, repetition_s: float = _UNKNOWN_REPETITION_S
) -> Floats:
    tracker = Tracker(rate_hz, smoothing_s, repetition_s)
    return np.vstack([tracker.feed(samples), tracker.flush()])
