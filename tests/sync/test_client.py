import gzip
import io
import json
import queue
from dataclasses import replace

import httpx
import numpy as np
import pytest
from PIL import Image

from stepreach.engine.care.conversation import Appointment, ChatMessage, compose
from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.care.plans import Plan, Prescription
from stepreach.engine.entered import entered_result
from stepreach.engine.exercise.simulate.exerciser import taught_exercise
from stepreach.engine.result import Origin
from stepreach.engine.samples import Samples
from stepreach.storage.wording import say
from stepreach.sync.client import sharing
from stepreach.sync.client.background import Pace, Syncer
from stepreach.sync.client.connection import RevokedError, SyncError
from stepreach.sync.client.sharing import Shareable, is_shared, share, unshare
from stepreach.sync.client.syncing import ClinicClient, SyncStatus
from stepreach.sync.clinic.people import PatientDetails
from tests.refusals import raises_key
from tests.sync.world import START, record_of, walk

pytestmark = pytest.mark.parametrize("database", ["sqlite"], indirect=True)


class Between(httpx.BaseTransport):
    """Stands where a proxy would, and lets `meddle` answer in the clinic's place."""

    real = httpx.HTTPTransport()
    meddle = staticmethod(lambda request: None)

    def handle_request(self, request):
        return self.meddle(request) or self.real.handle_request(request)


@pytest.fixture
def between():
    return Between()


@pytest.fixture
def client(world, new_vault, between):
    paired = ClinicClient(new_vault(), between)
    paired.pair(world.server.address, world.code())
    return paired


def test_nothing_goes_before_consent_and_earlier_results_go_after_it(world, new_vault):
    client, code, earlier = ClinicClient(new_vault()), world.code(), walk()
    client.vault.results.save(earlier)
    client.vault.results.save(walk(origin=Origin.SIMULATED))
    world.clinic.staff.rename_clinic(world.admin, "Hill Street")
    preview = client.preview(world.server.address, code)
    assert (preview.clinic.name, preview.patient_name) == ("Hill Street", "Patient One")
    assert client.status() == SyncStatus()
    with raises_key(SyncError, "not_paired"):
        client.sync()

    client.pair(world.server.address, code)
    assert (client.status().waiting, client.status().last_synced) == (2, None)
    assert client.sync().sent == 1
    status = client.status()
    assert (status.waiting, status.refused, status.last_synced is None) == (0, 0, False)
    assert world.clinic.reading.export(world.who, world.patient) == [earlier]


def test_a_result_without_samples_reaches_the_clinic_and_its_caseload(world, client):
    reported = entered_result("walk", {"symmetry": 0.8}, START, "patient")
    client.vault.results.save(reported)
    assert client.sync().sent == 1
    assert world.clinic.reading.export(world.who, world.patient) == [reported]
    assert [each.conditions.entered_by for each in world.patient_file().standing.latest] == ["patient"]


def test_what_a_clinician_writes_reaches_the_device(world, client):
    care, records, appointment = world.clinic.care, client.vault.records, Appointment("visit", START)
    taught = replace(taught_exercise("Lift"), simulated=False)
    records.put("exercise", taught.id, record_of(taught, newer_field=1).body)
    client.sync()
    (seen,) = world.patient_file().exercises
    edited = replace(seen, limits=replace(seen.limits, longest_s=20.0))
    care.save_exercise(world.who, world.patient, edited)
    plan = care.send_plan(world.who, world.patient, Prescription(leg_advice=False))
    message = care.send_message(world.who, world.patient, "Well done")
    care.save_appointment(world.who, world.patient, appointment)
    care.save_appointment(world.who, world.patient, replace(appointment, cancelled=True))
    assert client.sync().fetched == 4
    assert (records.get(plan.id, Plan), records.get(message.id, ChatMessage)) == (plan, message)
    assert records.get("visit", Appointment).cancelled
    assert (records.get(taught.id, Exercise), records.record(taught.id).body["newer_field"]) == (edited, 1)


def test_a_result_deleted_before_it_was_sent_is_never_seen(world, client, between):
    result, sent = walk(note="regretted"), []
    between.meddle = lambda request: sent.append(request.content)
    client.vault.results.save(result)
    client.vault.results.delete(result.id)
    client.sync()
    assert result.id.encode() in b"".join(sent) and b"regretted" not in b"".join(sent)
    assert world.patient_file().results == world.patient_file().withdrawn == []


def test_records_that_cannot_go_block_no_other_and_are_tried_again_on_request(world, client, between):
    records = client.vault.records
    records.put("new", "deep", {"a": json.loads("[" * 210 + "]" * 210)})
    records.put("new", "nan", {"a": float("nan")})
    records.put("new", "huge", {"a": "x" * 1_000_000})
    records.put("fall", "shapeless", {"a": 1})
    for result in (walk(), walk(note="x" * 9000), walk(), walk()):
        client.vault.results.save(result)
    between.meddle = lambda request: httpx.Response(413, text="<html>") if len(request.content) > 5000 else None
    client.sync()
    assert (len(world.patient_file().results), client.status().waiting, client.status().refused) == (3, 0, 5)
    del between.meddle
    client.sync(retry_refused=True)
    assert (len(world.patient_file().results), client.status().refused) == (4, 4)


def test_whatever_answers_in_the_clinics_place_loses_nothing(world, client, between):
    client.vault.results.save(walk())
    endless = {"cursor": "1", "clinic": {"id": "", "name": ""}, "more": True}
    answers = [
        ("isn't a stepreach clinic", httpx.Response(200, text="<html>Hotel sign-in")),
        ("isn't a stepreach clinic", httpx.Response(200, json={})),
        ("isn't a stepreach clinic", httpx.Response(200, text="[" * 100_000)),
        ("isn't a stepreach clinic", httpx.Response(200, content=iter(lambda: b" " * 100_000, None))),
        ("isn't a stepreach clinic", httpx.Response(307, headers={"Location": world.server.address})),
        ("isn't a stepreach clinic", httpx.Response(401, text="Proxy password")),
        ("out of reach", httpx.Response(502, text="Bad gateway")),
        ("says: Update the app.", httpx.Response(400, json={"key": "service.new", "sentence": "Update the app."})),
        ("keeps asking", httpx.Response(200, json=endless)),
    ]
    for sentence, answer in answers:
        between.meddle = lambda request, answer=answer: answer
        with pytest.raises(SyncError):
            client.sync()
        status = client.status()
        assert (sentence in say(status.problem), status.waiting, status.revoked) == (True, 1, False), sentence
    del between.meddle
    client.sync()
    assert (len(world.patient_file().results), client.status().problem) == (1, None)


def test_pages_that_bring_nothing_new_come_to_an_end(client, between):
    page = {"clinic": {"id": "", "name": ""}, "more": True, "records": [vars(record_of(walk()))]}
    pages = (httpx.Response(200, json=page | {"cursor": str(number)}) for number in range(200))
    between.meddle = lambda request: next(pages)
    with raises_key(SyncError, "going_round"):
        client.sync()


def test_an_upload_too_slow_for_the_clinic_goes_in_smaller_parts_and_is_never_given_up(world, client, between):
    def within(most_bytes):
        too_slow = {"key": "service.request.unfinished", "sentence": ""}
        return lambda request: httpx.Response(400, json=too_slow) if len(request.content) > most_bytes else None

    for _ in range(4):
        client.vault.results.save(walk(note="x" * 2000))
    between.meddle = within(1000)
    with pytest.raises(SyncError):
        client.sync()
    assert (client.status().waiting, client.status().refused) == (4, 0)
    between.meddle = within(4000)
    assert client.sync().sent == 4


def test_the_clinic_learns_what_has_arrived_and_not_what_it_merely_sent(world, client, between):
    def fetched():
        return world.sql("select max(fetched) from devices")[0][0]

    def losing_the_reply(request):
        between.real.handle_request(request).read()
        raise httpx.ReadError("lost")

    world.clinic.care.send_message(world.who, world.patient, "Stop the walking")
    between.meddle = losing_the_reply
    with pytest.raises(SyncError):
        client.sync()
    assert fetched() == 0
    del between.meddle
    client.sync()
    assert fetched() == 1


def test_revoking_and_unpairing_stop_the_flow_and_withdraw_nothing(world, client, between):
    client.vault.results.save(walk())
    client.sync()
    world.clinic.patients.set_discharged(world.who, world.patient, True)
    with pytest.raises(RevokedError):
        client.sync()
    assert client.status().revoked

    world.clinic.patients.set_discharged(world.who, world.patient, False)
    client.pair(world.server.address, world.code())
    assert (client.sync().sent, client.status().revoked) == (0, False)
    assert client.unpair()
    assert all(device.revoked for device in world.clinic.devices.of_patient(world.who, world.patient))
    client.pair(world.server.address, world.code())
    between.meddle = lambda request: httpx.Response(502)
    assert (client.unpair(), client.status()) == (False, SyncStatus())
    assert len(world.patient_file().results) == 1


def test_unpairing_during_a_sync_holds(world, client, between):
    def unpair_meanwhile(request):
        between.meddle = lambda request: httpx.Response(502)
        client.unpair()

    between.meddle = unpair_meanwhile
    with raises_key(SyncError, "not_paired"):
        client.sync()
    assert client.status().pairing is None


def test_a_new_clinic_gets_the_results_and_not_the_conversation_with_the_old_one(world, client):
    message = compose([], "For you alone", START)
    client.vault.records.put("message", message.id, message)
    client.vault.results.save(walk())
    world.clinic.care.send_plan(world.who, world.patient, Prescription())
    client.sync()
    world.patient = world.clinic.patients.add(world.who, PatientDetails("Elsewhere")).id
    client.pair(world.server.address, world.code(), same_person=True)
    client.sync()
    patient_file = world.patient_file()
    assert (len(patient_file.results), patient_file.messages, patient_file.plans, client.status().refused) == (
        1,
        [],
        [],
        0,
    )


def test_a_recording_and_photos_go_only_when_shared_and_only_to_the_clinic(world, client, monkeypatch):
    monkeypatch.setattr(sharing, "_PIECE_BYTES", 1000)
    vault, result, picture = client.vault, walk(), io.BytesIO()
    vault.results.save(result, Samples(np.arange(300) / 100, np.random.default_rng(0).normal(size=(300, 3))))
    Image.new("RGB", (40, 40), "teal").save(picture, "PNG")
    vault.attachments.save_photo(result.id, "reach 1", picture.getvalue())

    def at_clinic():
        client.sync()
        return {
            file.name: file.content for file in world.clinic.reading.shared_files(world.who, world.patient, result.id)
        }

    assert at_clinic() == {}
    share(vault, result.id, Shareable.RECORDING)
    rows = gzip.decompress(at_clinic()["main.csv.gz"]).decode().splitlines()
    assert (rows[0].startswith("time_s,acc_x"), len(rows), world.patient_file().shared) == (True, 301, {result.id})
    assert [record.type for record in world.push().records] == ["summary"]
    share(vault, result.id, Shareable.PHOTOS)
    unshare(vault, result.id, Shareable.RECORDING)
    assert at_clinic() == {"reach_1.jpg": vault.attachments.photo(result.id, "reach 1")}
    vault.results.delete(result.id)
    assert (at_clinic(), world.patient_file().shared, is_shared(vault, result.id, Shareable.PHOTOS)) == (
        {},
        set(),
        False,
    )


def test_the_syncer_sends_at_its_start_after_a_result_and_once_the_clinic_is_back(world, client, between):
    attempts, sync = queue.Queue(), client.sync

    def watched(**options):
        try:
            return sync(**options)
        finally:
            attempts.put(client.status())

    client.sync = watched
    syncer = Syncer(client, Pace(poll_s=3600, first_retry_s=0.01, longest_retry_s=0.02))
    client.vault.results.save(walk())
    syncer.start()
    try:
        assert attempts.get(timeout=30).waiting == 0
        between.meddle = lambda request: httpx.Response(503)
        client.vault.results.save(walk())
        assert [attempts.get(timeout=30).waiting for _ in range(3)] == [1, 1, 1]
        del between.meddle
        while attempts.get(timeout=30).problem:
            pass
    finally:
        syncer.stop(wait_s=30)
    assert len(world.patient_file().results) == 2
    waits = [Pace().retry_s(failures) for failures in (1, 5, 10_000)]
    assert 1 <= waits[0] <= 2 and 16 <= waits[1] <= 32 and 150 <= waits[2] <= 300
