"""The one form that motion takes, whichever sensor, file or simulator it came from."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import tzinfo
from itertools import pairwise
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stepreach.engine.messages import Message, StepreachError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Span = tuple[float, float]  # start and end, in seconds

GRAVITY_M_S2 = 9.80665
# Under this, a step or a reach is a handful of points and nothing can be timed.
LOWEST_RATE_HZ = 10.0
_TICKS_S = (1e-2, 1e-3, 1e-4)  # what loggers round their stamps to


@dataclass(frozen=True)
class Marker:
    """The moment at which the numbered reach was prompted."""

    time_s: float
    number: int


@dataclass(frozen=True)
class Provenance:
    """What was learned when samples were read or checked. It stays with any part of them, and reaches the result."""

    warnings: tuple[Message, ...] = ()
    signs_known: bool = True  # or else it may be the motion's mirror image, with left for right
    clock_start_s: float = 0.0  # what the sensor's clock read where the times are 0; Unix time where it has a date
    zone: tzinfo | None = None  # None is this device's
    checksum: int | None = None  # of a file's samples as they were read, to tell whether they have changed since
    device: str | None = None  # which these are, of a file that holds a phone and its watch, where nobody chose
    other_device: Samples | StepreachError | None = None  # the other's samples, or why they couldn't be read


@runtime_checkable
class Frame(Protocol):
    """A table of named columns, such as pandas' `DataFrame`."""

    @property
    def columns(self) -> Iterable[Any]: ...

    def __getitem__(self, name: str, /) -> Any: ...


@dataclass(frozen=True, eq=False)
class Samples:
    """Motion in the device's own right-handed axes. Times rise strictly, and may jitter or have gaps."""

    time_s: Floats
    acc_m_s2: Floats  # a row a sample; at rest the axis that points up reads +9.81
    gyr_rad_s: Floats | None = None
    markers: tuple[Marker, ...] = ()
    provenance: Provenance = field(default=Provenance(), repr=False, kw_only=True)

    @classmethod
    def from_arrays(
        cls,
        time_s: ArrayLike,
        acc: ArrayLike,
        gyr: ArrayLike | None = None,
        acc_unit: str = "m/s2",
        gyr_unit: str = "rad/s",
        *,
        signs: str = "standard",
        markers: Sequence[Marker] = (),
    ) -> Samples:
        """A checked copy of n times and of n x 3 readings. A row with NaN becomes a gap, with a warning.

        `acc` includes gravity, and is in "m/s2", "g" or "mg". `gyr` is in "rad/s" or "deg/s". With "standard" `signs`,
        the axis that points up reads +1 g at rest, and with "iphone" -1 g. With "unknown", a result warns of it.
        """
        from stepreach.engine.checks.arrays import from_arrays

        return from_arrays(time_s, acc, gyr, acc_unit, gyr_unit, signs, markers)

    @classmethod
    def from_frame(
        cls,
        frame: Frame | Mapping[str, ArrayLike],
        acc_unit: str = "m/s2",
        gyr_unit: str = "rad/s",
        *,
        signs: str | None = None,
    ) -> Samples:
        """Like `from_arrays`, from a plain recording's columns: `time_s`, `acc_x` and so on, and `marker`."""
        from stepreach.engine.checks.frames import from_frame

        return from_frame(frame, acc_unit, gyr_unit, signs)

    @classmethod
    def empty(cls) -> Samples:
        return cls(np.empty(0), np.empty((0, 3)))

    @classmethod
    def joined(cls, blocks: Sequence[Samples]) -> Samples:
        """Consecutive blocks as one. It has a gyroscope only if all of them do."""
        blocks = [block for block in blocks if len(block)]
        if not blocks:
            return cls.empty()
        rates = [block.gyr_rad_s for block in blocks if block.gyr_rad_s is not None]
        return cls(
            np.concatenate([block.time_s for block in blocks]),
            np.concatenate([block.acc_m_s2 for block in blocks]),
            np.concatenate(rates) if len(rates) == len(blocks) else None,
            tuple(marker for block in blocks for marker in block.markers),
            provenance=_joined_provenance([block.provenance for block in blocks]),
        )

    def __len__(self) -> int:
        return len(self.time_s)

    def __getitem__(self, rows: slice) -> Samples:
        """Those rows, with the markers from the first of them up to the row that follows the last."""
        if not isinstance(rows, slice):
            raise TypeError("Samples take a slice, such as [100:200]. For one row, index their arrays.")
        start, stop, _ = rows.indices(len(self))
        markers: tuple[Marker, ...] = ()
        if self.markers and start < stop:
            from_s = self.time_s[start] if start else -np.inf
            until_s = self.time_s[stop] if stop < len(self) else np.inf
            markers = tuple(marker for marker in self.markers if from_s <= marker.time_s < until_s)
        gyr_rad_s = None if self.gyr_rad_s is None else self.gyr_rad_s[rows]
        return Samples(self.time_s[rows], self.acc_m_s2[rows], gyr_rad_s, markers, provenance=self.provenance)

    @property
    def duration_s(self) -> float:
        return float(self.time_s[-1] - self.time_s[0]) if len(self) else 0.0

    @property
    def rate_hz(self) -> float:
        """One over the usual interval, so that gaps don't lower it. Zero for fewer than two samples."""
        return 1 / usual_interval_s(*np.unique(np.diff(self.time_s), return_counts=True)) if len(self) > 1 else 0.0

    def gaps(self, shortest_s: float = 1.0) -> list[Span]:
        before = np.flatnonzero(np.diff(self.time_s) >= shortest_s)
        return [(float(self.time_s[row]), float(self.time_s[row + 1])) for row in before]

    def unbroken(self, gap_s: float = 1.0) -> list[Samples]:
        """The stretches between gaps of `gap_s` or more."""
        edges = [0, *(np.flatnonzero(np.diff(self.time_s) >= gap_s) + 1).tolist(), len(self)]
        return [self[start:stop] for start, stop in pairwise(edges) if start < stop]

    def between(self, start_s: float, end_s: float) -> Samples:
        """From `start_s` up to, and without, `end_s`."""
        start, stop = np.searchsorted(self.time_s, [start_s, end_s])
        return self[int(start) : int(stop)]

    def blocks(self, length_s: float) -> Iterator[Samples]:
        """Consecutive pieces, as a live sensor would deliver them. None is empty."""
        start = 0
        while start < len(self):
            stop = max(start + 1, int(np.searchsorted(self.time_s, self.time_s[start] + length_s)))
            yield self[start:stop]
            start = stop

    def shifted(self, by_s: float) -> Samples:
        markers = tuple(replace(marker, time_s=marker.time_s + by_s) for marker in self.markers)
        return replace(self, time_s=self.time_s + by_s, markers=markers)

    def rotated(self, rotation: Floats) -> Samples:
        """What a device turned by this 3 x 3 matrix would have measured."""
        gyr_rad_s = None if self.gyr_rad_s is None else self.gyr_rad_s @ rotation.T
        return replace(self, acc_m_s2=self.acc_m_s2 @ rotation.T, gyr_rad_s=gyr_rad_s)

    def at(self, time_s: Floats) -> Samples:
        """Linearly interpolated at those times. It bridges gaps, so cut at them first."""
        gyr_rad_s = None if self.gyr_rad_s is None else interpolate_rows(time_s, self.time_s, self.gyr_rad_s)
        acc_m_s2 = interpolate_rows(time_s, self.time_s, self.acc_m_s2)
        return Samples(time_s, acc_m_s2, gyr_rad_s, self.markers, provenance=self.provenance)

    def resampled(self, rate_hz: float) -> Samples:
        """On an even grid from the first sample, with no filter against aliasing."""
        if not 0 < rate_hz < np.inf:
            raise ValueError(f"rate_hz must be above zero, and is {rate_hz}.")
        if not len(self):
            return self
        return self.at(self.time_s[0] + np.arange(int(self.duration_s * rate_hz + 1e-6) + 1) / rate_hz)


def _joined_provenance(parts: Sequence[Provenance]) -> Provenance:
    """On the first one's clock, with the doubts of all."""
    whole = parts[0]
    for part in parts:
        if part is not parts[0]:
            warnings = (*whole.warnings, *(each for each in part.warnings if each not in whole.warnings))
            whole = replace(whole, warnings=warnings, signs_known=whole.signs_known and part.signs_known)
    return whole


def usual_interval_s(lengths_s: Floats, counts: NDArray[np.intp]) -> float:
    """The median of intervals that have those rising lengths, each so many times.

    Rounded stamps make 12.5 ms into 12 and 13 by turns, so there it is the mean of those near the median.
    """
    reached = np.cumsum(counts)
    lower_s, upper_s = lengths_s[np.searchsorted(reached, [(reached[-1] + 1) // 2, reached[-1] // 2 + 1])]
    for tick_s in _TICKS_S:
        ticks = lengths_s / tick_s
        if 1.9 < lower_s / tick_s < 101 and counts[np.abs(ticks - np.rint(ticks)) < 0.02].sum() >= 0.99 * reached[-1]:
            near = np.abs(lengths_s - lower_s) < max(1.5 * tick_s, 0.33 * lower_s)
            return float(np.average(lengths_s[near], weights=counts[near]))
    return float(lower_s + upper_s) / 2


def interpolate_rows(at_s: Floats, time_s: Floats, rows: Floats) -> Floats:
    return np.column_stack([np.interp(at_s, time_s, column) for column in rows.T])
