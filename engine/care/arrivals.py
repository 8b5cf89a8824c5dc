"""Uses the day on which a record reached the clinic where its own date can't be right."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from stepreach.engine.care.adherence import RECENT_DAYS
from stepreach.engine.result import Origin, Result, is_credible

_RECENT = timedelta(days=RECENT_DAYS)
_WRONG_CLOCK = timedelta(days=1)  # a smaller error changes no alert
_MOST_KEPT = 600


@dataclass(frozen=True)
class Arrival:
    day: date
    claimed: datetime
    likely: datetime | None = None  # when it really happened, where that can be told
    result: Result | None = None  # one with no likely date: its pain is news all the same
    withdrawn: bool = False  # it is remembered, since the record may come back


@dataclass(frozen=True)
class Arrivals:
    odd: dict[str, Arrival] = field(default_factory=dict)  # by record id
    first_day: date | None = None  # on which the patient's first result came, with all that they had stored till then

    def moment(self, record_id: str, claimed: datetime) -> datetime:
        arrival = self.odd.get(record_id)
        return arrival.likely if arrival and arrival.likely and arrival.claimed == claimed else claimed

    def unplaced(self) -> list[tuple[date, Result]]:
        return [(each.day, each.result) for each in self.odd.values() if each.result and not each.withdrawn]

    def likely_moments(self) -> dict[str, datetime]:
        return {record_id: arrival.likely for record_id, arrival in self.odd.items() if arrival.likely}

    def after(
        self,
        news: Mapping[str, Result | datetime | None],
        held: Mapping[str, Result],
        today: date,
        clock_ahead: timedelta,
    ) -> Arrivals:
        """`news` has each result, the time of each fall or message, and None for a withdrawal."""
        odd = dict(self.odd)
        for record_id, value in news.items():
            earlier = odd.pop(record_id, None)
            if earlier and value is None:
                odd[record_id] = replace(earlier, withdrawn=True)
            elif value and (arrival := _arrival(value, earlier, held.get(record_id), today, clock_ahead)):
                odd[record_id] = arrival
        results = [value for value in news.values() if isinstance(value, Result)]
        first_day = self.first_day or (date.min if held else today if results else None)
        if first_day == today:
            newest = max((each.started_at.date() for each in results if each.is_dated(today)), default=date.min)
            odd = {key: arrival for key, arrival in odd.items() if not _is_history(arrival, newest)}
        kept = [entry for entry in odd.items() if entry[1].likely or today - entry[1].day < 2 * _RECENT]
        return Arrivals(dict(kept[-_MOST_KEPT:]), first_day)


def _arrival(
    value: Result | datetime, earlier: Arrival | None, held: Result | None, today: date, clock_ahead: timedelta
) -> Arrival | None:
    result, claimed = (value, value.started_at) if isinstance(value, Result) else (None, value)
    if earlier and earlier.claimed == claimed and (earlier.likely or _same_pain(earlier.result, result)):
        return replace(earlier, result=earlier.result and result, withdrawn=False)
    if held and held.started_at == claimed and _same_pain(held, result):
        return None  # an edit of an old result is no news
    by_the_clock = result is None or (result.origin is not Origin.FILE and "started_at" not in result.corrected)
    if by_the_clock and (likely := _likely(claimed, today, clock_ahead)):
        return Arrival(today, claimed, likely)
    if result and not (result.is_dated(today) and today - claimed.date() < _RECENT):
        # An old file is no sign of a wrong clock, and matters only if it hurt.
        return Arrival(today, claimed, result=result) if by_the_clock or result.pain else None
    return None


def _likely(claimed: datetime, today: date, clock_ahead: timedelta) -> datetime | None:
    if abs(clock_ahead) >= _WRONG_CLOCK:
        # What was stamped before the clock went wrong lies far from its present reading, and stays as it is.
        age = today - claimed.date() + clock_ahead
        if -2 * _WRONG_CLOCK < age < _RECENT and not _stamped_rightly(claimed, today, age):
            return claimed - clock_ahead
    if claimed.date() > today and not is_credible(claimed.date(), today):
        return datetime.combine(today, claimed.timetz())
    return None


def _stamped_rightly(claimed: datetime, today: date, age_by_wrong_clock: timedelta) -> bool:
    """Whether the record was stamped before the clock went wrong. Records are sent at once, so the nearer day wins."""
    return timedelta() <= today - claimed.date() < age_by_wrong_clock


def _same_pain(one: Result | None, other: Result | None) -> bool:
    return one is not None and other is not None and one.pain == other.pain


def _is_history(arrival: Arrival, newest: date) -> bool:
    """Whether the result was already old by its own device's clock."""
    return arrival.result is not None and newest - arrival.claimed.date() >= _RECENT
