"""A plan item's schedule in words."""

from datetime import date, timedelta

from stepreach.engine.care.schedule import EVERY_DAY, Repeat, Schedule
from stepreach.storage.wording import date_text, say

_DAYS_SHOWN = 3


def rhythm_phrases(schedule: Schedule, times_a_day: int) -> list[str]:
    """Some may be empty."""
    weekdays = ", ".join(say(f"plan.weekday.{day}") for day in EVERY_DAY if day in schedule.due_weekdays)
    if schedule.is_weekly:
        return [say("plan.times", count=times_a_day), "" if set(schedule.due_weekdays) == set(EVERY_DAY) else weekdays]
    times = say("plan.times_that_day", count=times_a_day) if times_a_day > 1 else ""
    if schedule.repeat is Repeat.ONCE:
        return [
            say("plan.once_on", day=date_text(schedule.first_day)) if schedule.first_day else say("plan.once"),
            times,
        ]
    every = say(f"plan.every.{schedule.repeat}", count=schedule.every)
    return [every, weekdays if schedule.repeat.has_weekdays else "", times]


def date_phrases(schedule: Schedule, today: date | None) -> list[str]:
    """Some may be empty. The next due day says more of a long rhythm than its first day does."""
    start = ""
    if schedule.first_day and schedule.repeat is not Repeat.ONCE:
        coming = schedule.next_due(today) if today and not schedule.is_weekly else None
        start = say("plan.next" if coming else "plan.from", day=date_text(coming or schedule.first_day))
    return [start, say("plan.until", day=date_text(schedule.last_day)) if schedule.last_day else ""]


def outlook_text(schedule: Schedule, today: date) -> str:
    """The next few due days, and what becomes of a missed one."""
    days: list[str] = []
    day = schedule.next_due(today)
    while day and len(days) < _DAYS_SHOWN:
        days.append(f"{say(f'plan.weekday.{day.weekday()}')} {date_text(day)}")
        day = schedule.next_due(day + timedelta(days=1))
    if not days:
        return say("plan.outlook.only_if_missed" if schedule.on_offer_since(today) else "plan.outlook.none")
    due = say("plan.outlook.more" if day else "plan.outlook.all", days="; ".join(days))
    return f"{due} {say('plan.outlook.stays' if schedule.stays_on_offer else 'plan.outlook.lapses')}"
