"""What a killed backup or export leaves behind."""

import signal
import sys
import tempfile

import pytest

from stepreach.storage.export import files
from stepreach.storage.export.files import written_whole
from stepreach.storage.vault import Vault
from stepreach.storage.vault.backup import write_backup
from tests.storage.examples import DEVICE_KEY
from tests.storage.vault.test_durability import Child


def halfway_through(file):
    def export(report):
        with written_whole(file) as out:
            out.write(b"plain words")
            out.flush()
            report("halfway")
            signal.pause()

    child = Child(export)
    assert child.reports.readline() == "halfway\n"
    return child


def write(file):
    with written_whole(file) as out:
        out.write(b"whole")


def names_in(folder):
    return sorted(file.name for file in folder.rglob("*"))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has files without a name.")
def test_a_killed_export_leaves_nothing(tmp_path):
    halfway_through(tmp_path / "all.zip").kill()
    assert names_in(tmp_path) == []


def test_elsewhere_the_next_export_removes_a_killed_ones_part_and_spares_a_running_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_nameless_file", lambda _: None)
    child = halfway_through(tmp_path / "all.zip")
    write(tmp_path / "other.csv")
    spared = [file.read_bytes() for file in tmp_path.glob("*/file")]
    child.kill()
    write(tmp_path / "other.csv")
    assert (spared, names_in(tmp_path)) == ([b"plain words"], ["other.csv"])


def test_the_first_releases_part_goes_and_a_users_folder_of_a_like_name_stays(tmp_path):
    for folder, name in ((".stepreach-k3j2h1g0", "all.zip"), (".stepreach-settings", "mine.txt")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / name).touch()
    write(tmp_path / "all.zip")
    assert names_in(tmp_path) == [".stepreach-settings", "all.zip", "mine.txt"]


def test_unlocking_removes_the_copies_that_a_killed_backup_and_restore_left(vault, data_folder, tmp_path, monkeypatch):
    def back_up(report):
        class Stalling:
            def write(self, _):
                report("halfway")
                signal.pause()

        write_backup(Vault.open(data_folder, device_key=DEVICE_KEY), Stalling())

    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    vault.close()
    child = Child(back_up)
    assert child.reports.readline() == "halfway\n"
    child.kill()
    (data_folder / "vault.sqlite3.new").touch()
    assert "vault.sqlite3" in names_in(temporary)
    Vault.open(data_folder, device_key=DEVICE_KEY).close()
    assert (names_in(temporary), list(data_folder.glob("*.new"))) == ([], [])
