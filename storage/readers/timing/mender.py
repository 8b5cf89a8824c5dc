"""Mends one sensor's rows as they come, batch after batch, from a file or from a live link."""

import numpy as np

from stepreach.engine.samples import Flags, Floats
from stepreach.storage.readers.timing import bursts, held, set_back
from stepreach.storage.readers.timing.set_back import SetBack
from stepreach.storage.readers.tracks import Channel, Track

# Rows are judged along with as many again that came before them, within this range, and in a file some that follow.
_BEHIND_ROWS = (600, 4000)
_AHEAD_ROWS = 1000
# Two batches may disagree a little on the time at their border, which is made up over this long.
_BLEND_S = 2.0


class Mender:
    """Rows with none of these faults come out as they went in."""

    def __init__(self, channel: Channel, set_backs: list[SetBack] | None = None, *, live: bool = False) -> None:
        self.channel = channel
        self.spread = False  # whether any rows were
        self.held_s: float | None = None  # the time between new values, where any were held
        self.resent = 0  # rows that were left out here, since a spread row no longer has its twin's stamp
        self._set_backs, self._live = set_backs, live
        self._time_s, self._values = np.empty(0), np.empty((0, 0))
        self._given = 0  # of those rows
        self._last: tuple[int, float] | None = None  # the last row that came out, and with what time
        self._first_s = self._moved_s = 0.0
        self._in_bursts = False
        self._hold_s: float | None = None
        self._markers: list[tuple[int, float, Floats]] = []  # each one's row, its time after that row, its number

    @property
    def waiting_from_s(self) -> float:
        return float(self._time_s[self._given :].min(initial=np.inf))

    def take(self, track: Track, markers: Track | None = None) -> list[Track]:
        """The rows that are ready. `markers` came among these rows, and are moved with them."""
        if not len(self._time_s):
            self._first_s, self._values = float(track.time_s[0]), track.values[:0]
        if markers is not None:
            order = np.argsort(track.time_s, kind="stable")
            rows = order[np.minimum(np.searchsorted(track.time_s[order], markers.time_s), len(order) - 1)]
            after_s = markers.time_s - track.time_s[rows]
            self._markers += zip((rows + len(self._time_s)).tolist(), after_s.tolist(), markers.values, strict=True)
        self._time_s = np.concatenate([self._time_s, track.time_s + self._moved_s])
        self._values = np.concatenate([self._values, track.values])
        return self._give(0 if self._live else min(_AHEAD_ROWS, (len(self._time_s) - self._given) // 2))

    def rest(self) -> list[Track]:
        return self._give(0) if self._given < len(self._time_s) else []

    def _give(self, waiting: int) -> list[Track]:
        start, stop = self._given, len(self._time_s) - waiting
        if self._set_backs is not None:
            rows = range(start, stop)
            self._moved_s += set_back.mend(self._time_s, self._values, rows, self._first_s, self._set_backs)
        time_s, kept = self._mended(slice(start, stop))
        if self._last and (apart_s := self._last[1] - time_s[self._last[0]]):
            since_s = np.abs(time_s - time_s[self._last[0]])
            time_s = time_s + apart_s * np.maximum(0, 1 - since_s / max(_BLEND_S, 4 * abs(apart_s)))
        out = slice(start, stop) if kept is None else start + np.flatnonzero(kept[start:stop])
        tracks = [Track(self.channel, time_s[out].copy(), self._values[out])]
        if due := [(time_s[row] + after_s, number) for row, after_s, number in self._markers if row < stop]:
            tracks.append(Track(Channel.MARKER, np.array([at_s for at_s, _ in due]), np.array([n for _, n in due])))
        if len(tracks[0]):
            last = stop - 1 if isinstance(out, slice) else int(out[-1])
            self._last = last, float(time_s[last])
        self._forget(stop)
        return tracks

    def _mended(self, due: slice) -> tuple[Floats, Flags | None]:
        time_s, kept = self._spread()
        if kept is not None:
            self.resent += int(np.count_nonzero(~kept[due]))
        self._hold_s = held.hold_s(time_s, self._values, self._hold_s)
        if self._hold_s:
            self.held_s = self._hold_s
            time_s, samples = held.sampled(time_s, self._values, self._hold_s)
            kept = samples if kept is None else kept & samples
        return time_s, kept

    def _spread(self) -> tuple[Floats, Flags | None]:
        stamps_s, expected, self._in_bursts = self._time_s, self._in_bursts, False
        if not bursts.crowded_steps(np.diff(stamps_s)).any():
            return stamps_s, None
        # Rows that come late or again are left for the sorting that follows, and moved as their neighbours are.
        timely = stamps_s >= np.maximum.accumulate(stamps_s)
        kept = np.ones(len(stamps_s), bool)
        if not timely.all():
            kept[:] = False
            kept[np.unique(np.column_stack([stamps_s, self._values]), axis=0, return_index=True)[1]] = True
            timely &= kept
        spread_s = bursts.spread_s(stamps_s[timely], self._values[timely], expected=expected)
        if spread_s is None:
            return stamps_s, None
        self.spread = self._in_bursts = True
        time_s = stamps_s + np.interp(stamps_s, stamps_s[timely], spread_s - stamps_s[timely])
        time_s[timely] = spread_s
        return time_s, kept

    def _forget(self, given: int) -> None:
        cut = max(0, given - int(np.clip(given - self._given, *_BEHIND_ROWS)))
        self._time_s, self._values, self._given = self._time_s[cut:], self._values[cut:], given - cut
        self._markers = [(row - cut, after_s, number) for row, after_s, number in self._markers if row >= given]
        self._last = (self._last[0] - cut, self._last[1]) if self._last and self._last[0] >= cut else None
