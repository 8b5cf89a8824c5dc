"""Recorded motion as an analysis takes it: in memory, or read from its file a block at a time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import UTC, datetime, timedelta

from stepreach.engine.samples import Samples

_BLOCK_S = 600.0


class RecordedMotion(ABC):
    signs_known: bool  # or else it may be the motion's mirror image, with left for right
    clock_start_s: float  # the first sample's own time stamp, which aligns two sensors
    started_at: datetime | None  # None where it has no date
    has_gyroscope: bool

    @abstractmethod
    def blocks(self) -> Iterator[Samples]:
        """Consecutive pieces, none empty, with times from the first sample. Each call starts from the top."""

    @abstractmethod
    def held(self) -> HeldMotion:
        """All of it in memory."""

    @abstractmethod
    def likely_start(self) -> datetime:
        """Its own date, or else a guess. Ask once its blocks have been read."""


class HeldMotion(RecordedMotion):
    def __init__(
        self,
        samples: Samples,
        signs_known: bool = True,
        clock_start_s: float = 0.0,
        started_at: datetime | None = None,
    ) -> None:
        """`clock_start_s` is what the sensor's clock read where the samples' times are 0."""
        first_s = float(samples.time_s[0]) if len(samples) else 0.0
        self.samples = samples.shifted(-first_s) if first_s else samples
        self.signs_known, self.clock_start_s, self.started_at = signs_known, clock_start_s + first_s, started_at
        self.has_gyroscope = samples.gyr_rad_s is not None

    def blocks(self) -> Iterator[Samples]:
        return self.samples.blocks(_BLOCK_S)

    def held(self) -> HeldMotion:
        return self

    def likely_start(self) -> datetime:
        return self.started_at or (datetime.now(UTC) - timedelta(seconds=self.samples.duration_s)).astimezone()


def motion_of(recorded: Samples | RecordedMotion) -> RecordedMotion:
    return HeldMotion(recorded) if isinstance(recorded, Samples) else recorded
