"""Reminders and appointments as iCalendar files, which the phone's own calendar then rings for."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, time, timedelta

from icalendar import Alarm, Calendar, Event

from stepreach.engine.care.conversation import Appointment
from stepreach.engine.care.plans import Plan, PlanItem
from stepreach.engine.care.schedule import Repeat, Schedule
from stepreach.storage.plain_text import one_line, plain_text
from stepreach.storage.wording import say
from stepreach.storage.wording.care import item_amount, item_title

_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_USUAL_MIN = 15
_LAST_REMINDER_MIN = 20 * 60  # nobody is asked to train late at night
_LONGEST_GAP_MIN, _SHORTEST_GAP_MIN = 4 * 60, 15
_APPOINTMENT_NOTICE = (timedelta(days=1), timedelta(hours=1))


def reminders_file(plan: Plan, first_at: time, now: datetime) -> bytes | None:
    """None where the plan asks nothing more. The times have no zone, so they follow the patient who travels."""
    items = plan.prescription.items
    events = [event for item in items for event in _reminders(item, plan.version, first_at, now)]
    return _calendar(events) if events else None


def appointment_file(appointment: Appointment, clinic: str, now: datetime) -> bytes:
    event = _event(appointment.id, say("appointments.calendar_title", clinic=clinic), now)
    starts_at = appointment.starts_at.astimezone(UTC)
    event.add("dtstart", starts_at)
    event.add("dtend", starts_at + timedelta(minutes=appointment.duration_min))
    event.add("description", plain_text(f"{appointment.note}\n{say('messages.no_emergency')}").strip())
    event.add("status", "CANCELLED" if appointment.cancelled else "CONFIRMED")
    event.add("sequence", int(appointment.cancelled))
    if place := plain_text(appointment.place):
        event.add("location", place)
    for notice in () if appointment.cancelled else _APPOINTMENT_NOTICE:
        _ring(event, notice)
    return _calendar([event])


def _reminders(item: PlanItem, version: int, first_at: time, now: datetime) -> Iterator[Event]:
    first_day = item.schedule.next_due(now.date())
    if first_day is None:
        return
    for turn in range(item.times_a_day):
        # The same id in every version of the plan, so that a calendar replaces the reminder and doesn't double it.
        event = _event(f"{item.id}-{turn}", item_title(item), now)
        event.add("sequence", version)
        event.add("dtstart", datetime.combine(first_day, first_at) + turn * _gap(first_at, item.times_a_day))
        event.add("duration", timedelta(minutes=item.duration_min or _USUAL_MIN))
        event.add("description", f"{item_amount(item)}\n{say('reminders.open_app')}".strip())
        if item.schedule.repeat is not Repeat.ONCE:
            event.add("rrule", _rule(item.schedule))
        _ring(event, timedelta())
        yield event


def _rule(schedule: Schedule) -> dict[str, object]:
    """It counts from the event's start, which must be a due day. Its weeks run from Monday unless it says otherwise."""
    rule: dict[str, object] = {"freq": "daily"}
    if schedule.repeat.has_weekdays:
        rule = {"freq": "weekly", "byday": [_WEEKDAYS[day] for day in sorted(schedule.weekdays)]}
    if not schedule.is_weekly:
        rule["interval"] = schedule.every
    if schedule.last_day:
        rule["until"] = datetime.combine(schedule.last_day, time(23, 59, 59))
    return rule


def _gap(first_at: time, times: int) -> timedelta:
    left_min = _LAST_REMINDER_MIN - first_at.hour * 60 - first_at.minute
    even_min = left_min // max(times - 1, 1) // _SHORTEST_GAP_MIN * _SHORTEST_GAP_MIN
    return timedelta(minutes=min(max(even_min, _SHORTEST_GAP_MIN), _LONGEST_GAP_MIN))


def _event(uid: str, title: str, now: datetime) -> Event:
    event = Event()
    event.add("uid", one_line(f"{uid}@stepreach"))
    event.add("dtstamp", now.astimezone(UTC))
    event.add("summary", one_line(title))
    return event


def _ring(event: Event, notice: timedelta) -> None:
    alarm = Alarm()
    alarm.add("action", "DISPLAY")
    alarm.add("description", event["summary"])
    alarm.add("trigger", -notice)
    event.add_component(alarm)


def _calendar(events: Iterable[Event]) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//stepreach//EN")
    calendar.add("version", "2.0")
    for event in events:
        calendar.add_component(event)
    return calendar.to_ical()
