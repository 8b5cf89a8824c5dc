"""What the clinic knows of a patient's devices, and what follows from it."""

from dataclasses import replace
from datetime import date, timedelta
from zoneinfo import ZoneInfo

import pytest

from stepreach.engine.care.conversation import Appointment
from stepreach.engine.care.plans import Prescription
from stepreach.sync.clinic.accounts.access import as_device
from stepreach.sync.clinic.errors import ClinicError
from stepreach.sync.clinic.records.contact import note_contact
from tests.refusals import raises_key
from tests.sync.world import START, record_of, walk


def send_plan(world, zone=None):
    return world.clinic.care.send_plan(world.sign_in(), world.patient, Prescription(), zone)


def report_offset(world, offset_min):
    with as_device(world.clinic._store, world.device) as visit:
        note_contact(visit, 0, offset_min)


def test_a_plan_and_the_caseload_go_by_the_day_of_the_patients_device(world):
    world.push(record_of(walk()))
    for offset_min in (-600, None, 10**30):
        report_offset(world, offset_min)
    (row,) = world.clinic.patients.caseload(world.who)
    days = {send_plan(world, ZoneInfo("Asia/Tokyo")).from_day, world.patient_file().standing.today, row.standing.today}
    assert days == {date(2026, 3, 1)}


@pytest.mark.parametrize(("first_days", "second_days"), [(365, 0), (0, -365)])
def test_a_wrong_clock_at_the_clinic_neither_delays_later_plans_nor_rewrites_the_past(world, first_days, second_days):
    world.now = START + timedelta(days=first_days)
    send_plan(world)
    world.now = START + timedelta(days=second_days)
    second = send_plan(world)
    assert (second.from_day, world.patient_file().plans[-1]) == (START.date(), second)


def test_a_change_has_to_arrive_anew_and_only_news_wakes_the_screens(world):
    visit = Appointment("visit", START + timedelta(days=1))
    world.clinic.care.save_appointment(world.who, world.patient, visit)
    cursor = world.push().cursor
    marks = []
    for _ in range(3):
        marks.append(world.clinic.patients.change_mark(world.who))
        world.push(cursor=cursor)
    assert (world.patient_file().arrived, marks[0] != marks[1] == marks[2]) == ({"visit"}, True)
    world.clinic.care.save_appointment(world.who, world.patient, replace(visit, cancelled=True))
    world.push(cursor=cursor)
    assert world.patient_file().arrived == set()


def test_discharge_cancels_what_is_to_come_and_a_discharged_patients_appointment_can_be_cancelled(world):
    care, who = world.clinic.care, world.who
    under_way, coming = Appointment("now", START - timedelta(minutes=5)), Appointment("next", START + timedelta(days=9))
    for each in (under_way, coming):
        care.save_appointment(who, world.patient, each)
    world.clinic.patients.set_discharged(who, world.patient, True)
    assert [each.cancelled for each in world.patient_file().appointments] == [False, True]
    care.save_appointment(who, world.patient, replace(under_way, cancelled=True))
    with raises_key(ClinicError, "discharged"):
        care.save_appointment(who, world.patient, coming)
