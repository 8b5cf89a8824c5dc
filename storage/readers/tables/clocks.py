"""Which column tells the time, in what unit, and how its stamps become seconds."""

from dataclasses import dataclass, replace
from datetime import tzinfo

import numpy as np

from stepreach.engine.messages import message
from stepreach.engine.samples import Floats
from stepreach.storage.readers.hints import TIME_UNITS, AmbiguousError, Hints
from stepreach.storage.readers.tables import dates
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import Notes

# The years 2001 to 2099. A smaller stamp counts from something else, such as the device's start.
_UNIX_RANGE_S = (1e9, 4.1e9)
# A spreadsheet counts days, and 1970 began on this one.
_SPREADSHEET_EPOCH_DAYS = 25_569
_HOUR_S = 3600


@dataclass(frozen=True)
class Clock:
    column: int | None  # None where the rows themselves are the ticks
    tick_s: float = 1.0
    start_s: float = 0.0  # the time at tick 0
    wraps_at: float | None = None  # in ticks
    reader: dates.DateReader | None = None
    zone: tzinfo | None = None
    pauses: tuple[tuple[float, float], ...] = ()  # where it stood still: at how many seconds, and for how long

    def starting(self, unix_time_s: float | None, table: Table) -> "Clock":
        """With its first row at that time."""
        if unix_time_s is None:
            return self
        first = [0.0] if self.column is None else _sample_ticks(table, self)
        return replace(self, start_s=unix_time_s - first[0] * self.tick_s) if len(first) else self


class Ticker:
    """Turns one clock's ticks into seconds, batch after batch."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._rows = 0
        self._last: float | None = None
        self._carried = 0.0

    def seconds(self, ticks: Floats | None, rows: int) -> Floats:
        if ticks is None:
            ticks = np.arange(self._rows, self._rows + rows, dtype=float)
            self._rows += rows
        elif self._clock.wraps_at or (self._clock.reader and not self._clock.reader.states_zone):
            ticks = self._unwrapped(ticks)
        time_s = ticks * self._clock.tick_s
        if self._clock.pauses:
            at_s, lengths_s = np.array(self._clock.pauses).T
            time_s = time_s + np.append(0, np.cumsum(lengths_s))[np.searchsorted(at_s, time_s)]
        return time_s + self._clock.start_s

    def _unwrapped(self, ticks: Floats) -> Floats:
        known = np.flatnonzero(np.isfinite(ticks))
        if not len(known):
            return ticks
        steps = np.diff(ticks[known], prepend=ticks[known[0]] if self._last is None else self._last)
        lost = np.zeros(len(steps))
        if period := self._clock.wraps_at:
            # A row that is a little late is no wrap, and a long silence is no step back.
            lost = period * np.where(steps < -period / 16, 1.0, np.where(steps > period * 15 / 16, -1.0, 0.0))
        if self._clock.reader:
            # At the end of summer time, a wall clock repeats an hour.
            lost[np.abs(steps + _HOUR_S) < 1] = _HOUR_S
        carried = self._carried + np.cumsum(lost)
        self._last, self._carried = ticks[known[-1]], carried[-1]
        unwrapped = ticks.copy()
        unwrapped[known] += carried
        return unwrapped


def is_unix_time(time_s: float) -> bool:
    return _UNIX_RANGE_S[0] <= time_s <= _UNIX_RANGE_S[1]


def clock_of(table: Table, hints: Hints, notes: Notes, column: int | None = None, zone: tzinfo | None = None) -> Clock:
    """The clock in that column, or else in the best of those whose names say that they tell the time."""
    columns = [n for n, name in enumerate(table.names) if name.tells_time] if column is None else [column]
    columns = [n for n in columns if table.sample_cells(n)]
    start_s, zone = _first_date(table, columns, hints, zone)
    if hints.rate_hz:
        return Clock(None, 1 / hints.rate_hz, zone=zone).starting(start_s, table)
    usable = [n for n in columns if _is_text(table, n) or len(table.sample_numbers(n))]
    if not usable:
        raise AmbiguousError("reading.no_time")
    best = max(usable, key=lambda n: _merit(table, n))
    if _is_text(table, best):
        clock = _text_clock(table, best, hints, notes, zone)
    else:
        clock = replace(_number_clock(table, best, hints, notes), zone=zone)
    first = _sample_ticks(table, clock)
    if len(first) and is_unix_time(first[0] * clock.tick_s + clock.start_s):
        return clock
    return clock.starting(start_s, table)


def _is_text(table: Table, column: int) -> bool:
    cells = table.sample_cells(column)
    return sum(map(dates.looks_like_time, cells)) > len(cells) / 2


def _merit(table: Table, column: int) -> tuple[float, ...]:
    """The finest stamps win. Among equals: those that rise, numbers before text, Unix time, and a named unit."""
    cells, values = table.sample_cells(column), table.sample_numbers(column)
    text = _is_text(table, column)
    steps = np.diff(values)
    rising = text or abs(np.sign(steps).sum()) > np.count_nonzero(steps) / 2
    fineness = round(len(set(cells)) / len(table.sample), 1) * rising
    return fineness, rising, not text, _unix_unit(values) is not None, _stated_unit(table, column) is not None


def _stated_unit(table: Table, column: int) -> str | None:
    unit = table.names[column].unit if column < len(table.names) else None
    return unit if unit in TIME_UNITS else None


def _sample_ticks(table: Table, clock: Clock) -> Floats:
    assert clock.column is not None
    if clock.reader is None:
        return table.sample_numbers(clock.column)
    ticks = np.array([clock.reader.seconds(cell) for cell in table.sample_cells(clock.column)])
    return ticks[np.isfinite(ticks)]


def _first_date(
    table: Table, columns: list[int], hints: Hints, zone: tzinfo | None
) -> tuple[float | None, tzinfo | None]:
    """When the first row was written, from a date and a time in one column or in two."""
    firsts = [table.sample_cells(n)[0] for n in columns]
    times = [cell for cell in firsts if dates.looks_like_time(cell)]
    days = [cell for cell in firsts if cell not in times and dates.readings(cell, hints.date_order)]
    for text in [*times, *(f"{day} {time}" for day in days for time in times)]:
        if (start_s := dates.unix_time(text, hints.date_order, zone)) is not None:
            return start_s, dates.DateReader(text, hints.date_order, zone).zone
    return None, zone


def _text_clock(table: Table, column: int, hints: Hints, notes: Notes, zone: tzinfo | None) -> Clock:
    first = next(filter(dates.looks_like_time, table.sample_cells(column)))
    reader = dates.DateReader(first, hints.date_order, zone)
    if reader.ambiguous:
        notes.warn(message("reading.note.date_order"))
    elif reader.dated and reader.unknown_zone and reader.zone is None:
        notes.warn(message("reading.note.zone_unknown", zone="".join(filter(str.isprintable, reader.unknown_zone))))
    wraps_at = None if reader.dated or reader.ambiguous else _HOUR_S if reader.stopwatch else dates.DAY_S
    return Clock(column, wraps_at=wraps_at, reader=reader, zone=reader.zone)


def _number_clock(table: Table, column: int, hints: Hints, notes: Notes) -> Clock:
    values = table.sample_numbers(column)
    if unit := hints.time_unit or _stated_unit(table, column) or _unix_unit(values):
        return Clock(column, TIME_UNITS[unit])
    steps = np.diff(np.unique(values))
    step = float(np.median(steps)) if len(steps) else 0.01
    wall_s = (values[0] - _SPREADSHEET_EPOCH_DAYS) * dates.DAY_S
    if step < 2e-5 and is_unix_time(wall_s):
        return Clock(column, dates.DAY_S, -_SPREADSHEET_EPOCH_DAYS * dates.DAY_S - dates.local_offset_s(wall_s, None))
    if step == 1:
        raise AmbiguousError("reading.counter")
    # Units lie a thousandfold apart, so just one of them puts the rate between 1 and 1000 Hz.
    unit = next((unit for unit, size_s in TIME_UNITS.items() if step * size_s < 1), "s")
    if unit != "s":
        notes.warn(message("reading.note.time_unit", unit=unit, rate=1 / (step * TIME_UNITS[unit])))
    return Clock(column, TIME_UNITS[unit])


def _unix_unit(values: Floats) -> str | None:
    """The unit in which these stamps are dates, at a rate that a sensor could have."""
    steps = np.diff(np.unique(values))
    if not len(steps):
        return None
    middle, step = np.median(values), np.median(steps)
    return next((u for u, size_s in TIME_UNITS.items() if is_unix_time(middle * size_s) and step * size_s <= 600), None)
