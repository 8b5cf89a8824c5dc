"""Checking and rebuilding lose nothing: to a kill, a full disk, or another process."""

import os
import sqlite3
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

from stepreach.storage.vault import Vault
from stepreach.storage.vault.mending import rebuild
from stepreach.storage.vault.mending.stubs import UNKNOWN_LOSS, note_lost
from tests.storage.examples import refusal, run_sql, walk
from tests.storage.vault.harm import RESULTS, flip, make_used_vault, page_of_row, root_page, zero_page
from tests.storage.vault.test_damage import assert_nothing_is_lost, listed, opened

WRITE = "import sqlite3, sys; sqlite3.connect(sys.argv[1], timeout=0).execute('BEGIN IMMEDIATE')"


@pytest.fixture(autouse=True)
def code(data_folder, tmp_path):
    return make_used_vault(data_folder, tmp_path / "good.stepreach")


@pytest.fixture
def full_disk(monkeypatch):
    def fail(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(rebuild, "salvage", fail)
        yield patch


def unlock_and_die(folder, at_step, links):
    """In a child, which dies before that change of a file's name. False if it got to the end."""
    if not (child := os.fork()):
        steps = iter(range(at_step))

        def dying(change):
            return lambda *paths: os._exit(9) if next(steps, None) is None else change(*paths)

        def refuse(*_):
            raise PermissionError

        try:
            Path.rename, Path.replace = dying(Path.rename), dying(Path.replace)
            Path.hardlink_to = dying(Path.hardlink_to) if links else refuse
            opened(folder)
        finally:
            os._exit(0)
    return bool(os.waitpid(child, 0)[1])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It kills a forked child.")
@pytest.mark.parametrize("links", [True, False], ids=["with hard links", "as on Android"])
def test_a_kill_at_any_step_of_a_rebuild_leaves_a_vault(data_folder, links):
    zero_page(data_folder, page_of_row(data_folder, "walk-020"))
    damaged, step, died = (data_folder / "vault.sqlite3").read_bytes(), 0, True
    while died:
        Vault.erase(data_folder)
        (data_folder / "vault.sqlite3").write_bytes(damaged)
        died, step = unlock_and_die(data_folder, step, links), step + 1
        with opened(data_folder) as vault:
            assert RESULTS - listed(vault) == vault.damaged >= {"walk-020"}
        assert damaged in [file.read_bytes() for file in data_folder.glob("*aside*")]
    assert step > 2


def test_unlocking_in_a_second_tab_leaves_the_first_its_write_lock(data_folder):
    with opened(data_folder) as vault, vault.transaction():
        opened(data_folder).close()
        other = subprocess.run([sys.executable, "-c", WRITE, vault.database.file], capture_output=True, check=False)
    assert b"locked" in other.stderr


def test_an_app_that_was_open_during_anothers_rebuild_still_saves(data_folder):
    with opened(data_folder) as app:
        assert listed(app) == RESULTS
        zero_page(data_folder, root_page(data_folder, "records_by_type"))
        opened(data_folder).close()
        app.results.save(walk("under way"))
        assert listed(app) == RESULTS | {"under way"}
    with opened(data_folder) as later:
        assert "under way" in later.results


def test_a_save_that_waits_for_anothers_rebuild_goes_into_the_new_file(data_folder, monkeypatch):
    salvage, waiting, saves = rebuild.salvage, threading.Event(), []

    def beside_a_save(*arguments):
        saves.append(thread.submit(app.results.save, walk("under way")))
        assert waiting.wait(20)
        return salvage(*arguments)

    with opened(data_folder) as app, ThreadPoolExecutor() as thread:
        with app.database.reading() as connection:
            connection.connection.driver_connection.set_trace_callback(lambda sql: "IMMEDIATE" in sql and waiting.set())
        zero_page(data_folder, root_page(data_folder, "records_by_type"))
        monkeypatch.setattr(rebuild, "salvage", beside_a_save)
        opened(data_folder).close()
        saves[0].result()
    with opened(data_folder) as later:
        assert listed(later) == RESULTS | {"under way"}


def test_what_another_program_left_in_a_write_ahead_log_is_kept(data_folder):
    index = root_page(data_folder, "sqlite_autoindex_drafts_1")
    with closing(sqlite3.connect(data_folder / "vault.sqlite3")) as viewer:
        viewer.execute("PRAGMA journal_mode = WAL")
        viewer.execute("SELECT * FROM keys").fetchall()
        with opened(data_folder) as vault:
            vault.results.save(walk("in the log"))
        zero_page(data_folder, index)
        with opened(data_folder) as vault:
            assert (listed(vault), vault.damaged) == (RESULTS | {"in the log"}, frozenset())
    assert run_sql(data_folder, "PRAGMA integrity_check") == [("ok",)]


def test_a_vault_that_only_lacks_room_to_be_rebuilt_is_not_given_up(data_folder, full_disk):
    zero_page(data_folder, 1)
    sentence = refusal(lambda: opened(data_folder))
    assert ("Free some space" in sentence, "erase" in sentence) == (True, False)
    full_disk.undo()
    with opened(data_folder) as vault:
        assert listed(vault) == RESULTS


def test_a_flipped_flag_is_not_taken_for_a_deletion_while_there_is_no_room(data_folder, full_disk):
    run_sql(data_folder, "UPDATE records SET deleted = 1 WHERE id = 'walk-007'")
    opened(data_folder).close()
    full_disk.undo()
    assert_nothing_is_lost(data_folder)


@pytest.mark.parametrize("table", ["settings", "attachments"])
def test_a_table_lost_with_its_index_is_reported_also_after_an_earlier_loss_was_accepted(data_folder, table):
    with opened(data_folder) as vault:
        note_lost(vault.database, [UNKNOWN_LOSS])
        assert listed(vault) == RESULTS
        vault.accept_damage()
    run_sql(data_folder, "DELETE FROM records WHERE id = ?", UNKNOWN_LOSS)
    for page in [root_page(data_folder, name) for name in (table, f"sqlite_autoindex_{table}_1")]:
        zero_page(data_folder, page)
    with opened(data_folder) as vault:
        assert (listed(vault), UNKNOWN_LOSS in vault.damaged) == (RESULTS, True)


def test_the_recovery_code_opens_a_vault_that_was_rebuilt_without_its_row(data_folder, code):
    flip(data_folder, (data_folder / "vault.sqlite3").read_bytes().index(b"recovery_code"), 0)
    opened(data_folder).close()
    Vault.open(data_folder, recovery_code=code).close()


def test_erasing_takes_every_copy_and_the_vault_last(data_folder, tmp_path, monkeypatch):
    zero_page(data_folder, page_of_row(data_folder, "walk-020"))
    opened(data_folder).close()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (killed_backup := tmp_path / ".stepreach-unfinished-1").mkdir()
    (killed_backup / "vault.sqlite3").touch()
    removed, unlink = [], Path.unlink
    monkeypatch.setattr(Path, "unlink", lambda file, **how: (removed.append(file), unlink(file, **how)))
    Vault.erase(data_folder)
    assert (list(data_folder.iterdir()), killed_backup.exists()) == ([], False)
    assert removed[-1] == data_folder / "vault.sqlite3"


def test_a_result_deleted_as_a_plain_record_is_not_taken_for_damage(tmp_path):
    with Vault.create(tmp_path / "plain", device_key=b"k" * 32) as vault:
        vault.results.save(walk("a"))
        vault.records.set_deleted("a")
    with Vault.open(tmp_path / "plain", device_key=b"k" * 32) as vault:
        assert "a" not in vault.results
        vault.results.undo_delete("a")
        assert "a" in vault.results
