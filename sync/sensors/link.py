"""One remote sensor as a source of samples, with what the app shows of its health."""

import asyncio
import time
from collections import deque
from collections.abc import AsyncGenerator, Callable, Iterable
from dataclasses import dataclass
from statistics import median

import numpy as np

from stepreach.engine.checks.physics import HIGHEST_ACC_M_S2, RATE_SLACK
from stepreach.engine.messages import Message, SensorError, message
from stepreach.engine.result import Origin
from stepreach.engine.samples import LOWEST_RATE_HZ, Samples
from stepreach.storage.readers.align import Aligner
from stepreach.storage.readers.timing.mender import Mender
from stepreach.storage.readers.tracks import Channel, Track
from stepreach.sync.sensors.clock import SensorClock

# A cue that comes more than a step late is taken for a comment on the wrong step.
LONGEST_CUE_DELAY_S = 0.75
SILENT_AFTER_S = 2.5
FIRST_BLOCK_WITHIN_S = 5.0
# Every engine takes a gap this long for a pause.
_PAUSE_S = 1.0
# How long the accelerometer's rows wait for the other sensors'.
_PATIENCE_S = 1.0
_RECENT_BLOCKS = 10


@dataclass(frozen=True)
class Status:
    connected: bool
    rate_hz: float | None = None
    delay_s: float | None = None  # the age of a batch's oldest sample when it gets here
    has_gyroscope: bool = False
    advice: Message | None = None

    @property
    def too_late_for_cues(self) -> bool:
        return self.connected and self.delay_s is not None and self.delay_s > LONGEST_CUE_DELAY_S


@dataclass(frozen=True)
class _Arrival:
    at_s: float
    delay_s: float
    stamps_s: list[float]


class Link:
    """A protocol's reader calls `restart` for each unbroken run of the sensor's clock, and then `receive`."""

    origin = Origin.SENSOR

    def __init__(self, kind: str, now_s: Callable[[], float] = time.time) -> None:
        self.kind = kind  # its name is `remote.kind.<kind>` in the catalogue
        self.advice: Message | None = None  # what stands in the way of samples, if the reader knows
        self.host = ""  # of the phone that it comes from
        self._now_s = now_s
        self._aligner: Aligner | None = None
        self._menders: dict[Channel, Mender] = {}
        self._stamped_until_s: dict[Channel, float] = {}  # as the sensor stamped it, before any mending
        self._clock = SensorClock()
        self._newest_s: dict[Channel, float] = {}
        self._recent: deque[_Arrival] = deque(maxlen=_RECENT_BLOCKS)
        self._listeners: list[asyncio.Queue[Samples | None]] = []
        self._given_until_s = -np.inf
        self._closed = False

    @property
    def closed(self) -> bool:
        return self._closed

    @property
    def silence(self) -> Message:
        """What to do while nothing comes."""
        return self.advice or message(f"remote.quiet.{self.kind}")

    def status(self) -> Status:
        if self._closed or not self._recent or self._now_s() - self._recent[-1].at_s > SILENT_AFTER_S:
            return Status(False, advice=self.advice)
        intervals_s = np.diff([stamp_s for arrival in self._recent for stamp_s in arrival.stamps_s])
        rate_hz = float(1 / np.median(intervals_s)) if len(intervals_s) else None
        slow = rate_hz is not None and rate_hz < LOWEST_RATE_HZ * RATE_SLACK
        advice = message("remote.too_slow", rate=rate_hz or 0) if slow else self.advice
        delay_s = max(0.0, median(arrival.delay_s for arrival in self._recent))
        turns = bool({Channel.GYROSCOPE, Channel.ORIENTATION} & set(self._newest_s))
        return Status(True, rate_hz, delay_s, turns, advice)

    async def blocks(self) -> AsyncGenerator[Samples, None]:
        """From now on, on this device's clock. A drop-out is a gap."""
        queue: asyncio.Queue[Samples | None] = asyncio.Queue()
        self._listeners.append(queue)
        try:
            block = None if self._closed else await self._first_block(queue)
            while block is not None:
                yield block
                block = await queue.get()
            raise SensorError("remote.closed")
        finally:
            self._listeners.remove(queue)

    def restart(self, channels: set[Channel], *, relayed: bool = False) -> None:
        self._aligner, self._clock = Aligner(channels), SensorClock(relayed=relayed)
        self._newest_s = dict.fromkeys(channels, -np.inf)
        self._menders = {channel: Mender(channel, live=True) for channel in channels}
        self._stamped_until_s = dict.fromkeys(channels, -np.inf)
        self._recent.clear()
        self._given_until_s += _PAUSE_S

    def receive(self, tracks: Iterable[Track]) -> None:
        """In SI units and on the sensor's clock. Rows that were given before are dropped."""
        assert self._aligner is not None
        for track in tracks:
            for mended in filter(len, self._mended(track)):
                self._aligner.add(mended)
                self._newest_s[track.channel] = max(self._newest_s[track.channel], mended.time_s.max())
        newest_s = max(self._newest_s.values())
        until_s = max(min(self._newest_s.values()), newest_s - _PATIENCE_S)
        if len(block := self._aligner.take(float(np.nextafter(until_s, np.inf)))):
            self._give(block, newest_s)

    def close(self) -> None:
        self._closed = True
        for queue in self._listeners:
            queue.put_nowait(None)

    def _mended(self, track: Track) -> list[Track]:
        """A watch may stamp its rows on arrival, and a slow sensor's values may be held, as in a file."""
        sound = np.isfinite(track.time_s) & (np.abs(track.values) <= HIGHEST_ACC_M_S2).all(axis=1)
        rows = np.flatnonzero(sound & (track.time_s >= self._stamped_until_s[track.channel]))
        if not len(rows):
            return []
        rows = rows[np.argsort(track.time_s[rows], kind="stable")]
        self._stamped_until_s[track.channel] = track.time_s[rows[-1]]
        return self._menders[track.channel].take(Track(track.channel, track.time_s[rows], track.values[rows]))

    async def _first_block(self, queue: asyncio.Queue[Samples | None]) -> Samples | None:
        try:
            block = await asyncio.wait_for(queue.get(), FIRST_BLOCK_WITHIN_S)
        except TimeoutError:
            cause = self.advice or message("remote.not_heard")
            raise SensorError(cause.key, **cause.values) from None
        if problem := self.status().advice:
            raise SensorError(problem.key, **problem.values)
        return block

    def _give(self, block: Samples, newest_s: float) -> None:
        now_s, stamps_s = self._now_s(), block.time_s[-100:].tolist()
        block = block.shifted(self._clock.offset_s(newest_s, now_s, in_use=bool(self._listeners)))
        self._recent.append(_Arrival(now_s, now_s - float(block.time_s[0]), stamps_s))
        if not self._listeners:
            self._given_until_s = -np.inf
        elif len(block := block.between(float(np.nextafter(self._given_until_s, np.inf)), np.inf)):
            self._given_until_s = block.time_s[-1]
            for queue in self._listeners:
                queue.put_nowait(block)
