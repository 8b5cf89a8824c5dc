"""A file of arm use, and the stored days that it has to do with."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from stepreach.engine.arm_use.days.adding import in_ms
from stepreach.engine.arm_use.days.diary import Entry, read_day
from stepreach.engine.arm_use.days.pieces import Lane, Piece
from stepreach.engine.merging import ArrivingDays, StoredResults, id_of, recording_id
from stepreach.engine.result import Measurement, Origin, Result

_NEAR = timedelta(days=2)  # a day's neighbour, in any zone


class DayFile:
    def __init__(self, arrival: ArrivingDays) -> None:
        self.arrival, self.kind, self.side = arrival, arrival.days[0].kind, arrival.conditions.side
        self.days, self.starts = arrival.days, arrival.starts
        self.has_clock, self.given = arrival.has_clock, arrival.given_start
        self.pieces = [
            replace(piece, source=arrival.source, has_clock=self.has_clock)
            for day, start in zip(self.days, self.starts, strict=True)
            for piece in read_day(start, day.duration_s, day.details, day.warnings)
        ]

    def is_near(self, moment: datetime) -> bool:
        length = timedelta(seconds=self.arrival.duration_s)
        return any(start - _NEAR <= moment <= start + length + _NEAR for start in (self.starts[0], self.given) if start)

    def day_id(self, day: date, part: int, attempt: int = 0) -> str:
        if not self.has_clock:
            return recording_id(self.arrival.fingerprint, self.kind, self.arrival.conditions, part + attempt)
        return id_of(f"{self.kind} {day} {self.side}" + (f" {attempt}" if attempt else ""))

    def owning(self, stored: Result, pieces: list[Piece], lengths_s: dict[str, float]) -> list[Piece]:
        """The first release's day doesn't name its file. Its id does, or its id and its sums together."""
        summed = next((piece for piece in pieces if piece.lane is Lane.WRIST and not piece.source), None)
        days, before_s = list(zip(self.days, self.starts, strict=True)), 0.0
        # Without a clock, a file may have been cut at another guess of midnight, into one more day.
        for part, (day, start) in enumerate([*days, days[-1]]):
            part_id = self.day_id(start.date(), part)
            if summed and part_id == stored.id and (not self.has_clock or _same_sums(stored, summed, day)):
                into_file = in_ms(start) - in_ms(self.starts[0]) if self.has_clock else round(1000 * before_s)
                like = self.pieces[0].shifted(summed.window[0] - into_file - self.pieces[0].extent[0])
                return [
                    each
                    if each.source
                    else replace(each, extent=like.extent, source=like.source, has_clock=like.has_clock)
                    for each in pieces
                ]
            before_s += lengths_s.get(part_id, day.duration_s)
        return pieces


def _same_sums(stored: Result, summed: Piece, day: Measurement) -> bool:
    if not (summed.sums and stored.details.timeline and day.details.timeline):
        return False
    start_s, end_s = ((edge - in_ms(stored.started_at)) / 1000 for edge in summed.window)
    old = end_s - start_s, summed.sums["worn_s"], summed.sums["use_s"], start_s - stored.details.timeline[0].start_s
    new = day.duration_s, day.details.worn_s, day.details.use_s, -day.details.timeline[0].start_s
    return all(abs((was or 0) - now) < 1 for was, now in zip(old, new, strict=True))


def stored_days(stored: StoredResults, file: DayFile) -> list[Entry]:
    """This arm's days around the file's, and those that came from this file, wherever they were moved."""
    entries: list[Entry] = []
    lengths_s, source = {brief.id: brief.duration_s for brief in stored.briefs}, file.pieces[0].source
    briefs = [brief for brief in stored.briefs if brief.origin is Origin.FILE]
    own_dates = {brief.started_at.date() for brief in briefs if brief.conditions.side == file.side}
    for brief in briefs:
        same_arm = brief.conditions.side == file.side
        # Naming the arm only one of the times makes no second day.
        maybe_same = None in (brief.conditions.side, file.side) and brief.started_at.date() not in own_dates
        in_time = file.has_clock and file.is_near(brief.started_at)
        near = same_arm and in_time
        if not (near or (maybe_same and in_time) or brief.corrected or brief.undated):
            continue
        result = stored.whole(brief)
        if result.details is None or not result.details.whole_day:
            continue
        pieces = read_day(result.started_at, result.duration_s, result.details, result.warnings)
        pieces = file.owning(result, pieces, lengths_s)
        own = [piece.is_from(source) for piece in pieces]
        holds = any(own) and (same_arm or maybe_same or "side" in brief.corrected or not file.has_clock)
        if not stored.holds(brief.id):
            # It comes back only if this file was all of it, and no other day has taken its place.
            taken = any(entry.joinable and entry.started_at.date() == brief.started_at.date() for entry in entries)
            near = holds = holds and all(own) and not taken
        if near or holds:
            entries.append(Entry(result.started_at, pieces, result, same_arm and all(p.has_clock for p in pieces)))
    return sorted(entries, key=lambda entry: entry.started_at)
