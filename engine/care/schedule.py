"""On which days a plan item is due."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

EVERY_DAY = (0, 1, 2, 3, 4, 5, 6)  # Monday is 0
_WEEK_DAYS = 7


class Repeat(StrEnum):
    WEEKLY = "weekly"  # on `weekdays`
    DAYS = "days"  # every `every` days
    WEEKS = "weeks"  # on `weekdays`, in one week of every `every`
    ONCE = "once"  # on `first_day`

    @property
    def has_weekdays(self) -> bool:
        return self in (Repeat.WEEKLY, Repeat.WEEKS)


LONGEST_INTERVALS = {Repeat.DAYS: 365, Repeat.WEEKS: 52}


@dataclass(frozen=True)
class Schedule:
    """Days count from `first_day`. Weeks run from Monday, and count from the week of the first due day.

    All but a weekly schedule need a `first_day`, and are never due without one. Sending a plan fills it in.
    """

    repeat: Repeat = Repeat.WEEKLY
    every: int = 1
    weekdays: tuple[int, ...] = EVERY_DAY
    first_day: date | None = None
    last_day: date | None = None

    @property
    def is_weekly(self) -> bool:
        """Whether every week is the same, however that was put."""
        return self.repeat is Repeat.WEEKLY or (self.repeat is not Repeat.ONCE and self.every == 1)

    @property
    def stays_on_offer(self) -> bool:
        """Whether a missed day can be made up. What comes round within a week can't: its days between are for rest."""
        return self.repeat is Repeat.ONCE or (not self.is_weekly and self._period_days >= _WEEK_DAYS)

    @property
    def due_weekdays(self) -> tuple[int, ...]:
        return self.weekdays if self.repeat.has_weekdays else EVERY_DAY

    def runs_on(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)

    def is_due(self, day: date) -> bool:
        if self.is_weekly:
            return day.weekday() in self.due_weekdays and self.runs_on(day)
        return day in self._due_around(day)

    def next_due(self, day: date) -> date | None:
        """On `day` or after it."""
        return min((due for due in self._due_around(day) if due >= day), default=None)

    def on_offer_since(self, day: date) -> date | None:
        """The earlier due day that can still be made up on `day`: until the next one, or else until the last day."""
        if not (self.stays_on_offer and self.runs_on(day)):
            return None
        latest = max((due for due in self._due_around(day) if due <= day), default=None)
        return None if latest == day else latest

    @property
    def _period_days(self) -> int:
        every = 1 if self.is_weekly else max(self.every, 1)
        return every if self.repeat is Repeat.DAYS else every * _WEEK_DAYS

    def _due_around(self, day: date) -> list[date]:
        """Some due days, among them the nearest on each side of `day`."""
        if self.first_day is None and not self.is_weekly:
            return []
        first, last = (self.first_day or date.min).toordinal(), (self.last_day or date.max).toordinal()
        if self.repeat is Repeat.ONCE:
            return [date.fromordinal(first)] if first <= last else []
        origin, offsets, period = first, [0], self._period_days
        if self.repeat.has_weekdays:
            weekday, offsets = date.fromordinal(first).weekday(), [each for each in EVERY_DAY if each in self.weekdays]
            origin = first - weekday + (0 if max(offsets, default=0) >= weekday else _WEEK_DAYS)
        cycle = max((day.toordinal() - origin) // period, 0)
        near = (origin + each * period + offset for each in range(max(cycle - 1, 0), cycle + 2) for offset in offsets)
        return [date.fromordinal(ordinal) for ordinal in near if first <= ordinal <= last]
