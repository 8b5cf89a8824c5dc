"""The audit log says what was acted on, and no more than its reader may know."""

from datetime import timedelta

import pytest

from stepreach.engine.care.conversation import Appointment
from stepreach.engine.care.plans import Prescription, Template
from stepreach.engine.care.profile import Fall
from stepreach.storage.wording import moment_text
from tests.sync.world import START, record_of, walk


@pytest.fixture
def busy_world(world):
    clinic, who, patient = world.clinic, world.who, world.patient
    world.push(record_of(walk(id="a-walk")), record_of(Fall(START, False), "fall"))
    clinic.reading.result(who, patient, "a-walk")
    clinic.patients.acknowledge(who, patient, [alert.key for alert in world.patient_file().standing.alerts])
    clinic.patients.update(who, patient, goal="The stairs")
    clinic.care.send_plan(who, patient, Prescription())
    clinic.care.send_message(who, patient, "Hello")
    clinic.care.save_appointment(who, patient, Appointment("visit", START + timedelta(days=1), cancelled=True))
    clinic.reading.export(who, patient, "csv")
    clinic.templates.save(who, Template("Usual", Prescription()))
    clinic.devices.revoke(who, patient, clinic.devices.of_patient(who, patient)[0].id)
    return world


def about(world):
    return {entry.action: entry.about for entry in world.clinic.staff.audit_log(world.admin)[::-1]}


def test_each_entry_names_what_was_acted_on(busy_world):
    busy_world.clinic.staff.assign(busy_world.admin, busy_world.patient, busy_world.id_of("Administrator"))
    said, when = about(busy_world), moment_text(START)
    beginnings = {
        "assign": "Administrator",
        "read_result": f"Walking training, {when}, id a-walk",
        "acknowledge": f"Fall, {when}",
        "edit_patient": "goal",
        "send_plan": "Version 1",
        "send_message": f"Message, {when}",
        "cancel_appointment": f"Appointment, {moment_text(START + timedelta(days=1))}",
        "export": "csv",
        "save_template": "Usual",
        "revoke": f"Phone, paired {when}",
        "push": f"Phone, paired {when}",
    }
    assert {action: said[action][: len(text)] for action, text in beginnings.items()} == beginnings


def test_an_unassigned_administrator_learns_which_record_but_not_what_it_is(busy_world):
    said = about(busy_world)
    assert said["read_result"] == f"Record, {moment_text(START)}, id a-walk"
    assert "Fall" not in str(said)
    busy_world.clinic.patients.erase(busy_world.admin, busy_world.patient)
    assert about(busy_world)["read_result"] == "a-walk"
