"""Three patients pass phones, codes and backups around at random, and no record reaches the wrong one."""

import io
import random
from collections import Counter
from contextlib import suppress

import httpx
import pytest

from stepreach.engine.care.conversation import compose
from stepreach.engine.care.profile import Fall
from stepreach.engine.result import new_id
from stepreach.storage.vault import Vault, VaultError
from stepreach.storage.vault.backup import merge_backup, restore_backup, write_backup
from stepreach.sync.client.connection import SyncError
from stepreach.sync.client.syncing import ClinicClient
from stepreach.sync.clinic.callers import OPERATOR
from stepreach.sync.clinic.people import PatientDetails
from tests.sync.world import START, FirstRelease, walk

KEY = b"k" * 32
NAMES = {"ann": "Ann Lee", "namesake": "Ann Lee", "bob": "Bob Ray"}


class Town:
    """Each record's text is the person whom it is about. A phone's `user` is whoever first paired it."""

    def __init__(self, world, folder, rng, transport):
        self.world, self.folder, self.rng, self.transport = world, folder, rng, transport
        self.files = {person: self._added(person) for person in NAMES}
        self.phones, self.users = [self._fresh() for _ in range(3)], [None] * 3
        self.backups, self.happened = [], Counter()

    def pair(self, slot):
        person, client = self.rng.choice(list(NAMES)), self.phones[slot]
        own, offer = (
            self.users[slot] in (None, person),
            (self.world.server.address, self.world.code(self.files[person])),
        )
        before = self._paired_devices(person)
        try:
            client.pair(*offer)
        except SyncError as error:
            self.happened["moved" if own else "refused"] += 1
            assert self._paired_devices(person) == before
            code = self.world.code(self.files[person]) if error.code_spent else offer[1]
            assert client.preview(offer[0], code).patient_name == NAMES[person]
            if not own:
                return
            client.pair(offer[0], code, same_person=True)
        self.users[slot] = self.users[slot] or person
        self.train(slot)

    def train(self, slot):
        if person := self.users[slot]:
            vault, message = self.phones[slot].vault, compose([], person, START)
            vault.results.save(walk(note=person))
            vault.records.put("fall", new_id(), Fall(START, nearly=False, note=person))
            vault.records.put("message", message.id, message)
            self.world.clinic.care.send_message(OPERATOR, self.files[person], person)

    def unpair(self, slot):
        self.phones[slot].unpair()

    def erase_phone(self, slot):
        self._replace(slot, self._fresh(), None)

    def erase_file(self, _):
        person = self.rng.choice(list(NAMES))
        self.world.clinic.patients.erase(OPERATOR, self.files[person])
        self.files[person] = self._added(person)

    def back_up(self, slot):
        write_backup(vault := self.phones[slot].vault, backup := io.BytesIO())
        self.backups.append((backup, vault.recovery_code, self.users[slot]))

    def restore(self, slot):
        backup, code, person = self.rng.choice(self.backups)
        vault = restore_backup(backup, code, self.folder / new_id(), device_key=KEY)
        self._replace(slot, ClinicClient(vault, self.transport), person)

    def merge(self, slot):
        backup, code, person = self.rng.choice(self.backups)
        try:
            merge_backup(backup, code, self.phones[slot].vault)
        except VaultError:
            self.happened["merge refused"] += 1
        else:
            self.happened["merged"] += 1
            self.users[slot] = self.users[slot] or person

    def sync_and_check(self, slot):
        with suppress(SyncError):
            self.happened["sent"] += self.phones[slot].sync().sent
        bodies = [record.body for record in self.phones[slot].vault.records.all()]
        assert {body.get("note") or body["text"] for body in bodies} <= {self.users[slot]}
        for person, file in self.files.items():
            patient_file = self.world.clinic.reading.patient_file(OPERATOR, file)
            notes = {each.note for each in (*patient_file.results, *patient_file.falls)}
            assert notes | {each.text for each in patient_file.messages} <= {person}

    def _added(self, person):
        return self.world.clinic.patients.add(self.world.who, PatientDetails(NAMES[person])).id

    def _fresh(self):
        return ClinicClient(Vault.create(self.folder / new_id(), device_key=KEY), self.transport)

    def _replace(self, slot, client, person):
        self.phones[slot].vault.close()
        self.phones[slot], self.users[slot] = client, person

    def _paired_devices(self, person):
        return [
            each.id for each in self.world.clinic.devices.of_patient(OPERATOR, self.files[person]) if not each.revoked
        ]


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("seed", "steps", "transport"),
    [
        (5, 30, httpx.HTTPTransport),
        pytest.param(1, 150, httpx.HTTPTransport, marks=pytest.mark.long),
        pytest.param(2, 150, FirstRelease, marks=pytest.mark.long),
    ],
)
def test_no_record_ever_reaches_the_wrong_patient(world, tmp_path, seed, steps, transport):
    town = Town(world, tmp_path, rng := random.Random(seed), transport())
    weights = {
        "pair": 8,
        "train": 2,
        "unpair": 2,
        "erase_phone": 1,
        "erase_file": 1,
        "back_up": 3,
        "restore": 2,
        "merge": 3,
    }
    town.back_up(0)
    for step in rng.choices(list(weights), list(weights.values()), k=steps):
        getattr(town, step)(slot := rng.randrange(3))
        town.sync_and_check(slot)
    for phone in town.phones:
        phone.vault.close()
    assert all(town.happened[what] for what in ("refused", "merged", "merge refused", "sent"))
    assert town.happened["moved"] >= steps // 75
