from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta, timezone

import pytest

from stepreach.engine.care.conversation import compose
from stepreach.engine.care.plans import PlanItem, Prescription, Template
from stepreach.engine.care.profile import Fall
from stepreach.engine.result import Side
from stepreach.sync.clinic.database import tables
from stepreach.sync.clinic.errors import ClinicError, NotFoundError, SignedOutError, TooOftenError
from stepreach.sync.clinic.people import PatientDetails
from tests.refusals import raises_key
from tests.sync.world import START, record_of, tombstone, walk


def alerts(world):
    return world.patient_file().standing.alerts


def test_each_kind_of_alert_is_raised_put_first_and_acknowledged(world):
    patients = world.clinic.patients
    patients.add(world.who, PatientDetails("Aaron Élan", diagnosis="Stroke"))
    declining = [walk(value, START - timedelta(hours=3 - n)) for n, value in enumerate((0.95, 0.85, 0.7))]
    world.push(
        *map(record_of, declining),
        record_of(walk(pain=8, at=START - timedelta(days=1))),
        record_of(Fall(START, nearly=False), "fall"),
        record_of(compose([], "Please call", START), "message"),
    )
    first, second = patients.caseload(world.who)
    assert [alert.kind for alert in first.standing.alerts] == ["fall", "pain", "decline", "message"]
    assert (first.standing.latest[0].value, first.standing.adherence.days_with_data) == (0.7, 2)
    assert patients.caseload(world.who, "STROKE elan") == [second]

    mark = patients.change_mark(world.who, world.patient)
    patients.acknowledge(world.who, world.patient, [alert.key for alert in first.standing.alerts])
    assert patients.change_mark(world.who, world.patient) != mark
    assert [row.patient.details.name for row in patients.caseload(world.who)] == ["Aaron Élan", "Patient One"]
    world.wait(days=5)
    (silence,) = alerts(world)
    patients.acknowledge(world.sign_in(), world.patient, [silence.key])
    assert (silence.kind, alerts(world)) == ("silence", ())


def test_a_withdrawn_result_is_marked_and_counts_for_nothing_until_it_is_undone(world):
    result = walk(pain=9)
    record = record_of(result)
    world.push(record)
    world.push(tombstone(record))
    patient_file = world.patient_file()
    assert (patient_file.results, patient_file.withdrawn, patient_file.standing.alerts) == ([], [result.brief()], ())
    assert world.clinic.reading.export(world.who, world.patient) == []
    assert world.push().records == [tombstone(record)]
    world.push(replace(record, revision=3))
    assert world.clinic.reading.export(world.who, world.patient) == [result]
    assert [alert.kind for alert in alerts(world)] == ["pain"]


def test_a_plan_starts_on_the_patients_own_day_and_templates_lose_what_is_personal(world):
    world.push(record_of(walk(at=START.astimezone(timezone(timedelta(hours=-10))))))
    prescription = Prescription((PlanItem("walk", side=Side.LEFT),), note="Mind your knee")
    plans = [world.clinic.care.send_plan(world.who, world.patient, prescription) for _ in range(2)]
    assert [(plan.version, str(plan.from_day), plan.author) for plan in plans][1] == (2, "2026-03-01", "Physio")
    assert world.patient_file().plans == plans

    templates = world.clinic.templates
    templates.save(world.who, Template("Usual", prescription))
    (saved,) = templates.all(world.admin)
    assert (saved.name, saved.prescription.note, saved.prescription.items[0].side) == ("Usual", "", None)
    templates.delete(world.who, saved.id)
    assert templates.all(world.who) == []


def test_a_code_works_once_for_a_week_however_it_is_typed(world):
    devices, code = world.clinic.devices, world.code()
    assert devices.preview(f" {code.lower().replace('-', ' ')}", "a").patient_name == "Patient One"
    with ThreadPoolExecutor(4) as pool:
        tries = [pool.submit(devices.pair, code, "Phone", "a") for _ in range(4)]
    assert sorted(type(each.exception()).__name__ for each in tries) == ["NoneType"] + ["NotFoundError"] * 3
    replaced, expired = world.code(), world.code()
    with pytest.raises(NotFoundError):
        devices.preview(replaced, "b")
    world.wait(days=7)
    for _ in range(10):
        with pytest.raises(NotFoundError):
            devices.pair(expired, "Phone", "b")
    with pytest.raises(TooOftenError):
        devices.pair(world.code(), "Phone", "b")


def test_discharge_stops_the_devices_and_erasure_leaves_only_the_audit_log(world):
    clinic, code = world.clinic, world.code()
    world.push(record_of(walk()))
    clinic.patients.set_discharged(world.who, world.patient, True)
    assert clinic.patients.caseload(world.who) == []
    assert len(clinic.patients.caseload(world.who, discharged=True)) == len(world.patient_file().results) == 1
    with pytest.raises(SignedOutError):
        world.push()
    with pytest.raises(NotFoundError):
        clinic.devices.pair(code, "", "a")
    with raises_key(ClinicError, "discharged"):
        clinic.care.send_message(world.who, world.patient, "Hello")

    clinic.patients.erase(world.admin, world.patient)
    naming = [name for name in tables.schema.tables if world.patient in str(world.sql(f"SELECT * FROM {name}"))]
    assert naming == ["audit"]
    assert "Patient One" not in str(clinic.staff.audit_log(world.admin))


def test_damage_costs_only_what_was_damaged(world, caplog):
    kept, moved = walk(pain=8), walk()
    world.push(record_of(kept), record_of(moved))
    world.sql(
        "UPDATE records SET brief = (SELECT brief FROM records WHERE id = :a) WHERE id = :b", a=kept.id, b=moved.id
    )
    world.sql("UPDATE statuses SET status = :junk, ledger = :junk", junk=b"junk")
    world.sql("UPDATE patients SET details = :junk", junk=b"junk")
    (row,) = world.clinic.patients.caseload(world.who)
    assert ("damaged" in row.patient.details.name, row.standing.alerts[0].kind) == (True, "pain")
    assert (world.patient_file().results, world.patient_file().damaged) == ([kept.brief()], 1)
    assert [record.id for record in world.push().records] == [kept.id]
    assert moved.id in caplog.text
