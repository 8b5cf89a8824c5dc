"""Sensor Logger's HTTP push: numbered batches of all sensors mixed, which may come late, twice or never."""

import asyncio
import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from stepreach.engine.messages import Message, message
from stepreach.engine.samples import GRAVITY_M_S2
from stepreach.storage.readers.formats.sensor_logger import STREAMS, Stream, sensor_name, streams_of
from stepreach.storage.readers.tracks import Channel, Track
from stepreach.storage.wording import say
from stepreach.sync.sensors.link import Link
from stepreach.sync.sensors.listener import Reply

# How long later batches wait for one that is missing, and how many of them.
REORDER_WAIT_S = 0.5
MOST_WAITING = 10
# Every sensor that is switched on has spoken by then.
_SETTLING_S = 0.4
_LONGEST_BATCH_S = 600.0
_CLOCK_SET_BACK_S = 5.0
# A phone that is held to be read, or lies face up, has at least this much of gravity through its screen.
_FACE_UP_M_S2 = 4.0
# The app shows the text of a reply with this status to its user.
_SHOWN = 499

Tracks = dict[Stream, Track]


@dataclass(frozen=True)
class Batch:
    device: str
    session: str
    number: int
    tracks: Tracks  # as they came, before signs and units


def parse(body: bytes) -> Batch | None:
    """None where it is JSON but no batch, as the app's test button may send. Raises ValueError where it isn't JSON."""
    try:
        plain = json.loads(body)
    except RecursionError as error:
        raise ValueError from error
    if not isinstance(plain, dict) or not isinstance(plain.get("payload"), list):
        return None
    readings: dict[str, list[dict[str, Any]]] = {}
    for reading in plain["payload"]:
        if isinstance(reading, dict) and isinstance(reading.get("name"), str):
            readings.setdefault(sensor_name(reading["name"]), []).append(reading)
    tracks = {stream: track for stream in STREAMS if (track := _track(stream, readings.get(stream.sensor, [])))}
    number = plain.get("messageId")
    return Batch(str(plain.get("deviceId")), str(plain.get("sessionId")), number if type(number) is int else 0, tracks)


def _track(stream: Stream, readings: list[dict[str, Any]]) -> Track | None:
    rows = []
    for reading in readings:
        try:
            rows.append([int(reading["time"]) / 10**9, *(float(reading["values"][field]) for field in stream.fields)])
        except (KeyError, TypeError, ValueError, OverflowError):
            continue
    if not rows:
        return None
    table = np.array(rows)
    # One wild stamp would otherwise put every later row in the past.
    table = table[np.abs(table[:, 0] - np.median(table[:, 0])) < _LONGEST_BATCH_S]
    return Track(stream.channel, table[:, 0], table[:, 1:])


class _Unit:
    """A phone or its watch: works out which of its sensors to use and which way up they count, then passes them on."""

    def __init__(self, link: Link, *, on_watch: bool) -> None:
        self.link = link
        self._on_watch = on_watch
        self._apple_frame: bool | None = None
        self.begin()

    def begin(self) -> None:
        self._streams: list[Stream] = []
        self._heard: Tracks = {}
        self._waiting: list[Tracks] = []
        self._first_s, self._newest_s = np.inf, -np.inf

    def take(self, tracks: Tracks) -> None:
        newest_s = max(float(track.time_s.max()) for track in tracks.values())
        if newest_s < self._newest_s - _CLOCK_SET_BACK_S:
            self.begin()
        self._newest_s = max(self._newest_s, newest_s)
        self._waiting = [*self._waiting[-MOST_WAITING:], tracks]
        if not self._streams:
            self._settle(tracks)
        if self._streams:
            self.link.receive(
                Track(stream.channel, track.time_s, track.values * stream.scale(bool(self._apple_frame)))
                for waiting in self._waiting
                for stream, track in waiting.items()
                if stream in self._streams
            )
            self._waiting = []

    def _settle(self, tracks: Tracks) -> None:
        self._heard |= tracks
        self._first_s = min(self._first_s, *(float(track.time_s.min()) for track in tracks.values()))
        if self._newest_s - self._first_s < _SETTLING_S:
            return
        streams = streams_of({stream.sensor for stream in self._heard}, on_watch=self._on_watch)
        upright = [stream for stream in streams if stream.channel in (Channel.ACCELERATION, Channel.GRAVITY)]
        if not upright or upright[0] not in self._heard:
            self.link.advice = message("remote.needs_gravity")
            return
        self._apple_frame = self._frame(upright[0])
        if self._apple_frame is None:
            self.link.advice = message("remote.face_up")
            return
        self._streams, self.link.advice = streams, None
        self.link.restart({stream.channel for stream in streams}, relayed=self._on_watch)

    def _frame(self, upright: Stream) -> bool | None:
        """Whether acceleration is inverted, as on iOS by default. A batch doesn't say, so its numbers have to."""
        for stream, track in self._heard.items():
            if stream.sensor.startswith(("total", "watch")):  # only Android has these
                return False
            if stream.in_g_on_ios and stream.channel is not Channel.LINEAR:
                return bool(np.median(np.linalg.norm(track.values, axis=1)) < GRAVITY_M_S2 / 2)
        if self._apple_frame is not None:
            return self._apple_frame
        through_screen = float(np.median(self._heard[upright].values[:, 2]))
        return through_screen < 0 if abs(through_screen) >= _FACE_UP_M_S2 else None


class _Phone:
    """Puts one device's batches in order."""

    def __init__(self, new_link: Callable[[str], Link | None]) -> None:
        self.units: dict[bool, _Unit] = {}  # by whether it is the watch
        self._new_link = new_link
        self._sessions: list[str] = []
        self._next = 0
        self._waiting: dict[int, Batch] = {}
        self._timer: asyncio.TimerHandle | None = None

    def take(self, batch: Batch) -> None:
        if batch.session not in self._sessions and batch.tracks:
            self._sessions = [*self._sessions[-MOST_WAITING:], batch.session]
            self._next, self._waiting = batch.number, {}
            self.units = {on_watch: unit for on_watch, unit in self.units.items() if not unit.link.closed}
            for unit in self.units.values():
                unit.begin()
        if batch.session in self._sessions[-1:] and batch.number >= self._next:
            self._waiting[batch.number] = batch
            self._release(give_up=len(self._waiting) > MOST_WAITING)

    def _release(self, *, give_up: bool) -> None:
        if give_up and self._waiting:
            self._next = min(self._waiting)
        moved = self._next in self._waiting
        while self._next in self._waiting:
            self._pass_on(self._waiting.pop(self._next))
            self._next += 1
        if self._timer and (moved or give_up):
            self._timer.cancel()
            self._timer = None
        if self._waiting and not self._timer:
            self._timer = asyncio.get_running_loop().call_later(REORDER_WAIT_S, lambda: self._release(give_up=True))

    def _pass_on(self, batch: Batch) -> None:
        for on_watch in (True, False):
            tracks = {stream: track for stream, track in batch.tracks.items() if stream.on_watch == on_watch}
            if tracks and on_watch not in self.units and (link := self._new_link("watch" if on_watch else "phone")):
                self.units[on_watch] = _Unit(link, on_watch=on_watch)
            if tracks and on_watch in self.units:
                self.units[on_watch].take(tracks)


class Receiver:
    """Answers the listener's requests. `new_link` gives a link for a newly heard phone or watch, if there is room."""

    def __init__(
        self,
        new_link: Callable[[str], Link | None],
        why_no_link: Callable[[], Message] = lambda: message("remote.full"),
    ) -> None:
        self._new_link, self._why_no_link = new_link, why_no_link
        self._phones: dict[str, _Phone] = {}

    def answer(self, body: bytes) -> Reply:
        try:
            batch = parse(body)
        except ValueError:
            return Reply(400)
        if batch is None or not (batch.tracks or batch.device in self._phones):
            return Reply(200)
        phone = self._phones.get(batch.device) or _Phone(self._new_link)
        with np.errstate(all="ignore"):
            phone.take(batch)
        if not phone.units:
            return Reply(_SHOWN, say(self._why_no_link()))
        self._phones[batch.device] = phone
        links = [unit.link for unit in phone.units.values() if not unit.link.closed]
        advice = next((link.advice for link in links if link.advice), None) if links else message("remote.dismissed")
        return Reply(_SHOWN, say(advice)) if advice else Reply(200)
