"""Puts a file's pieces into the days that they belong to. A moment belongs to the day that already holds it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, time, timedelta, tzinfo

from stepreach.engine.arm_use.days.adding import in_ms, with_unworn
from stepreach.engine.arm_use.days.packing import pieces_in
from stepreach.engine.arm_use.days.pieces import Lane, Piece, overlaid, parted
from stepreach.engine.arm_use.days.sums import SLACK_MS, pieces_from_sums, without_needless_sums
from stepreach.engine.arm_use.log import overlap, without
from stepreach.engine.arm_use.measure import ArmUseDetails
from stepreach.engine.arm_use.summary import zone_of
from stepreach.engine.messages import Message
from stepreach.engine.result import UNDATED, Result
from stepreach.engine.samples import Span
from stepreach.engine.spans import merged, total_s

_OF_THE_DAY = ("not_worn", "upper_arm_partly", "other_wrist_partly", "too_few_hours", "open_earlier_file")
_OF_THE_OTHER_WRIST = "arm_use.warning.other_wrists_axis"


@dataclass(eq=False)
class Entry:
    """One arm's day, with times in Unix milliseconds."""

    started_at: datetime
    pieces: list[Piece] = field(default_factory=list)
    result: Result | None = None  # as it is stored
    joinable: bool = True  # other files of this arm and clock may add to it
    touched: bool = False
    shared: bool = False  # what was added had time in common with another file

    @property
    def claimed(self) -> list[Span]:
        return merged(piece.window for piece in self.pieces)

    def add(self, pieces: Sequence[Piece], zone: tzinfo | None = None) -> None:
        """It keeps its zone, unless it then would start on the day before."""
        self.shared |= any(_share_time(new, old) for new in pieces for old in self.pieces)
        self.pieces, self.touched = without_needless_sums(overlaid(self.pieces, pieces)), True
        start = self.claimed[0][0]
        if start != in_ms(self.started_at):
            here = _moment(start, zone_of(self.started_at))
            self.started_at = here if here.date() == self.started_at.date() else _moment(start, zone)


def is_of_the_day(warning: Message) -> bool:
    """It follows from all of the day's files together, and so is worked out afresh."""
    return warning.key.removeprefix("arm_use.warning.") in _OF_THE_DAY


def read_day(
    started_at: datetime, duration_s: float, details: ArmUseDetails, warnings: Sequence[Message] = ()
) -> list[Piece]:
    """The pieces of a day that was just measured, or stored by any release."""
    pieces = pieces_in(details) or pieces_from_sums(details, duration_s)
    if not any(piece.source or piece.notes for piece in pieces):
        notes = [warning for warning in warnings if warning != UNDATED and not is_of_the_day(warning)]
        pieces = [replace(piece, notes=tuple(n for n in notes if _lane_of(n) is piece.lane)) for piece in pieces]
    return [piece.shifted(in_ms(started_at)) for piece in pieces]


class Diary:
    def __init__(self, entries: list[Entry], found: list[Piece]) -> None:
        """`found` is what a file showed, which this then holds until it is placed."""
        self.entries = entries
        self._unplaced = found
        self._source, self._start = found[0].source, found[0].extent[0]
        self.holders = [entry for entry in entries if self._own(entry)]

    def renew(self) -> float | None:
        """Gives each day that came from this file its part again, however it has been moved since.

        Returns when the file starts by the first of them.
        """
        starts = [self._own(entry)[0].extent[0] for entry in self.holders]
        for entry, start in zip(self.holders, starts, strict=True):
            moved = start - self._start
            windows = merged((piece.window[0] - moved, piece.window[1] - moved) for piece in self._own(entry))
            part, self._unplaced = parted(self._unplaced, windows)
            entry.add([piece.shifted(moved) for piece in part], entry.started_at.tzinfo)
        return starts[0] if starts else None

    def take_back(self) -> None:
        """Takes the file out of its days, to be placed anew. An undated day goes whole, since it has one clock."""
        for entry in self.holders:
            moved = self._own(entry)[0].extent[0] - self._start
            whole = entry.result is not None and entry.result.undated
            going = [piece for piece in entry.pieces if whole or piece.is_from(self._source)]
            entry.pieces = [piece for piece in entry.pieces if not (whole or piece.is_from(self._source))]
            self._unplaced += [piece.shifted(-moved) for piece in going]
            if entry.pieces:
                entry.add([], entry.started_at.tzinfo)

    def place(self, start: float, zone: tzinfo | None, *, joining: bool) -> None:
        """What is left of the file, taken to start then."""
        pieces, self._unplaced = [piece.shifted(start - self._start) for piece in self._unplaced], []
        open_days = [entry for entry in self.entries if joining and entry.joinable and entry.pieces]
        while pieces:
            first = _moment(min(piece.window[0] for piece in pieces), zone)
            midnights = [datetime.combine(first.date() + timedelta(days=later), time(), zone) for later in (0, 1)]
            whole = [(in_ms(midnights[0]), in_ms(midnights[1]))]
            of_day, pieces = parted(pieces, whole)
            same_date = next((entry for entry in open_days if entry.started_at.date() == first.date()), None)
            for entry in open_days:
                if entry is not same_date:
                    claimed, of_day = parted(of_day, without(entry.claimed, same_date.claimed if same_date else []))
                    if claimed:
                        entry.add(claimed, zone)
            if of_day:
                (same_date or self._fresh(first, joining)).add(of_day, zone)

    def settle_wear(self) -> None:
        """Stillness that the file adds may show that the sensor was off just before or after it, too."""
        days = [entry for entry in self.entries if entry.pieces and (entry.touched or entry.joinable)]
        for entry in days:
            near = [
                piece
                for other in days
                if other is not entry
                and other.joinable == entry.joinable
                and abs(other.started_at - entry.started_at) < timedelta(days=2)
                for piece in other.pieces
            ]
            entry.pieces = with_unworn(entry.pieces, near)

    def _own(self, entry: Entry) -> list[Piece]:
        return [piece for piece in entry.pieces if piece.is_from(self._source)]

    def _fresh(self, started_at: datetime, joinable: bool) -> Entry:
        """A day that the file has left is used again, so that its result keeps its id and note."""
        entry = next((entry for entry in self.holders if not entry.pieces), None)
        if entry is None:
            self.entries.append(entry := Entry(started_at))
        entry.started_at, entry.joinable = started_at, joinable
        return entry


def _share_time(new: Piece, old: Piece) -> bool:
    both_wrist = new.lane is old.lane is Lane.WRIST
    return both_wrist and not new.is_from(old.source) and total_s(overlap(new.held, old.held)) > SLACK_MS


def _lane_of(note: Message) -> Lane:
    return Lane.OTHER_WRIST if note.key == _OF_THE_OTHER_WRIST else Lane.WRIST


def _moment(time_ms: float, zone: tzinfo | None) -> datetime:
    return datetime.fromtimestamp(time_ms / 1000, zone).astimezone(zone)
