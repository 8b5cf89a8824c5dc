"""The commands over a damaged vault."""

import csv
import io
import re
import shutil
import sys

import pytest

from stepreach.engine.care.profile import Profile
from stepreach.storage.vault import PROFILE, Vault
from tests.storage.examples import DEVICE_KEY, flip_a_bit, walk
from tests.storage.vault.harm import (
    BACKED_UP,
    RESULTS,
    harm_at_random,
    make_used_vault,
    page_of_row,
    root_page,
    zero_page,
)


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "good.stepreach"


@pytest.fixture
def restore(command, data_folder, backup, monkeypatch):
    """Runs the command on a used vault, and types its recovery code."""
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "plain words")
    code = make_used_vault(data_folder, backup)
    with Vault.open(data_folder, device_key=DEVICE_KEY) as vault:
        vault.set_unlock(passphrase="plain words")

    def run(*flags):
        monkeypatch.setattr(sys, "stdin", io.StringIO(code))
        return command("restore", backup, *flags)

    return run


def history(command):
    return {found["id"] for found in command("history", "--json").objects}


def start_afresh(folder, name):
    shutil.rmtree(folder)
    with Vault.create(folder, passphrase="plain words") as vault:
        vault.settings.save(PROFILE, Profile(name))


def assert_all_accounted_for(ids, outcome):
    if outcome.status or ids != RESULTS:
        assert re.search("damaged|recovery code", outcome.err), (RESULTS - ids, outcome.err)
    if skipped := re.search(r"(One|\d+) damaged records? (was|were) skipped", outcome.err):
        assert len(RESULTS - ids) <= int(skipped[1].replace("One", "1"))
    assert ids <= RESULTS


def test_after_random_damage_every_result_is_listed_or_reported_and_the_backup_comes_back(
    command, restore, data_folder, tmp_path
):
    sound, out, partly = shutil.copytree(data_folder, tmp_path / "sound"), tmp_path / "all.csv", 0

    def harm(seed):
        shutil.rmtree(data_folder)
        harm_at_random(shutil.copytree(sound, data_folder), seed)

    for seed in range(40):
        harm(seed)
        outcome = command("history", "--json")
        assert_all_accounted_for({found["id"] for found in outcome.objects}, outcome)
        partly += 0 < len(outcome.objects) < len(RESULTS)

        harm(seed)
        out.write_text("")
        outcome = command("export", "--out", out)
        with out.open(encoding="utf-8-sig", newline="") as table:
            assert_all_accounted_for({row["id"] for row in csv.DictReader(table)}, outcome)

        if outcome.err:
            harm(seed)
            if (outcome := restore("--merge")).status:
                assert "--replace" in outcome.err
                assert restore("--replace").status == 0
            assert history(command) >= BACKED_UP, seed
    assert partly >= 3, "Too little was lost for this to show anything."


def test_a_backup_of_a_damaged_vault_never_replaces_one_that_would_mend_it(command, restore, data_folder, backup):
    good, other = backup.read_bytes(), backup.with_name("other.stepreach")
    zero_page(data_folder, page_of_row(data_folder, "walk-020"))
    outcome = command("backup", "--out", backup)
    assert (outcome.status, "--merge" in outcome.err, backup.read_bytes() == good) == (1, True, True)
    for _ in range(2):
        outcome = command("backup", "--out", other)
        assert (outcome.status, "damaged" in outcome.err) == (0, True)
    assert restore("--merge").status == 0
    assert (history(command), command("history").err) == (RESULTS, "")
    assert command("backup", "--out", backup).status == 0


@pytest.mark.parametrize(("table", "row"), [("series", "id = 'walk-003'"), ("attachments", "kind = 'photo'")])
def test_a_backup_notices_damage_that_no_list_would(command, restore, data_folder, backup, table, row):
    flip_a_bit(data_folder, table, row)
    assert command("backup", "--out", backup).status == 1


@pytest.mark.parametrize("flags", [(), ("--merge",)])
@pytest.mark.parametrize("page", ["the first", "keys", "of results"])
def test_restore_works_on_a_damaged_vault_with_or_without_merge(command, restore, data_folder, page, flags):
    pages = {"the first": 1, "keys": root_page(data_folder, "keys"), "of results": page_of_row(data_folder, "walk-020")}
    zero_page(data_folder, pages[page])
    assert restore(*flags).status == 0
    assert (history(command), command("history").err) == (RESULTS, "")


@pytest.mark.parametrize(("name", "sure"), [("", False), ("ann lee", True)])
def test_an_old_phones_backup_joins_a_new_vault_and_is_named(restore, data_folder, name, sure):
    start_afresh(data_folder, name)
    outcome = restore("--merge")
    assert (outcome.out, "Ann, 50 results" in outcome.err) == ("Restored 50 results.\n", True)
    assert ("can't tell" not in outcome.err) == sure


def test_anothers_backup_needs_same_person_and_a_locked_vault_replace(command, restore, data_folder, monkeypatch):
    start_afresh(data_folder, "Bob")
    outcome = restore("--merge")
    assert (outcome.status, "Ann, 50 results" in outcome.err, history(command)) == (1, True, set())
    assert restore("--same-person").out == "Restored 50 results.\n"
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "forgotten")
    assert "--replace" in restore("--merge").err
    assert (restore("--replace").status, history(command)) == (0, BACKED_UP)


def test_a_backup_under_a_renewed_recovery_code_prints_it(command, restore, data_folder, tmp_path):
    flip_a_bit(data_folder, "settings", "name = 'recovery'")
    said = command("backup", "--out", tmp_path / "next.stepreach").err
    with Vault.open(data_folder, passphrase="plain words") as vault:
        assert vault.recovery_code in said


def test_a_merge_always_ends_the_refusal_to_back_up(command, restore, data_folder, backup):
    with Vault.open(data_folder, passphrase="plain words") as vault:
        vault.results.annotate("walk-001", pain=4, note="later")
        vault.results.delete("walk-003")
        assert command("backup", "--out", backup).status == 0
        vault.results.annotate("walk-001", pain=6, note="later still")
    flip_a_bit(data_folder, "series", "id = 'walk-001'")
    flip_a_bit(data_folder, "attachments", "kind = 'photo'")  # of a deleted result, which no merge mends
    assert [command("backup", "--out", backup).status, restore("--merge").status] == [1, 0]
    assert command("backup", "--out", backup).status == 0
    with Vault.open(data_folder, passphrase="plain words") as vault:
        assert vault.results.get("walk-001") == walk("walk-001", day=1, pain=6, note="later still")


def test_an_empty_list_does_not_say_that_nothing_is_stored(restore, command):
    said = command("history", "--to", "2003-01-01").err
    assert "no results to list" in said and "are stored" not in said
