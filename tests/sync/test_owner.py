"""A vault belongs to one patient."""

import io
from dataclasses import replace

import httpx
import pytest

from stepreach.engine.care.conversation import Appointment
from stepreach.engine.care.plans import Prescription
from stepreach.engine.care.profile import Profile
from stepreach.engine.result import new_id
from stepreach.storage.vault import PROFILE, Setting
from stepreach.storage.vault.backup import restore_backup, write_backup
from stepreach.storage.wording import say
from stepreach.sync.client.connection import SyncError
from stepreach.sync.client.pairing import FORMER_CARE, PAIRING, FormerCare
from stepreach.sync.client.syncing import ClinicClient, SyncCounts
from stepreach.sync.clinic.callers import OPERATOR
from stepreach.sync.clinic.people import PatientDetails
from stepreach.views.patient.sections.clinic.news import news_of
from tests.refusals import raises_key
from tests.sync.world import START, FirstRelease, record_of, walk

pytestmark = pytest.mark.parametrize("database", ["sqlite"], indirect=True)


def added(world, name):
    return world.clinic.patients.add(world.who, PatientDetails(name)).id


def paired(world, vault, transport=None):
    client = ClinicClient(vault, transport)
    client.pair(world.server.address, world.code())
    vault.results.save(walk())
    client.sync()
    return client


def as_first_released(vault):
    """It kept the patient's id, and no name once it was unpaired."""
    owner = vault.settings.load(FORMER_CARE)
    vault.settings.save(FORMER_CARE, FormerCare(owner.patient_id, owner.record_ids))


def refusal(client, world, code):
    with raises_key(SyncError, "other_patient") as caught:
        client.pair(world.server.address, code)
    return say(caught.value.message)


@pytest.mark.parametrize("transport", [httpx.HTTPTransport, FirstRelease])
@pytest.mark.parametrize("state", ["paired", "unpaired", "restored"])
@pytest.mark.parametrize("old_vault", [False, True])
def test_another_patients_code_pairs_nothing_and_stays_theirs(world, new_vault, tmp_path, transport, state, old_vault):
    client, other = paired(world, new_vault(), transport()), added(world, "Somebody Else")
    client.vault.settings.save(PROFILE, Profile("Patient"))
    if old_vault:
        as_first_released(client.vault)
    if state == "unpaired":
        client.unpair()
    elif state == "restored":
        write_backup(client.vault, backup := io.BytesIO())
        vault = restore_backup(backup, client.vault.recovery_code, tmp_path / "new", device_key=b"k" * 32)
        client = ClinicClient(vault, transport())
    before, code = client.status(), world.code(other)

    sentence = refusal(client, world, code)
    assert "Somebody Else" in sentence and "Patient" in sentence
    assert (client.status(), world.clinic.devices.of_patient(world.who, other)) == (before, [])
    assert ClinicClient(new_vault()).pair(world.server.address, code).patient_name == "Somebody Else"
    assert client.pair(world.server.address, world.code()).patient_name == "Patient One"
    client.vault.close()


def test_a_namesake_is_another_patient_and_a_new_name_is_not(world, new_vault):
    client, namesake = paired(world, new_vault()), added(world, "Patient One")
    refusal(client, world, world.code(namesake))
    assert world.clinic.devices.of_patient(world.who, namesake) == []
    world.clinic.patients.update(world.who, world.patient, name="Newly Married")
    assert client.pair(world.server.address, world.code()).patient_name == "Newly Married"


def test_a_clinic_that_cannot_tell_namesakes_apart_costs_one_code_and_no_record(world, new_vault):
    client, namesake = paired(world, new_vault(), FirstRelease()), added(world, "Patient One")
    assert "used up" in refusal(client, world, world.code(namesake))
    client.sync()
    assert world.clinic.reading.export(OPERATOR, namesake) == []
    code = world.code(namesake)
    assert "used up" not in refusal(client, world, code)
    assert [device.revoked for device in world.clinic.devices.of_patient(world.who, namesake)] == [True]
    client.pair(world.server.address, code, same_person=True)


def test_a_vault_that_no_longer_knows_its_patient_asks(world, new_vault):
    client = paired(world, new_vault())
    client.unpair()
    client.vault.settings.save(Setting(FORMER_CARE.name, dict), {"record_ids": 7})
    refusal(client, world, world.code(added(world, "Somebody Else")))


def test_after_an_erasure_the_results_come_along_and_the_old_plan_and_appointments_end(world, new_vault):
    care, client = world.clinic.care, paired(world, new_vault())
    care.send_plan(world.who, world.patient, Prescription(switched_off=("walk",)))
    care.save_appointment(world.who, world.patient, Appointment("visit", START))
    care.send_message(world.who, world.patient, "Before")
    client.sync()
    world.clinic.patients.erase(world.admin, world.patient)
    world.patient = added(world, "Patient One")
    refusal(client, world, code := world.code())
    client.pair(world.server.address, code, same_person=True)
    client.sync()
    news = news_of(client.vault)
    assert (len(world.patient_file().results), news.plans, news.appointments, news.unread) == (1, [], [], [])


def test_going_back_to_a_clinic_brings_its_plan_back(world, new_vault):
    client, elsewhere = paired(world, new_vault()), added(world, "Patient One")
    plans = {each: world.clinic.care.send_plan(world.who, each, Prescription()) for each in (world.patient, elsewhere)}
    client.sync()
    for record in (elsewhere, world.patient):
        client.pair(world.server.address, world.code(record), same_person=True)
        client.sync()
        assert news_of(client.vault).plans == [plans[record]]


def test_the_command_exits_1_and_says_what_to_do(world, command, monkeypatch):
    def pair(patient, *flags):
        return command("pair", world.server.address, world.code(patient), *flags)

    monkeypatch.setenv("STEPREACH_PASSPHRASE", "seven green kettles")
    other = added(world, "Somebody Else")
    assert pair(world.patient).status == 0
    refused = pair(other)
    assert (refused.status, "--same-person" in refused.err, "start afresh" in refused.err) == (1, True, True)
    assert pair(other, "--same-person").status == 0


def test_the_clinic_disconnects_an_old_app_that_brings_another_patients_records(world):
    def push(device, *records):
        headers = {"Authorization": f"Bearer {device.token}"}
        return world.post(json={"records": [vars(record) for record in records]}, headers=headers)

    phone, other = new_id(), added(world, "Somebody Else")
    sent, unsent, after_restoring = (record_of(walk(), author=author) for author in (phone, phone, new_id()))
    assert push(world.device, sent).is_success
    for carried in ([sent], [after_restoring, unsent]):
        device = world.pair(other)
        assert "another patient" in push(device, *carried).json()["sentence"]
        assert push(device, after_restoring).status_code == 401
    assert world.clinic.reading.export(OPERATOR, other) == []
    assert push(world.pair(), replace(sent, revision=2), unsent).is_success


def test_the_clinic_takes_nothing_from_a_vault_that_says_it_is_anothers(world, new_vault):
    client, other = paired(world, new_vault()), added(world, "Somebody Else")
    client.vault.settings.update(PAIRING, token=world.pair(other).token)
    client.vault.results.save(walk())
    with pytest.raises(SyncError):
        client.sync()
    assert world.clinic.reading.export(OPERATOR, other) == []


def test_updating_an_app_that_took_anothers_code_lets_nothing_through(world, new_vault):
    client, other = paired(world, new_vault()), added(world, "Somebody Else")
    client.vault.settings.save(FORMER_CARE, FormerCare(other))  # as the first release left it
    client.pair(world.server.address, world.code(other))
    with pytest.raises(SyncError):
        client.sync()
    assert world.clinic.reading.export(OPERATOR, other) == []


def test_the_same_person_whom_the_clinic_took_for_another_is_asked_and_gets_in(world, new_vault):
    client = paired(world, new_vault())
    world.patient = added(world, "Patient One")
    client.vault.settings.save(FORMER_CARE, FormerCare(world.patient))  # as the first release left it
    client.pair(world.server.address, world.code())
    with raises_key(SyncError, "anothers_vault"):
        client.sync()
    assert client.status().revoked
    code = world.code()
    assert "someone with another record" in refusal(client, world, code)
    client.pair(world.server.address, code, same_person=True)
    client.sync()
    client.pair(world.server.address, world.code())
    client.sync()
    assert len(world.patient_file().results) == 1


def test_an_update_keeps_the_plan_of_a_patient_who_had_come_back_under_the_first_release(world, new_vault):
    care, client = world.clinic.care, paired(world, new_vault())
    plan = care.send_plan(world.who, world.patient, Prescription(switched_off=("walk",)))
    client.sync()
    client.vault.settings.save(FORMER_CARE, FormerCare(world.patient, (plan.id,)))
    client.vault.settings.update(PAIRING, patient_id="")
    client.sync()
    assert news_of(client.vault).plans == [plan]
    assert client.sync() == SyncCounts()
