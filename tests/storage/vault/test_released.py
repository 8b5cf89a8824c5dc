"""What earlier releases wrote. Where one of these fails, change the code and never the fixture."""

import io
import shutil
from dataclasses import is_dataclass
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from stepreach.engine.care.conversation import Appointment, ChatMessage
from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.care.plans import Plan
from stepreach.engine.care.profile import Fall, Profile
from stepreach.engine.result import Result, Side
from stepreach.storage.export.archive import write_archive
from stepreach.storage.export.subject import subject_of
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import restore_backup
from stepreach.storage.vault.sqlite import migrations
from stepreach.storage.vault.sqlite.shapes import body_of
from stepreach.storage.wording import say
from tests.storage.examples import DEVICE_KEY, HOSTILE, MORNING

RELEASED = Path(__file__).with_name("released")
KINDS = {"walk", "community_walk", "workspace", "exercise", "arm_use"}
SHAPES = {
    "summary": Result,
    "exercise": Exercise,
    "plan": Plan,
    "message": ChatMessage,
    "appointment": Appointment,
    "fall": Fall,
}


@pytest.fixture(params=range(1, len(migrations.MIGRATIONS) + 1))
def folder(request, tmp_path):
    return shutil.copytree(RELEASED / str(request.param), tmp_path / "released")


def assert_keeps(understood, stored, place):
    """A later release may add fields, and must still understand each one that was stored."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert key in understood, f"{place}.{key} is no longer read"
            assert_keeps(understood[key], value, f"{place}.{key}")
    elif isinstance(stored, list):
        for ours, theirs in zip(understood, stored, strict=True):
            assert_keeps(ours, theirs, place)
    else:
        assert understood == stored, place


def assert_whole(vault):
    assert vault.settings.load(PROFILE) == Profile(HOSTILE, 1.7, Side.LEFT, "cane", brace=True)
    records = [record for record in vault.records.all() if not record.deleted]
    assert {record.type for record in records} == SHAPES.keys()
    for record in records:
        assert_keeps(body_of(vault.records.get(record.id, SHAPES[record.type])), record.body, record.id)

    assert {brief.id for brief in vault.results.briefs()} == KINDS
    for result in map(vault.results.get, KINDS):
        assert is_dataclass(result.details)
        assert (result.started_at, result.pain, result.note, result.simulated) == (MORNING, 2, HOSTILE, True)
        assert all(say(warning) != warning.key for warning in result.warnings)
    assert vault.results.get("walk").figures["symmetry"] == pytest.approx(0.56 / 0.68, abs=0.02)

    samples = vault.attachments.recording("walk")
    np.testing.assert_array_equal(samples.time_s, np.arange(100) / 100)
    assert samples.acc_m_s2.mean(axis=0) == pytest.approx([0, 0, 9.81], abs=0.3)
    assert (samples.gyr_rad_s.shape, samples.markers[0].number) == ((100, 3), 3)
    assert Image.open(io.BytesIO(vault.attachments.photo("community_walk", "first"))).size == (64, 48)
    assert [draft.id for draft in vault.drafts.abandoned()] == ["draft"]
    assert vault.records.record("deleted").deleted
    assert vault.damaged == frozenset()


def test_a_released_vault_opens_whole_in_every_way_and_can_be_exported(folder):
    Vault.open(folder, passphrase="a released vault").close()
    Vault.open(folder, recovery_code=(folder / "recovery-code.txt").read_text()).close()
    with Vault.open(folder, device_key=DEVICE_KEY) as vault:
        assert_whole(vault)
        write_archive(vault, subject_of(vault), MORNING, io.BytesIO())


def test_a_released_backup_restores_whole(folder, data_folder):
    code = (folder / "recovery-code.txt").read_text()
    with (
        (folder / "backup.stepreach").open("rb") as backup,
        restore_backup(backup, code, data_folder, device_key=DEVICE_KEY) as vault,
    ):
        assert_whole(vault)
