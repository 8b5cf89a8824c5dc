"""One pass through a file: from its reader's tracks to blocks of `Samples`, checked against physics."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from stepreach.engine.checks.dead_axes import dead_axis_warnings
from stepreach.engine.checks.physics import (
    ACC_UNITS,
    FEWEST_SAMPLES,
    GYR_UNITS,
    HIGHEST_ACC_M_S2,
    HIGHEST_GYR_RAD_S,
    LEAST_ROTATION,
)
from stepreach.engine.messages import Message, UnreadableError, message
from stepreach.engine.samples import Samples
from stepreach.storage.readers import limits, physics
from stepreach.storage.readers.align import Aligner
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.timing.sensors import Menders
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Contents, Notes, Signs, Track, wanted

# A row may come this many rows late and still find its place: a quarter of an hour at 100 Hz.
HELD_ROWS = 100_000
# Units and rate are judged from this many rows at the start.
_PROBE_ROWS = 15_000
_MOST_LATE_ROWS = 1000
# A row that is still waiting to be mended may turn out to be this much older than its stamp.
_MOST_MOVED_S = 1.0
_HIGHEST = {Channel.GYROSCOPE: HIGHEST_GYR_RAD_S, Channel.ORIENTATION: 1.5, Channel.MARKER: np.inf}
_LONGEST_S = limits.LONGEST_DAYS * 86_400


class OutOfOrderError(UnreadableError):
    """Rows that only sorting the whole file could put in their place."""


class Assembly:
    def __init__(self, contents: Contents, hints: Hints, notes: Notes, on_batch: Callable[[], None]) -> None:
        self._notes, self._on_batch = notes, on_batch
        self._reached_s = dict.fromkeys(contents.feeds, -np.inf)
        self._scales = dict(contents.scales)
        self._lead = next((channel for channel in ACCELERATIONS if channel in self._scales), None)
        if self._lead is None:
            raise UnreadableError("reading.no_accelerometer")
        self._lacks_gravity = False
        self._menders = Menders(self._lead, self._scales)
        probe = self._probe()
        self.rate_hz = self._settle_units({channel: _without_silence(probe[channel]) for channel in probe}, hints)
        if contents.inverted_if_in_g and self._scales[self._lead] == ACC_UNITS["g"]:
            self._scales[self._lead] *= -1
        self._settle_signs(contents.signs, hints)
        self._middle_s = float(np.median(probe[self._lead].time_s))
        self.aligner = Aligner(wanted({self._role(channel) for channel in self._scales}))
        if not self.aligner.has_gravity and not hints.gravity_optional:
            raise UnreadableError("reading.no_gravity")
        for track in probe.values():
            self._add(track)

    def blocks(self, held_rows: int) -> Iterator[Samples]:
        while self._reached_s:
            for track in self._next_batch():
                self._add(track)
            if len(self.aligner.lead) >= 2 * held_rows:
                time_s, _ = self.aligner.lead.rows()
                until_s = min([time_s[-min(held_rows, len(time_s))], *self._reached_s.values()])
                for track in self._menders.rest(until_s + _MOST_MOVED_S):
                    self._add(track)
                yield self._take(until_s)
        yield self._take(np.inf)

    def warnings(self) -> tuple[Message, ...]:
        aligner, lead = self.aligner, self.aligner.lead
        restored = aligner.has_gravity and not {Channel.ACCELERATION, Channel.GRAVITY} & set(aligner.lanes)
        facts = {
            "no_gravity": not aligner.has_gravity,
            "gravity_restored": restored,
            "rotation_derived": aligner.derives_rotation and not aligner.lost_rotation,
            "rotation_lost": aligner.lost_rotation,
        }
        counts = {
            "unreadable_rows": self._notes.unreadable_rows + lead.late,
            "repeated_rows": lead.repeated + self._menders.lead.resent,
            # Sensors start and stop a moment apart, which is no news.
            "unmatched_rows": aligner.unmatched if aligner.unmatched > self.rate_hz / 2 else 0,
        }
        return (
            *self._notes.warnings,
            *self._menders.warnings(),
            *(message(f"reading.note.{name}") for name, holds in facts.items() if holds),
            *(message(f"reading.note.{name}", count=count) for name, count in counts.items() if count),
        )

    def _next_batch(self) -> list[Track]:
        """From the feed that is furthest behind, so that none has to be held for long."""
        feed = min(self._reached_s, key=self._reached_s.__getitem__)
        tracks = next(feed, None)
        self._on_batch()
        if tracks is None:
            del self._reached_s[feed]
            return [] if self._reached_s else self._menders.rest()
        tracks = self._menders.take(tracks)
        for track in filter(len, tracks):
            self._reached_s[feed] = max(self._reached_s[feed], float(np.median(track.time_s[-9:])))
        return tracks

    def _probe(self) -> dict[Channel, Track]:
        parts: dict[Channel, list[Track]] = {}
        lead_rows = 0
        while self._reached_s and (lead_rows < _PROBE_ROWS or -np.inf in self._reached_s.values()):
            for track in self._next_batch():
                if len(_without_silence(track)):
                    parts.setdefault(track.channel, []).append(track)
                    lead_rows += len(track) if track.channel is self._lead else 0
        if not lead_rows:
            raise UnreadableError("reading.no_rows")
        if self._notes.unreadable_rows > max(lead_rows, FEWEST_SAMPLES):
            raise UnreadableError("reading.mostly_unreadable")
        return {
            channel: Track(channel, np.concatenate([t.time_s for t in tracks]), np.vstack([t.values for t in tracks]))
            for channel, tracks in parts.items()
        }

    def _settle_units(self, probe: dict[Channel, Track], hints: Hints) -> float:
        assert self._lead is not None
        scales = self._scales = {c: s for c, s in self._scales.items() if c in probe or c is Channel.MARKER}
        physics.check_size(probe[self._lead])
        rate_hz = physics.check_rate(probe[self._lead])
        if hints.acc_unit:
            for channel in {*ACCELERATIONS, Channel.GRAVITY} & set(scales):
                scales[channel] = np.sign(scales[channel]) * ACC_UNITS[hints.acc_unit]
        shows_gravity = Channel.ACCELERATION if self._lead is Channel.ACCELERATION else Channel.GRAVITY
        upright = None
        if shows_gravity in probe:
            stated = scales[shows_gravity]
            if scale := physics.gravity_scale(probe[shows_gravity], rate_hz, stated, hints, self._notes):
                upright = probe[shows_gravity]
                for channel in {shows_gravity, self._lead}:
                    scales[channel] *= scale / stated
            elif shows_gravity is Channel.GRAVITY:
                del scales[Channel.GRAVITY]
            else:
                self._lacks_gravity = True
        if Channel.GYROSCOPE in probe:
            scales[Channel.GYROSCOPE] = (
                GYR_UNITS[hints.gyr_unit]
                if hints.gyr_unit
                else physics.gyroscope_scale(probe[Channel.GYROSCOPE], upright, scales[Channel.GYROSCOPE], self._notes)
            )
        return rate_hz

    def _settle_signs(self, signs: Signs, hints: Hints) -> None:
        assert self._lead is not None
        # A plain recording is in m/s². One in g only borrows its names.
        agreed = signs is Signs.AGREED and self._scales[self._lead] == ACC_UNITS["m/s2"]
        self.signs_known = signs is Signs.FIXED or agreed or hints.signs is not None
        self.signs_flipped = signs is not Signs.FIXED and hints.signs == "iphone"
        if self.signs_flipped:
            for channel in {*ACCELERATIONS, Channel.GRAVITY} & set(self._scales):
                self._scales[channel] *= -1
        elif hints.signs and signs is Signs.FIXED and (hints.signs == "iphone") != (self._scales[self._lead] < 0):
            self._notes.warn(message("reading.note.signs_fixed"))

    def _role(self, channel: Channel) -> Channel:
        return Channel.LINEAR if channel is Channel.ACCELERATION and self._lacks_gravity else channel

    def _add(self, track: Track) -> None:
        if track.channel not in self._scales or (self._lacks_gravity and track.channel is Channel.LINEAR):
            return
        scale = self._scales[track.channel]
        track = _without_silence(replace(track, channel=self._role(track.channel)))
        time_s, values = track.time_s, track.values * scale
        highest = _HIGHEST.get(track.channel, HIGHEST_ACC_M_S2)
        timely = np.abs(time_s - self._middle_s) <= _LONGEST_S
        if not timely.all() or np.abs(values).max(initial=0) > highest:
            if np.count_nonzero(~timely) > max(FEWEST_SAMPLES, len(timely) / 100):
                raise UnreadableError("reading.too_long", most=limits.LONGEST_DAYS)
            possible = timely & (np.abs(values).max(axis=1) <= highest)
            if track.channel is Channel.GYROSCOPE and possible.mean() < 0.9:
                raise UnreadableError("reading.gyr_unit")
            self._notes.unreadable_rows += int(np.count_nonzero(~possible))
            time_s, values = time_s[possible], values[possible]
        self.aligner.add(Track(track.channel, time_s, values))

    def _take(self, until_s: float) -> Samples:
        samples = self.aligner.take(until_s, least_rotation=LEAST_ROTATION)
        if self.aligner.lead.clock_went_back:
            raise UnreadableError("reading.clock_went_back")
        if self.aligner.lead.late > _MOST_LATE_ROWS:
            raise OutOfOrderError("reading.out_of_order")
        for warning in dead_axis_warnings(samples, self.rate_hz, gyroscope=not self.aligner.derives_rotation):
            self._notes.warn(warning)
        return samples


def _without_silence(track: Track) -> Track:
    """Drops the zeros that loggers write before a sensor's first reading. Gravity is never zero."""
    if track.channel not in (Channel.ACCELERATION, Channel.GRAVITY, Channel.ORIENTATION) or track.values[:, 0].all():
        return track
    spoken = track.values.any(axis=1)
    return Track(track.channel, track.time_s[spoken], track.values[spoken])
