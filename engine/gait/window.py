"""The latest samples, on an even grid that doesn't depend on how they were cut into blocks."""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.gait.signals import RATE_HZ
from stepreach.engine.samples import Floats, Samples, interpolate_rows
from stepreach.engine.signal.statistics import median

# A shorter dropout is bridged, and only the steps beside it are left untimed.
GAP_S = 1.0


@dataclass(frozen=True)
class Window:
    """An unbroken stretch at `RATE_HZ`. Each axis is a line of the array."""

    start_s: float
    acc_m_s2: Floats
    gyr_rad_s: Floats | None
    spacing_s: Floats  # between the sensor's own samples, at each row

    def __len__(self) -> int:
        return len(self.spacing_s)

    def __getitem__(self, rows: slice) -> "Window":
        start_s = self.start_s + rows.indices(len(self))[0] / RATE_HZ
        gyr_rad_s = None if self.gyr_rad_s is None else self.gyr_rad_s[:, rows]
        return Window(start_s, self.acc_m_s2[:, rows], gyr_rad_s, self.spacing_s[rows])

    @property
    def usual_spacing_s(self) -> float:
        return median(self.spacing_s[::10])

    @property
    def end_s(self) -> float:
        return self.start_s + (len(self) - 1) / RATE_HZ


class Backlog:
    """Holds one unbroken stretch of samples, from as far back as is still wanted."""

    def __init__(self) -> None:
        self._lines = np.empty((7, 0))  # acceleration, angular rate (NaN without a gyroscope), spacing
        self._first_row = 0  # counted from time zero
        self._last: Samples | None = None

    @property
    def start_s(self) -> float:
        return self._first_row / RATE_HZ

    def extend(self, samples: Samples) -> None:
        if self._last is None:
            self._first_row = int(np.ceil(samples.time_s[0] * RATE_HZ - 1e-6))
        else:
            samples = Samples.joined([self._last, samples])
        self._last = samples[-1:]
        time_s = samples.time_s
        grid_s = np.arange(self._first_row + self._lines.shape[1], _row_at(time_s[-1]) + 1) / RATE_HZ
        lines = np.full((7, len(grid_s)), np.nan)
        lines[:3] = interpolate_rows(grid_s, time_s, samples.acc_m_s2).T
        if samples.gyr_rad_s is not None:
            lines[3:6] = interpolate_rows(grid_s, time_s, samples.gyr_rad_s).T
        spacing_s = np.concatenate([[0.0], np.diff(time_s)])
        lines[6] = spacing_s.take(np.searchsorted(time_s, grid_s - 1e-8), mode="clip")
        self._lines = np.concatenate([self._lines, lines], axis=1)

    def forget_before(self, time_s: float) -> None:
        rows = min(max(0, _row_at(time_s) - self._first_row), self._lines.shape[1])
        self._lines, self._first_row = self._lines[:, rows:], self._first_row + rows

    def window(self, start_s: float, end_s: float) -> Window:
        start, stop = (max(0, row - self._first_row) for row in (_row_at(start_s), _row_at(end_s) + 1))
        lines = self._lines[:, start:stop]
        # A gyroscope with an axis that never changes is broken, or a column of zeros. NaN fails this too.
        gyr_rad_s = lines[3:6] if lines.size and (np.ptp(lines[3:6], axis=1) > 0).all() else None
        return Window((self._first_row + start) / RATE_HZ, lines[:3], gyr_rad_s, lines[6])


def _row_at(time_s: float) -> int:
    return int(np.floor(time_s * RATE_HZ + 1e-6))
