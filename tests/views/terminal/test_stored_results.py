import csv
import io
import sys

import pytest

from stepreach.engine.entered import entered_result
from stepreach.storage.vault import Vault
from stepreach.views.terminal import unlock
from tests.storage.examples import MORNING, flip_a_bit, recording, walk


@pytest.fixture
def code(data_folder, monkeypatch):
    """The recovery code of a vault with two results."""
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "plain words")
    with Vault.create(data_folder, passphrase="plain words") as vault:
        vault.results.save(walk("a", 0.84), recording())
        vault.results.save(walk("b", 0.91, day=1))
        return vault.recovery_code


def column(file, name):
    with file.open(encoding="utf-8-sig", newline="") as table:
        return [row[name] for row in csv.DictReader(table)]


def test_history_without_a_vault_is_empty_and_makes_none(command, data_folder):
    outcome = command("history", "--json")
    assert (outcome.status, outcome.out, data_folder.exists()) == (0, "", False)


def test_history_lists_a_result_a_line_and_reports_a_damaged_one_apart(command, code, data_folder):
    listed = [(found["id"], found["kind"], found["started_at"]) for found in command("history", "--json").objects]
    assert listed == [("a", "walk", "2026-03-02T09:30:00+01:00"), ("b", "walk", "2026-03-03T09:30:00+01:00")]
    assert command("history", "--from", "2026-03-03").out.split("  ")[::3] == ["b", "Symmetry: 0.91\n"]
    flip_a_bit(data_folder, "records", "id = 'a'")
    outcome = command("history", "--json")
    assert (outcome.status, len(outcome.objects)) == (0, 1)
    assert "One damaged record" in outcome.err


def test_history_says_who_entered_a_result_and_it_has_no_recording_to_export(command, code, data_folder, tmp_path):
    entered = entered_result("walk", {"symmetry": 0.7}, MORNING.replace(day=9), "clinician")
    with Vault.open(data_folder, passphrase="plain words") as vault:
        vault.results.save(entered)
    assert command("history").out.endswith("Symmetry: 0.70 (entered by a clinician)\n")
    assert command("history", "--json").objects[-1]["conditions"]["entered_by"] == "clinician"
    outcome = command("export", entered.id, "--recording", "--out", str(tmp_path / "none.csv"))
    assert outcome.status == 1 and "no recording" in outcome.err


@pytest.mark.parametrize(("passphrase", "cure"), [("other words", "recovery code"), ("", "Set STEPREACH_PASSPHRASE")])
def test_a_locked_vault_says_how_to_open_it(command, code, monkeypatch, passphrase, cure):
    monkeypatch.setenv("STEPREACH_PASSPHRASE", passphrase)
    outcome = command("history", "--json")
    assert (outcome.status, outcome.out) == (1, "")
    assert cure in outcome.err


def test_a_forgotten_passphrase_is_replaced_at_the_prompt(command, code, data_folder, monkeypatch):
    answers = iter(["wrong", "", code, "new words", "new words"])
    monkeypatch.delenv("STEPREACH_PASSPHRASE")
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr(unlock.getpass, "getpass", lambda _: next(answers))
    assert len(command("history", "--json").objects) == 2
    Vault.open(data_folder, passphrase="new words").close()


def test_the_first_vault_shows_its_recovery_code_on_standard_error_alone(monkeypatch, capsys):
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "plain words")
    with unlock.open_or_make_vault() as vault:
        out, err = capsys.readouterr()
        assert (out, vault.recovery_code in err) == ("", True)


def test_export_writes_what_the_ending_and_flags_ask_for(command, code, tmp_path):
    out = tmp_path / "out.csv"
    for arguments, name, expected in (
        ((), "symmetry", ["0.84", "0.91"]),
        (("b",), "id", ["b"]),
        (("--to", "2026-03-02", "--series"), "symmetry", ["0.81", "", "0.93"]),
        (("a", "--recording"), "marker", [""] * 250 + ["3"] + [""] * 249),
    ):
        assert command("export", *arguments, "--out", out).status == 0
        assert column(out, name) == expected
    for name, start in (("out.HTML", b"<!DOCTYPE html>"), ("out.eml", b"X-Unsent"), ("out.zip", b"PK")):
        assert command("export", "--out", tmp_path / name).status == 0
        assert (tmp_path / name).read_bytes().startswith(start)


def test_a_refused_export_leaves_every_file_as_it_was(command, code, tmp_path, data_folder):
    out = tmp_path / "out.csv"
    out.write_text("earlier")
    for arguments, cause in (
        (("missing", "--out", out), "no result missing"),
        (("--recording", "--out", out), "exactly one id"),
        (("b", "--recording", "--out", out), "no recording"),
        (("--out", tmp_path / "nowhere" / "out.csv"), "can't be written"),
        (("--out", tmp_path), "can't be written"),
        (("--out", data_folder / "vault.sqlite3"), "perhaps the vault"),
    ):
        outcome = command("export", *arguments)
        assert (outcome.status, cause in outcome.err) == (1, True), outcome.err
    assert out.read_text() == "earlier"
    assert sorted(file.name for file in tmp_path.iterdir()) == ["data", "out.csv"]


def test_a_backup_is_restored_into_an_empty_folder_with_the_recovery_code(command, code, tmp_path, monkeypatch):
    file, before = tmp_path / "all.stepreach", command("history", "--json").out
    assert code in command("backup", "--out", file, "--show-code").err
    assert "--merge" in command("restore", file).err

    monkeypatch.setenv("STEPREACH_DATA", str(tmp_path / "new"))
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "another device")
    monkeypatch.setattr(sys, "stdin", io.StringIO(f"{'A' * 24}\n{code}\n{code}\n"))
    assert "doesn't open this backup" in command("restore", file).err
    assert command("restore", file).out == "Restored 2 results.\n"
    assert command("restore", file, "--merge").out == "Restored 0 results.\n"
    assert command("history", "--json").out == before
