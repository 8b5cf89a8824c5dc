"""A recording, whole or a block at a time."""

import copy
import hashlib
import io
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import IO

import numpy as np

from stepreach.engine.checks.physics import FEWEST_SAMPLES
from stepreach.engine.messages import Message, UnreadableError
from stepreach.engine.recorded import HeldMotion, RecordedMotion
from stepreach.engine.samples import Samples
from stepreach.storage.readers import limits, recognise
from stepreach.storage.readers.assembly import HELD_ROWS, Assembly, OutOfOrderError
from stepreach.storage.readers.hints import NO_HINTS, Hints
from stepreach.storage.readers.streams import DAMAGE, Metered, Progress
from stepreach.storage.readers.tables.clocks import is_unix_time
from stepreach.storage.readers.tracks import Notes

Source = Path | IO[bytes]
# Enough to tell one recording from another without reading either through.
_OPENING_ROWS = 3000


@dataclass(frozen=True)
class Recording:
    samples: Samples  # its times start at 0
    format: str
    clock_start_s: float = 0.0  # the first sample's own time stamp, which aligns two sensors
    started_at: datetime | None = None  # None where the file has no date
    warnings: tuple[Message, ...] = ()
    gyroscope_derived: bool = False
    fingerprint: str = ""  # the same for the same motion, however the file is packed or spelled
    modified_at: datetime | None = None
    signs_known: bool = True  # or else it may be the motion's mirror image, with left for right
    signs_flipped: bool = False  # because a person said that the file has an iPhone's
    signs_stated: bool = False  # by a person
    zone_stated: bool = False  # by the file
    exported_from: str = ""  # the id of the result, in our own export

    @property
    def opening(self) -> Samples:
        return self.samples[:_OPENING_ROWS]

    @property
    def opening_digest(self) -> str:
        return hashlib.sha256(_motion_bytes(self.opening, self.signs_flipped)).hexdigest()

    @property
    def duration_s(self) -> float:
        return self.samples.duration_s

    @property
    def motion(self) -> HeldMotion:
        return HeldMotion(self.samples, self.signs_known, self.clock_start_s, self.started_at)

    def fingerprint_from(self, clock_start_s: float) -> str:
        """What it would be, had the first stamp been read as that time."""
        return hashlib.sha256(_start_bytes(clock_start_s) + self._readings_bytes).hexdigest()

    @cached_property
    def _readings_bytes(self) -> bytes:
        return _motion_bytes(self.samples, self.signs_flipped)


class OpenRecording(RecordedMotion):
    """A recording whose start has been read and found usable. The rest is read on demand, in flat memory.

    `warnings`, `duration_s` and `fingerprint` cover what `blocks()` has given so far.
    """

    def __init__(
        self, stream: IO[bytes], hints: Hints, on_progress: Progress | None, modified_at: datetime | None = None
    ) -> None:
        self._stream, self._hints, self.on_progress = stream, hints, on_progress
        self.modified_at = modified_at
        self.duration_s = 0.0
        self._unread: Iterator[Samples] | None = None
        try:
            self._unread = self._start(HELD_ROWS)
        except OutOfOrderError:
            self._unread = self._start(limits.MOST_SAMPLES_AT_ONCE // 2)

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self._assembly.warnings()

    @property
    def holds_two_devices(self) -> bool:
        """A phone and its watch, of which nobody has chosen one."""
        return any(warning.key == f"reading.note.{self._hints.usual_device}_taken" for warning in self.warnings)

    @property
    def fingerprint(self) -> str:
        return self._digest.hexdigest()

    def blocks(self) -> Iterator[Samples]:
        """Consecutive pieces, none empty, with times from the first sample. Each call starts from the top."""
        blocks, self._unread = self._unread or self._start(HELD_ROWS), None
        self._digest = hashlib.sha256(_start_bytes(self.clock_start_s))
        count = 0
        for block in blocks:
            count += len(block)
            if count > limits.MOST_SAMPLES:
                raise UnreadableError("reading.too_many", most=limits.MOST_SAMPLES // 10**6)
            self._digest.update(_motion_bytes(block, self._assembly.signs_flipped))
            self.duration_s = float(block.time_s[-1] - self.clock_start_s)
            yield block.shifted(-self.clock_start_s)
        if self.on_progress:
            self.on_progress(1.0)

    def whole(self) -> Recording:
        try:
            samples = self._joined()
        except OutOfOrderError:
            self._unread = self._start(limits.MOST_SAMPLES_AT_ONCE // 2)
            samples = self._joined()
        return Recording(
            samples,
            self.format,
            self.clock_start_s,
            self.started_at,
            self.warnings,
            self.gyroscope_derived,
            self.fingerprint,
            self.modified_at,
            self.signs_known,
            self._assembly.signs_flipped,
            self.signs_stated,
            self.zone_stated,
            self.exported_from,
        )

    def held(self) -> HeldMotion:
        return self.whole().motion

    def likely_start(self) -> datetime:
        return start_of(self)

    def _joined(self) -> Samples:
        blocks, count = [], 0
        for block in self.blocks():
            count += len(block)
            if count > limits.MOST_SAMPLES_AT_ONCE:
                raise UnreadableError("reading.too_many", most=limits.MOST_SAMPLES_AT_ONCE // 10**6)
            blocks.append(copy.deepcopy(block))  # a block is a view of twice as many rows
        return Samples.joined(blocks)

    def _start(self, held_rows: int) -> Iterator[Samples]:
        metered, notes = Metered(self._stream), Notes()

        def report() -> None:
            if self.on_progress:
                self.on_progress(metered.fraction)

        with _reading():
            contents = recognise.contents_of(io.BufferedReader(metered), metered.size, self._hints, notes, report)
            self._assembly = Assembly(contents, self._hints, notes, report)
        blocks = _guarded(self._assembly.blocks(held_rows))
        first = next(blocks, Samples.empty())
        if len(first) < FEWEST_SAMPLES:
            raise UnreadableError("reading.too_few", count=len(first))
        self.format, self.rate_hz = contents.format, self._assembly.rate_hz
        self.signs_known = self._assembly.signs_known
        self.signs_stated, self.zone_stated = self._hints.signs is not None, contents.zone is not None
        self.exported_from = contents.exported_from
        self.opening = copy.deepcopy(first[:_OPENING_ROWS])
        self.opening_digest = hashlib.sha256(_motion_bytes(self.opening, self._assembly.signs_flipped)).hexdigest()
        self.has_gravity = self._assembly.aligner.has_gravity
        self.has_gyroscope = first.gyr_rad_s is not None
        self.gyroscope_derived = self.has_gyroscope and self._assembly.aligner.derives_rotation
        self.clock_start_s = float(first.time_s[0])
        self.started_at = date_of(self.clock_start_s, contents.zone)
        self._digest = hashlib.sha256()
        return chain([first], blocks)


@contextmanager
def open_recording(
    source: Source, hints: Hints = NO_HINTS, on_progress: Progress | None = None
) -> Iterator[OpenRecording]:
    """A stream has to be seekable, and is left open. `on_progress` gets fractions, and may raise to cancel."""
    with ExitStack() as stack:
        stream, modified_at = _opened(source, stack) if isinstance(source, Path) else (source, None)
        yield OpenRecording(stream, hints, on_progress, modified_at)


def read_recording(source: Source, hints: Hints = NO_HINTS) -> Recording:
    with open_recording(source, hints) as opened:
        return opened.whole()


def date_of(stamp_s: float, zone: tzinfo | None) -> datetime | None:
    """None unless the stamp is Unix time. Without a zone, it is in this device's."""
    if not is_unix_time(stamp_s):
        return None
    there = datetime.fromtimestamp(round(stamp_s, 3), UTC).astimezone(zone)
    # A fixed offset, since in a place's zone Python adds hours by the wall clock.
    return there.astimezone(timezone(there.utcoffset() or timedelta()))


def start_of(recording: Recording | OpenRecording) -> datetime:
    """The recording's own date. One that has none is taken to have ended when its file was last written."""
    if recording.started_at:
        return recording.started_at
    ended_at = recording.modified_at or datetime.now(UTC)
    return (ended_at - timedelta(seconds=round(recording.duration_s))).astimezone().replace(microsecond=0)


def column_names(stream: IO[bytes]) -> list[str]:
    """What to offer where a person has to choose columns. Empty unless the file is one table."""
    metered = Metered(stream)
    with _reading():
        table = recognise.table_of(io.BufferedReader(metered), metered.size)
    return [] if table is None else table.labels


def _start_bytes(clock_start_s: float) -> bytes:
    return b"%d" % round(clock_start_s)


def _motion_bytes(samples: Samples, signs_flipped: bool) -> bytes:
    """With the file's own signs, since stating them must not make it another recording."""
    return np.rint(samples.acc_m_s2 * (-100 if signs_flipped else 100)).astype("<i4").tobytes()


def _opened(path: Path, stack: ExitStack) -> tuple[IO[bytes], datetime | None]:
    with _reading():
        stream = stack.enter_context(path.open("rb"))
        if not stream.seekable():
            raise UnreadableError("reading.pipe")
        return stream, datetime.fromtimestamp(path.stat().st_mtime, UTC)


@contextmanager
def _reading() -> Iterator[None]:
    try:
        # Absurd numbers overflow on their way to being refused.
        with np.errstate(all="ignore"):
            yield
    except DAMAGE as error:
        raise UnreadableError("reading.damaged") from error
    except OSError as error:
        raise UnreadableError("reading.cannot_open", cause=error.strerror or str(error)) from error


def _guarded(blocks: Iterator[Samples]) -> Iterator[Samples]:
    while True:
        with _reading():
            block = next(blocks, None)
        if block is None:
            return
        if len(block):
            yield block
