"""A failing disk: every result is then listed or reported, and a backup brings back what it holds."""

import io
import shutil
import sqlite3
from contextlib import closing

import pytest

from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import restore_backup, write_backup
from stepreach.storage.vault.mending import mender, rebuild
from stepreach.storage.vault.sqlite import database
from tests.storage.examples import DEVICE_KEY, flip_a_bit, recording, refusal, run_sql, walk
from tests.storage.vault.harm import (
    PAGE_BYTES,
    RESULTS,
    flip,
    make_used_vault,
    page_of_row,
    root_page,
    zero_page,
)


@pytest.fixture
def code(data_folder, tmp_path):
    return make_used_vault(data_folder, tmp_path / "good.stepreach")


def opened(folder):
    return Vault.open(folder, device_key=DEVICE_KEY)


def listed(vault):
    return {brief.id for brief in vault.results.briefs()}


def assert_nothing_is_lost(folder):
    with opened(folder) as vault:
        assert (listed(vault), vault.damaged) == (RESULTS, frozenset())
        assert vault.results.get("walk-003") == walk("walk-003", day=3)
        assert len(vault.attachments.recording("walk-003")) == 300
        assert vault.settings.load(PROFILE).name == "Ann"
        vault.results.save(walk("later"))
    assert run_sql(folder, "PRAGMA integrity_check") == [("ok",)]


def test_a_flipped_bit_in_an_index_hides_no_result(code, data_folder):
    flip(data_folder, (root_page(data_folder, "records_by_type") - 1) * PAGE_BYTES + 4, 5)  # in its count of entries
    assert_nothing_is_lost(data_folder)
    assert list(data_folder.glob("*aside*")) == []


@pytest.mark.parametrize("tree", ["records", "series", "sqlite_autoindex_keys_1", "sqlite_autoindex_attachments_1"])
def test_the_rows_under_a_zeroed_root_are_all_found(code, data_folder, tree):
    zero_page(data_folder, root_page(data_folder, tree))
    assert_nothing_is_lost(data_folder)


@pytest.mark.parametrize("offset", [18, 60, 68])  # the write version, the format's, and the application's id
def test_a_flipped_bit_in_the_header_is_put_right(code, data_folder, offset):
    flip(data_folder, offset, 4)
    assert_nothing_is_lost(data_folder)


def test_a_flipped_flag_deletes_no_result_and_a_deleted_one_stays_deleted(code, data_folder):
    with opened(data_folder) as vault:
        vault.results.save(walk("deleted"))
        vault.records.set_deleted("deleted")
    run_sql(data_folder, "UPDATE records SET deleted = 1 WHERE id = 'walk-007'")
    assert_nothing_is_lost(data_folder)


def test_a_lost_page_names_its_results_at_every_later_opening_and_the_damaged_file_is_kept(code, data_folder):
    zero_page(data_folder, page_of_row(data_folder, "walk-020"))
    damaged = (data_folder / "vault.sqlite3").read_bytes()
    for _ in range(2):
        with opened(data_folder) as vault:
            assert RESULTS - listed(vault) == vault.damaged >= {"walk-020"}
            assert len(vault.damaged) < 12
            assert not vault.damaged & {record.id for record in vault.records.waiting()}
    assert [file.read_bytes() for file in data_folder.glob("*aside*")] == [damaged]


def test_damage_that_a_large_vault_meets_later_is_mended_then(code, data_folder, monkeypatch):
    monkeypatch.setattr(mender, "_QUICKLY_CHECKED_BYTES", 0)
    zero_page(data_folder, root_page(data_folder, "series"))
    with opened(data_folder) as vault:
        assert listed(vault) == RESULTS
        assert "try again" in refusal(lambda: vault.results.save(walk("later"), recording()))
        vault.results.save(walk("later"), recording())
        assert vault.results.get("walk-020") == walk("walk-020", day=20)


def test_a_vault_that_has_no_room_to_be_rebuilt_is_left_and_warns(code, data_folder, monkeypatch):
    def fill_the_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(rebuild, "salvage", fill_the_disk)
    flip(data_folder, (root_page(data_folder, "records_by_type") - 1) * PAGE_BYTES + 4, 5)
    before = (data_folder / "vault.sqlite3").read_bytes()
    with opened(data_folder) as vault:
        assert vault.damaged
    assert (data_folder / "vault.sqlite3").read_bytes() == before


def test_a_backup_opens_even_if_the_vaults_own_recovery_key_is_damaged(code, data_folder, tmp_path):
    flip_a_bit(data_folder, "keys", "method = 'recovery_code'")
    with opened(data_folder) as vault:
        write_backup(vault, backup := io.BytesIO())
    restore_backup(backup, code, tmp_path / "new", device_key=DEVICE_KEY).close()
    assert_nothing_is_lost(tmp_path / "new")


def test_a_restore_over_a_vault_that_lost_its_keys_keeps_the_results_since_the_backup(code, data_folder, tmp_path):
    zero_page(data_folder, root_page(data_folder, "keys"))
    with (tmp_path / "good.stepreach").open("rb") as backup:
        restore_backup(backup, code, data_folder, device_key=DEVICE_KEY, set_aside=True).close()
    assert_nothing_is_lost(data_folder)


def test_a_restore_over_anothers_vault_takes_nothing_from_it(code, data_folder, tmp_path):
    shutil.rmtree(data_folder)
    with Vault.create(data_folder, device_key=DEVICE_KEY) as other:
        other.results.save(walk("Bob's"))
    with (tmp_path / "good.stepreach").open("rb") as backup:
        restored = restore_backup(backup, code, data_folder, device_key=DEVICE_KEY, set_aside=True)
    with restored:
        assert (len(listed(restored)), restored.damaged) == (50, frozenset())


def test_unlocking_never_waits_for_a_writer_even_with_a_deletion_to_see_to(vault, data_folder, monkeypatch):
    for name in "ab":
        vault.results.save(walk(name))
    vault.records.set_deleted("b")
    waits = []
    writing = database.Database.writing

    def noting_the_wait(self):
        with self.reading() as connection:
            waits.append(connection.exec_driver_sql("PRAGMA busy_timeout").scalar_one())
        assert waits[-1] == 0
        return writing(self)

    monkeypatch.setattr(database.Database, "writing", noting_the_wait)
    with closing(sqlite3.connect(data_folder / "vault.sqlite3", isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        with opened(data_folder) as beside, beside.database.reading() as connection:
            assert (listed(beside), waits) == ({"a"}, [0])
            assert connection.exec_driver_sql("PRAGMA busy_timeout").scalar_one() == 20_000
