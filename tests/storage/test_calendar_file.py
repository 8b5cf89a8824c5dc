import random
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

from dateutil.rrule import rrulestr
from icalendar import Calendar

from stepreach.engine.care.conversation import Appointment
from stepreach.engine.care.plans import PlanItem, Prescription, next_plan
from stepreach.engine.care.schedule import Repeat, Schedule
from stepreach.storage.export.calendar import appointment_file, reminders_file

TUESDAY = datetime(2026, 3, 3, 8, tzinfo=UTC)


def reminders(item, first_at=time(9)):
    return reminders_file(next_plan([], Prescription((item,)), "", TUESDAY), first_at, TUESDAY)


def test_reminders_ring_on_the_plans_days_by_the_local_clock():
    item = PlanItem("walk", times_a_day=2, weekdays=(0, 3), last_day=date(2026, 3, 9), duration_min=5)
    events = Calendar.from_ical(reminders(item)).events
    rings = [ring for event in events for ring in rrulestr(event["rrule"].to_ical().decode(), dtstart=event.start)]
    assert [(ring.day, ring.hour, ring.tzinfo) for ring in sorted(rings)] == [
        (day, hour, None) for day in (5, 9) for hour in (9, 13)
    ]
    assert all(event["summary"] == "Walking training" and event.walk("VALARM") for event in events)


def test_many_reminders_end_by_the_evening():
    starts = [event.start for event in Calendar.from_ical(reminders(PlanItem("walk", times_a_day=10), time(14))).events]
    assert len(set(starts)) == 10 and max(starts).time() <= time(20)


def test_a_finished_plan_gives_no_file():
    assert reminders(PlanItem("walk", last_day=date(2026, 3, 1))) is None


def test_an_appointment_in_a_named_zone_keeps_its_moment_and_length_over_a_change_of_clock():
    starts_at = datetime(2026, 10, 25, 0, 30, tzinfo=ZoneInfo("Europe/London"))
    appointment = Appointment("a", starts_at, 120, zone="Europe/London")
    (event,) = Calendar.from_ical(appointment_file(appointment, "X", TUESDAY)).events
    assert (event.start, event.duration) == (datetime(2026, 10, 24, 23, 30, tzinfo=UTC), timedelta(hours=2))


def test_an_appointment_keeps_its_moment_and_its_text_stays_text():
    starts_at = datetime(2026, 3, 9, 14, tzinfo=timezone(timedelta(hours=2)))
    note = "Bring shoes; a towel\r\nEND:VEVENT\r\nBEGIN:VEVENT"
    (event,) = Calendar.from_ical(
        appointment_file(Appointment("a", starts_at, 45, "Gym, 2", note), "X", TUESDAY)
    ).events
    assert (event.start, event.end - event.start, event["location"]) == (starts_at, timedelta(minutes=45), "Gym, 2")
    assert "Bring shoes; a towel" in event["description"] and "emergencies" in event["description"]


def test_reminders_ring_on_exactly_the_days_that_are_due():
    chance, today = random.Random(15), TUESDAY.date()
    days = [today + timedelta(days=ahead) for ahead in range(150)]
    for _ in range(200):
        first_day = today + timedelta(days=chance.randint(-60, 30))
        last_day = chance.choice([None, first_day + timedelta(days=chance.randint(7, 120))])
        weekdays = tuple(chance.sample(range(7), chance.randint(1, 7)))
        schedule = Schedule(chance.choice(list(Repeat)), chance.randint(1, 9), weekdays, first_day, last_day)
        plan = next_plan([], Prescription((PlanItem("walk").scheduled(schedule),)), "", TUESDAY - timedelta(days=60))
        rings = []
        if content := reminders_file(plan, time(9), TUESDAY):
            (event,) = Calendar.from_ical(content).events
            rule = event["rrule"].to_ical().decode() if "rrule" in event else "FREQ=DAILY;COUNT=1"
            rings = rrulestr(rule, dtstart=event.start)[: len(days)]
            assert rings[0] == event.start
        due = [day for day in days if plan.prescription.items[0].due_on(day)]
        assert [ring.date() for ring in rings if ring.date() <= days[-1]] == due, schedule
