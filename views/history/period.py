"""Choosing days with single taps."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial

import flet as ft

from stepreach.engine.care.adherence import each_day
from stepreach.engine.care.selection import Selection
from stepreach.engine.result import Result
from stepreach.storage.wording import date_text, say
from stepreach.views.widgets.buttons import button_row, icon_button
from stepreach.views.widgets.inputs import choice
from stepreach.views.widgets.panels import stack
from stepreach.views.widgets.text import paragraph

_ALL, _CHOSEN = 0, -1
_RECENT_DAYS = (7, 30, 90)
_MONTH = timedelta(days=30)


@dataclass(frozen=True)
class Period:
    """Every day, the last so many, or those between two chosen ones."""

    recent_days: int | None = None
    chosen: tuple[date, date] | None = None

    def selection(self, today: date) -> Selection:
        if self.chosen:
            return Selection(first_day=self.chosen[0], last_day=self.chosen[1])
        return Selection(first_day=today - timedelta(days=self.recent_days - 1) if self.recent_days else None)

    @property
    def text(self) -> str:
        if self.chosen:
            return say("history.between", first=date_text(self.chosen[0]), last=date_text(self.chosen[1]))
        return say("period.recent", days=self.recent_days) if self.recent_days else say("period.all")


def period_choice(
    period: Period, results: Sequence[Result], today: date, on_change: Callable[[Period], object]
) -> ft.Control:
    days = [result.started_at.date() for result in results if result.is_dated(today)]
    earliest, latest = min([today, *days]), max([today, *days])

    def choose(option: int) -> None:
        if option == _CHOSEN:
            on_change(period if period.chosen else Period(chosen=(max(earliest, latest - _MONTH), latest)))
        else:
            on_change(Period(recent_days=option or None))

    options = {option: Period(option or None).text for option in (_ALL, *_RECENT_DAYS)}
    current = _CHOSEN if period.chosen else period.recent_days or _ALL
    parts = [choice(say("period.question"), options | {_CHOSEN: say("period.choose")}, current, choose)]
    if period.chosen:
        first, last = period.chosen
        calendar = each_day(min(earliest, first), max(latest, last))
        parts += [
            day_choice(
                say("period.from"), first, calendar, lambda day: on_change(Period(chosen=(day, max(day, last))))
            ),
            day_choice(say("period.to"), last, calendar, lambda day: on_change(Period(chosen=(min(day, first), day)))),
        ]
    return stack(parts, gap_dp=12)


def day_choice(label: str, day: date, days: Sequence[date], on_change: Callable[[date], object]) -> ft.Control:
    """Steps through `days`, which are in order: to the next, or about a month at once."""
    place = bisect_left(days, day)
    moves = (
        ("month_earlier", ft.Icons.KEYBOARD_DOUBLE_ARROW_LEFT, bisect_right(days, day - _MONTH) - 1),
        ("earlier", ft.Icons.KEYBOARD_ARROW_LEFT, place - 1),
        ("later", ft.Icons.KEYBOARD_ARROW_RIGHT, place + 1),
        ("month_later", ft.Icons.KEYBOARD_DOUBLE_ARROW_RIGHT, bisect_left(days, day + _MONTH)),
    )
    arrows = []
    for name, icon, to_place in moves:
        moved = days[min(max(to_place, 0), len(days) - 1)]
        arrows.append(
            icon_button(say(f"period.{name}", what=label), icon, None if moved == day else partial(on_change, moved))
        )
    shown = paragraph(say("trend.labelled", label=label, value=date_text(day)))
    return stack([ft.Semantics(content=shown, container=True, live_region=True), button_row(arrows)], gap_dp=0)
