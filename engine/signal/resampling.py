"""Puts unevenly timed samples on an even grid as means over its steps, so that quick shaking isn't aliased."""

import numpy as np

from stepreach.engine.samples import Floats, interpolate_rows
from stepreach.engine.signal import scipy_parts


def step_means(time_s: Floats, values: Floats, grid_s: Floats, rate_hz: float) -> Floats:
    """The mean over the step around each time of the grid. Samples about as sparse as the grid are interpolated."""
    if len(time_s) < 1.2 * rate_hz * (time_s[-1] - time_s[0]) and np.median(np.diff(time_s)) > 0.8 / rate_hz:
        return interpolate_rows(grid_s, time_s, values)
    # Each sample holds from halfway to the one before until halfway to the next; the outer two hold for ever.
    half_s = 0.5 / rate_hz
    first_s, last_s = min(time_s[0], grid_s[0]) - half_s, max(time_s[-1], grid_s[-1]) + half_s
    held_s = np.concatenate([[first_s], (time_s[1:] + time_s[:-1]) / 2, [last_s]])
    area = np.zeros((len(held_s), values.shape[1]), order="F")
    np.cumsum(np.asfortranarray(values) * np.diff(held_s)[:, None], axis=0, out=area[1:])
    return np.diff(interpolate_rows(np.append(grid_s - half_s, grid_s[-1] + half_s), held_s, area), axis=0) * rate_hz


def spline_means(time_s: Floats, values: Floats, edges_s: Floats, degree: int) -> Floats:
    """The means of a spline between evenly spaced edges. A cubic is slower than `step_means`, but shaves no peak."""
    return np.diff(scipy_parts.spline_integral(time_s, values, degree, edges_s), axis=0) / (edges_s[1] - edges_s[0])


class RunningIntegral:
    """The integral of live samples at each edge of a grid that starts with the first. Its differences give means."""

    def __init__(self, rate_hz: float, columns: int) -> None:
        self._rate_hz = rate_hz
        self._start_s, self._steps = 0.0, 0
        self._last = np.empty((0, 1 + columns))  # the latest sample, after its time
        self._area = np.zeros((1, columns))  # up to the latest sample
        self._edge_area = self._area  # up to the latest edge

    def feed(self, time_s: Floats, values: Floats) -> tuple[Floats, Floats]:
        """When each newly completed step ends, and the integral at the edges of those steps, which are one more."""
        if not len(time_s):
            return np.empty(0), self._edge_area
        if not len(self._last):
            self._start_s = float(time_s[0])
        rows = np.vstack([self._last, np.column_stack([time_s, values])])
        slices = np.diff(rows[:, :1], axis=0) * (rows[1:, 1:] + rows[:-1, 1:]) / 2
        area = np.cumsum(np.vstack([self._area, slices]), axis=0)
        self._last, self._area = rows[-1:], area[-1:]

        complete = int((rows[-1, 0] - self._start_s) * self._rate_hz)
        ends_s = self._start_s + np.arange(self._steps + 1, complete + 1) / self._rate_hz
        edges = np.vstack([self._edge_area, interpolate_rows(ends_s, rows[:, 0], area)])
        self._steps, self._edge_area = complete, edges[-1:]
        return ends_s, edges
