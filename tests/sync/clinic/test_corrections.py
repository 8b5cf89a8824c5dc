"""Results and falls that a clinician marks as entered in error, and what the patient withdraws."""

from dataclasses import replace
from datetime import timedelta

import pytest

from stepreach.engine.care.conversation import compose
from stepreach.engine.care.plans import PlanItem, Prescription
from stepreach.engine.care.profile import Fall
from stepreach.sync.clinic.errors import ClinicError, NotFoundError
from stepreach.sync.clinic.people import PatientDetails
from stepreach.sync.clinic.records.corrections import Mark
from tests.refusals import raises_key
from tests.sync.world import START, record_of, tombstone, walk

REASON = "Her husband's"


def counting(world):
    """All that a result or a fall can move."""
    patient_file, (row,) = world.patient_file(), world.clinic.patients.caseload(world.sign_in())
    sent = world.clinic.reading.export_as_sent(world.sign_in(), world.patient)
    return (
        row.standing,
        patient_file.standing,
        patient_file.results,
        patient_file.falls,
        sent,
        sorted(r.id for r in world.push().records),
    )


def mark(world, record, reason=REASON):
    world.clinic.corrections.mark_in_error(world.who, world.patient, record.id, reason)


def take_back(world, record):
    world.clinic.corrections.take_back(world.who, world.patient, record.id)


@pytest.fixture(params=["result", "fall"])
def record(request):
    return record_of(walk(0.5, pain=9)) if request.param == "result" else record_of(Fall(START, False), "fall")


def test_it_counts_for_nothing_whatever_the_device_sends_until_it_is_taken_back(world, record):
    world.clinic.care.send_plan(world.who, world.patient, Prescription((PlanItem("walk"),)))
    without = counting(world)
    world.push(record)
    with_it = counting(world)
    assert with_it != without

    mark(world, record)
    assert counting(world) == without
    for again in (record, replace(record, revision=2)):
        assert world.push(again).refused == []
        assert counting(world) == without
    (marked,) = world.patient_file().in_error
    assert (marked.id, marked.mark) == (record.id, Mark(REASON, "Physio", START))
    world.sql("UPDATE statuses SET status = :junk, ledger = :junk", junk=b"junk")
    assert counting(world) == without

    take_back(world, record)
    assert (counting(world), world.patient_file().in_error) == (with_it, [])


def test_a_device_that_synced_meanwhile_gets_it_once_it_is_taken_back(world, record):
    world.push(record)
    mark(world, record)
    second = world.pair()
    cursor = world.push(device=second).cursor
    take_back(world, record)
    assert world.push(cursor=cursor, device=second).records == [record]


def test_withdrawing_and_restoring_it_keeps_the_mark(world, record):
    world.push(record)
    mark(world, record)
    world.push(tombstone(record))
    assert world.push().records == [tombstone(record)]
    world.push(replace(record, revision=3))
    assert (world.patient_file().standing.alerts, len(world.patient_file().in_error)) == ((), 1)

    world.push(tombstone(replace(record, revision=3)))
    take_back(world, record)
    patient_file = world.patient_file()
    assert (patient_file.standing.alerts, len(patient_file.withdrawn + patient_file.withdrawn_falls)) == ((), 1)


def test_it_needs_a_reason_and_this_patients_result_or_fall_and_is_audited_once(world, record):
    world.push(record)
    message = world.clinic.care.send_message(world.who, world.patient, "Hello")
    others = record_of(walk())
    world.push(others, device=world.pair(world.clinic.patients.add(world.who, PatientDetails("Another")).id))
    for reason in (" \n", "x" * 501):
        with raises_key(ClinicError, "reason"):
            mark(world, record, reason)
    for wrong in (message, others, replace(record, id="\0")):
        with pytest.raises(NotFoundError):
            mark(world, wrong)
    mark(world, record)
    with raises_key(ClinicError, "already_in_error"):
        mark(world, record, "Another reason")
    assert REASON.encode() not in bytes(world.sql("SELECT in_error FROM records WHERE id = :id", id=record.id)[0][0])
    take_back(world, record)
    take_back(world, record)
    entries = [entry for entry in world.clinic.staff.audit_log(world.admin) if "in_error" in entry.action]
    assert [(entry.action, entry.actor, entry.subject) for entry in entries] == [
        ("unmark_in_error", "Physio", record.id),
        ("mark_in_error", "Physio", record.id),
    ]


def test_a_damaged_mark_still_holds(world, record):
    world.push(record)
    mark(world, record)
    world.sql("UPDATE records SET in_error = :junk", junk=b"junk")
    assert ([each.mark for each in world.patient_file().in_error], world.push().records) == ([None], [])


def test_a_message_or_fall_that_the_patient_undoes_stays_as_withdrawn(world):
    message, fall = compose([], "I want to give up", START), Fall(START, False)
    records = record_of(message, "message"), record_of(fall, "fall")
    world.push(*records)
    world.push(*map(tombstone, records), tombstone(record_of(compose([], "Never sent", START), "message")))
    patient_file = world.patient_file()
    assert (patient_file.withdrawn_messages, patient_file.withdrawn_falls) == ([message], [fall])
    assert (
        patient_file.messages,
        patient_file.falls,
        patient_file.withdrawn,
        patient_file.standing.alerts,
        patient_file.damaged,
    ) == ([], [], [], (), 0)
    assert [record.body for record in world.push().records] == [{}] * 3


@pytest.mark.parametrize(("age_days", "clock_ahead_days"), [(100, 0), (6, 365), (6, -365)])
def test_taking_a_mark_back_is_no_news_of_the_patient(world, age_days, clock_ahead_days):
    ahead = timedelta(days=clock_ahead_days)
    record = record_of(walk(at=START + ahead, pain=9))
    world.clinic.exchange.exchange(world.device, "", [record], START + ahead)
    world.wait(days=age_days)
    world.who = world.sign_in()
    before = counting(world)
    assert "silence" in [alert.kind for alert in before[0].alerts]
    mark(world, record)
    assert "pain" not in [alert.kind for alert in world.patient_file().standing.alerts]
    take_back(world, record)
    assert counting(world) == before


def test_a_pain_that_arrived_late_is_raised_again_once_its_mark_is_taken_back(world):
    record = record_of(walk(at=START - timedelta(days=365), pain=9))
    world.push(record)
    world.wait(days=2)
    world.who = world.sign_in()
    (pain,) = world.patient_file().standing.alerts
    mark(world, record)
    assert world.patient_file().standing.alerts == ()
    take_back(world, record)
    assert world.patient_file().standing.alerts == (pain,)
