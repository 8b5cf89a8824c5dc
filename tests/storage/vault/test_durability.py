"""Crashes, full disks and neighbours. Children are forked, so that hundreds of them take seconds."""

import io
import os
import random
import resource
import signal
import sqlite3
import tempfile
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import count
from pathlib import Path

import pytest

from stepreach.storage.codec import to_plain
from stepreach.storage.records import Record
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import write_backup
from stepreach.storage.vault.sqlite import database
from tests.storage.examples import DEVICE_KEY, flip_a_bit, recording, refusal, run_sql, walk

NOBODY = 65534


@pytest.fixture
def quick_commits():
    """Here a commit waits for the disk, as it does for users."""


def test_a_commit_waits_for_the_disk_and_for_the_journals_removal(vault):
    with vault.database.reading() as connection:
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 3  # EXTRA


class Child:
    """Runs `job(report)` in a forked process."""

    def __init__(self, job):
        read_end, write_end = os.pipe()
        self.pid = os.fork()
        if self.pid == 0:
            try:
                job(lambda line: os.write(write_end, f"{line}\n".encode()))
            except BaseException:
                os.write(write_end, traceback.format_exc().encode())
            finally:
                os._exit(0)
        os.close(write_end)
        self.reports = os.fdopen(read_end)

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)
        return self.finish()

    def finish(self):
        with self.reports:
            lines = self.reports.read().splitlines()
        os.waitpid(self.pid, 0)
        assert not any(line.startswith("Traceback") for line in lines), "\n".join(lines)
        return lines


def opened(folder):
    return Vault.open(folder, device_key=DEVICE_KEY)


@pytest.mark.long
def test_a_process_killed_at_200_moments_while_it_saves_and_syncs_loses_nothing_it_reported(vault, data_folder):
    def save_and_sync(names, report):
        for name in names:
            draft = vault.drafts.begin(name)
            draft.checkpoint(walk(name), recording(40))
            draft.finish(walk(name, note="final"), recording(40, from_s=1))
            report(f"saved {name}")
            with vault.transaction():
                for record in vault.records.waiting():
                    vault.records.acknowledge(record)
                vault.records.merge(Record(f"{name}r", "summary", 1, "other", False, to_plain(walk(f"{name}r"))))
            report(f"fetched {name}r")

    def work(report):
        # A connection must not cross a fork, so the child makes its own. The engine keeps its compiled statements.
        report("ready")
        save_and_sync((f"{round_number}-{number}" for number in count()), report)

    save_and_sync(["warm"], lambda _: None)
    chance, reported, torn = random.Random(1), [], 0
    for round_number in range(200):
        vault.database._engine.dispose()
        child = Child(work)
        assert child.reports.readline() == "ready\n"
        # Half are killed only after a save, so that a slow machine tests as much as a quick one.
        lines = [child.reports.readline()] if round_number % 2 else []
        time.sleep(chance.uniform(0, 0.02))
        lines += child.kill()
        torn += (data_folder / "vault.sqlite3-journal").exists()
        reported += [line.split() for line in lines]
        with opened(data_folder) as reopened:
            assert all(reopened.records.record(line.split()[1]) for line in lines)

    with opened(data_folder) as reopened:
        for what, name in reported:
            assert reopened.results.get(name) == walk(name, note="final" if what == "saved" else "")
            assert len(reopened.attachments.recording(name)) == (80 if what == "saved" else 0)
        for draft in reopened.drafts.abandoned():
            assert draft.id not in reopened.results
            assert len(reopened.attachments.recording(draft.id)) == 40
        assert reopened.damaged == frozenset()
    assert run_sql(data_folder, "PRAGMA integrity_check") == [("ok",)]
    assert len(reported) >= 100
    assert torn >= 10, "Too few kills fell inside a transaction for this to show anything."


def test_a_draft_is_hidden_while_its_process_lives_and_offered_back_when_it_is_killed(vault, data_folder):
    def train(report):
        draft = opened(data_folder).drafts.begin("a")
        draft.checkpoint(walk("a"), recording())
        report("walking")
        signal.pause()

    vault.close()
    child = Child(train)
    assert child.reports.readline() == "walking\n"
    with opened(data_folder) as beside:
        hidden = beside.drafts.abandoned()
        child.kill()
        assert (hidden, beside.drafts.abandoned()) == ([], [walk("a")])


def test_a_full_disk_is_named_and_the_same_save_works_once_there_is_room(vault):
    def limit_pages(pages):
        with vault.database.reading() as connection:
            connection.exec_driver_sql(f"PRAGMA max_page_count = {pages}")

    vault.results.save(walk("a"))
    draft = vault.drafts.begin("b")
    limit_pages(1)  # SQLite raises it to the file's present size
    assert "no space left" in refusal(lambda: draft.finish(walk("b"), recording(5000)))
    assert [brief.id for brief in vault.results.briefs()] == ["a"]
    limit_pages(100_000)
    draft.finish(walk("b"), recording(5000))
    assert len(vault.attachments.recording("b")) == 5000


def test_a_write_that_the_system_cuts_short_loses_nothing_earlier(vault, data_folder):
    def overfill(report):
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        size = (data_folder / "vault.sqlite3").stat().st_size + 10_000
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
        with opened(data_folder) as cramped:
            report(refusal(lambda: cramped.results.save(walk("b"), recording(5000))))
            report([brief.id for brief in cramped.results.briefs()])

    vault.results.save(walk("a"))
    vault.close()
    sentence, listed = Child(overfill).finish()
    assert ("full" in sentence, listed) == (True, "['a']")
    assert run_sql(data_folder, "PRAGMA integrity_check") == [("ok",)]


@pytest.mark.parametrize("file_mode", [0o444, 0o666])
def test_a_read_only_folder_can_be_read_and_backed_up_and_refuses_writes_plainly(file_mode):
    def use(report):
        if os.getuid() == 0:  # who may write anywhere
            os.setuid(NOBODY)
        tempfile.tempdir = "/tmp"
        with opened(folder) as vault:
            assert vault.results.get("a") == walk("a")
            assert vault.drafts.abandoned() == []
            write_backup(vault, io.BytesIO())
            report(refusal(lambda: vault.results.save(walk("b"))))
            report(refusal(lambda: vault.drafts.begin("b")))
        report(refusal(lambda: Vault.create(folder / "new", device_key=DEVICE_KEY)))

    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        folder = Path(name)
        with Vault.create(folder, device_key=DEVICE_KEY) as vault:
            vault.results.save(walk("a"))
            write_backup(vault, io.BytesIO())  # imports what the child, as another user, may not read
        (folder / "vault.sqlite3").chmod(file_mode)
        folder.chmod(0o555)
        sentences = Child(use).finish()
    assert len(sentences) == 3
    assert all("may not write in" in sentence for sentence in sentences), sentences


def test_damaged_records_are_reported_and_skipped_and_the_clinics_copy_mends_one(vault, data_folder):
    for name in "abcd":
        vault.results.save(walk(name), recording())
    vault.settings.update(PROFILE, name="Someone")
    good_copy = vault.records.record("a")
    flip_a_bit(data_folder, "records", "id = 'a'")
    flip_a_bit(data_folder, "series", "id = 'b'")
    flip_a_bit(data_folder, "attachments", "result_id = 'c'")
    flip_a_bit(data_folder, "settings", "name = 'profile'")

    with opened(data_folder) as harmed:
        assert [brief.id for brief in harmed.results.briefs()] == ["d", "c", "b"]
        assert harmed.results.get("b").figures == walk("b").figures
        assert harmed.results.get("b").warnings[0].key == "vault.damaged_series"
        assert len(harmed.attachments.recording("c")) == 0
        assert harmed.settings.load(PROFILE).name == ""
        assert [record.id for record in harmed.records.waiting(limit=2)] == ["c", "d"]
        assert harmed.damaged == {"a", "b", "c/main", "profile"}
        harmed.accept_damage()
        assert harmed.damaged == frozenset()
        harmed.records.merge(good_copy)
        assert harmed.results.get("a") == walk("a")


def test_a_row_copied_over_another_is_not_taken_for_it(vault, data_folder):
    for name in "ab":
        vault.results.save(walk(name))
    run_sql(data_folder, "UPDATE records SET sealed = (SELECT sealed FROM records WHERE id = 'a')")
    assert ([brief.id for brief in vault.results.briefs()], vault.damaged) == (["a"], {"b"})


def test_threads_and_processes_save_side_by_side_and_see_each_others_results(vault, data_folder):
    def save_ten(into, prefix):
        for number in range(10):
            into.results.save(walk(f"{prefix}{number}"))
            into.results.annotate("shared", pain=None, note=f"{prefix}{number}")
            assert f"{prefix}{number}" in into.results

    vault.results.save(walk("shared"))
    vault.close()
    children = [Child(lambda _, prefix=prefix: save_ten(opened(data_folder), prefix)) for prefix in "pq"]
    with opened(data_folder) as app, ThreadPoolExecutor() as threads:
        list(threads.map(save_ten, [app] * 3, "abc"))
        assert [child.finish() for child in children] == [[], []]
        assert len(app.results.briefs()) == 51
        assert app.records.record("shared").revision == 51


def test_a_vault_that_another_program_holds_says_so_and_then_works(vault, data_folder, monkeypatch):
    monkeypatch.setattr(database, "BUSY_TIMEOUT_S", 0.01)
    with opened(data_folder) as impatient:
        for holding in ("BEGIN IMMEDIATE", "BEGIN"):  # a writer stops the start, and a reader the commit
            with closing(sqlite3.connect(data_folder / "vault.sqlite3", isolation_level=None)) as other:
                other.execute(holding)
                other.execute("SELECT * FROM keys").fetchall()
                assert "Another program" in refusal(lambda: impatient.results.save(walk("a")))
            assert impatient.results.briefs() == []
        impatient.results.save(walk("a"))
    assert "a" in vault.results


def test_a_vault_erased_elsewhere_refuses_to_swallow_a_result(vault, data_folder):
    Vault.erase(data_folder)
    assert "closed or erased" in refusal(lambda: vault.results.save(walk("a")))
    with Vault.create(data_folder, device_key=bytes(32)) as successor:
        assert "closed or erased" in refusal(lambda: vault.results.save(walk("a")))
        assert (successor.results.briefs(), successor.damaged) == ([], frozenset())
