"""Two devices and a clinic come to agree, whatever the network, restarts and a restore do in between."""

import random
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import httpx
from sqlalchemy import make_url

from stepreach.engine.care.plans import Prescription
from stepreach.storage.vault import Vault
from stepreach.sync.client.connection import SyncError
from stepreach.sync.client.syncing import ClinicClient
from stepreach.sync.clinic.callers import OPERATOR
from tests.sync import postgresql
from tests.sync.world import START, walk

ROUNDS, RESULTS_A_ROUND = 20, 50
BACKUP_ROUND, RESTORE_ROUND = 6, 13


class BadNetwork(httpx.BaseTransport):
    def __init__(self, rng):
        self.rng, self.calm, self.faults = rng, True, Counter()
        self._real, self._earlier = httpx.HTTPTransport(), []

    def handle_request(self, request):
        faults = ["lost request", "lost reply", "repeat", "late copy"]
        fault = None if self.calm else self.rng.choice([*faults, *[None] * 5])
        self.faults[fault] += 1
        if fault == "lost request":
            self._earlier.append(request)
            raise httpx.ConnectError(fault)
        reply = self._send(request)
        if fault == "lost reply":
            raise httpx.ReadError(fault)
        if fault == "late copy" and self._earlier:
            self._send(self.rng.choice(self._earlier))
        if not self.calm:
            self._earlier.append(request)
        return self._send(request) if fault == "repeat" else reply

    def _send(self, request):
        reply = self._real.handle_request(request)
        reply.read()
        assert reply.status_code == 200, reply.text
        return reply


def back_up(world, file):
    if make_url(world.database).host:
        postgresql.dump(world.database, file, "--format=custom")
    else:
        world.clinic.staff.back_up(OPERATOR, file)


def restore(world, file):
    world.clinic.close()
    if make_url(world.database).host:
        postgresql.restore(world.database, file)
    else:
        file.replace(Path(make_url(world.database).database))
    world.open()


class Patient:
    """Works on either device, and keeps apart a record of the write that should win for each result."""

    def __init__(self, rng):
        self.rng, self.winning = rng, {}

    def train(self, vault):
        number = len(self.winning)
        result = walk(self.rng.random(), START - timedelta(hours=9 * number), id=f"result-{number}")
        self._wrote(vault.records.put("summary", result.id, result), result, "new")

    def meddle(self, vault):
        # Mostly with the same few, so that the devices clash.
        result_id = self.rng.choice(list(self.winning)[: self.rng.choice([15, None])])
        stored = vault.records.record(result_id)
        if stored and stored.deleted and stored.body:
            vault.results.undo_delete(result_id)
            self._wrote(vault.records.record(result_id), vault.results.get(result_id), "undo")
        elif stored and not stored.deleted and self.rng.random() < 0.4:
            vault.results.delete(result_id)
            self._wrote(vault.records.record(result_id), None, "deletion")
        elif stored and not stored.deleted:
            edited = replace(vault.results.get(result_id), note=f"note {self.rng.random()}")
            vault.results.save(edited)
            self._wrote(vault.records.record(result_id), edited, "edit")

    def _wrote(self, record, result, how):
        version = record.revision, record.author
        if record.id not in self.winning or version > self.winning[record.id][0]:
            self.winning[record.id] = version, result, how


def by_id(results):
    return sorted(results, key=lambda result: result.id)


def test_a_thousand_results_end_up_everywhere_exactly_once(world, new_vault, tmp_path, monkeypatch):
    rng, device_ids = random.Random(6), iter("ab")
    monkeypatch.setattr("stepreach.storage.vault.stores.records.new_id", lambda: next(device_ids))  # they break ties
    network, patient, backup = BadNetwork(rng), Patient(rng), tmp_path / "backup"
    devices = [ClinicClient(new_vault(), network) for _ in range(2)]
    for device in devices:
        device.pair(world.server.address, world.code())

    network.calm = False
    for round_number in range(ROUNDS):
        world.wait(minutes=1)
        for index, device in enumerate(devices):
            with device.vault.transaction():
                for _ in range(RESULTS_A_ROUND // 2):
                    patient.train(device.vault)
                for _ in range(8):
                    patient.meddle(device.vault)
            with suppress(SyncError):
                device.sync()
            if rng.random() < 0.3:
                device.vault.close()
                devices[index] = ClinicClient(Vault.open(device.vault.folder, device_key=b"k" * 32), network)
        if round_number == BACKUP_ROUND:
            back_up(world, backup)
        elif round_number == BACKUP_ROUND + 1:
            plan = world.clinic.care.send_plan(world.who, world.patient, Prescription(companion=True))
        elif round_number == RESTORE_ROUND:
            before = len(world.patient_file().results)
            restore(world, backup)
            assert len(world.patient_file().results) < before - 100 and world.patient_file().plans == []
        elif round_number % 5 == 0:
            world.clinic.close()
            world.open()

    network.calm = True
    for device in (*devices, *devices):
        device.sync()

    assert len(patient.winning) == 1000 and min(network.faults.values()) >= 3 and len(network.faults) == 5
    assert {how for *_, how in patient.winning.values()} == {"new", "edit", "deletion", "undo"}
    expected = by_id(result for _, result, _ in patient.winning.values() if result)
    assert by_id(world.clinic.reading.export(OPERATOR, world.patient)) == expected
    assert world.patient_file().plans == [plan]  # which only the devices still had
    for device in devices:
        results = device.vault.results
        assert by_id(results.briefs()) == [result.brief() for result in expected]
        assert (device.status().waiting, device.status().refused) == (0, 0)
        assert device.vault.records.get(plan.id, type(plan)) == plan
        device.vault.close()
