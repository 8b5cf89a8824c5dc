"""A backup joins a vault unless it may be another person's, and leaves that person's answers alone."""

import io
from itertools import count

import pytest

from stepreach.engine.care.profile import Profile
from stepreach.engine.result import Side
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import merge_backup, restore_backup, write_backup
from stepreach.storage.vault.owner import FORMER_CARE, FormerCare
from tests.storage.examples import DEVICE_KEY, flip_a_bit, refusal, walk

OF_ONE_RECORD = ("plan", "message", "appointment", "attachment")


@pytest.fixture
def phone(tmp_path):
    folders = (tmp_path / str(number) for number in count())

    def make(name, patient_id="", *, copy_of=None, holds="a walk"):
        if copy_of:
            made = restore_backup(*backup_of(copy_of), next(folders), device_key=DEVICE_KEY)
        else:
            made = Vault.create(next(folders), device_key=DEVICE_KEY)
        made.settings.save(PROFILE, Profile(name))
        if holds == "a walk":
            made.results.save(walk(made.folder.name))
        elif holds == "a fall":
            made.records.put("fall", made.folder.name, {"note": ""})
        if patient_id:
            made.settings.save(FORMER_CARE, FormerCare(patient_id, (), name and f"Mx {name}", "Hill Clinic"))
        return made

    return make


def backup_of(vault):
    file = io.BytesIO()
    write_backup(vault, file)
    return file, vault.recovery_code


@pytest.mark.parametrize(
    ("ours", "theirs", "copy"),
    [("A", "", False), ("", "B", False), ("A", "B", False), ("A", "B", True)],
)
def test_a_backup_that_may_be_anothers_changes_nothing_and_both_are_named(phone, ours, theirs, copy):
    ann = phone("Ann", ours)
    backup, before = backup_of(phone("Bob", theirs, copy_of=copy and ann)), ann.database.file.read_bytes()
    sentence = refusal(lambda: merge_backup(*backup, ann))
    assert all(words in sentence for words in ("Ann", "Bob", "--same-person"))
    assert ann.database.file.read_bytes() == before
    assert merge_backup(*backup, ann, same_person=True) == 1
    care = ann.settings.load(FORMER_CARE)
    assert (care.patient_id, care.patient_ids) == (ours or theirs, {ours, theirs} - {""})


@pytest.mark.parametrize(("ours", "theirs", "copy"), [("", "", True), ("", "A", True), ("A", "A", False)])
def test_a_backup_that_is_shown_to_be_ones_own_needs_no_question(phone, ours, theirs, copy):
    ann = phone("Ann", ours)
    assert merge_backup(*backup_of(phone("Annie", theirs, copy_of=copy and ann)), ann) == 1
    assert ann.settings.load(FORMER_CARE).patient_id == theirs


@pytest.mark.parametrize("paired", [("A", ""), ("", "A")])
@pytest.mark.parametrize(
    ("ours", "theirs", "holds", "merged"),
    [
        ("zoe", "Zoë Lee", "a walk", True),
        ("Ann Lee", "Bob Lee", "nothing", False),
        ("", "Ann", "nothing", True),
        ("", "Ann", "a walk", False),
        ("", "", "a fall", False),
    ],
)
def test_where_one_was_paired_it_takes_a_name_or_nothing_to_mix(phone, paired, ours, theirs, holds, merged):
    new, backup = phone(ours, paired[0], holds=holds), backup_of(phone(theirs, paired[1]))
    if merged:
        assert merge_backup(*backup, new) == 1
    else:
        assert "someone else's" in refusal(lambda: merge_backup(*backup, new))


def test_a_vault_whose_clinic_record_is_damaged_takes_no_namesakes_backup(phone):
    ann = phone("Ann", "A")
    flip_a_bit(ann.folder, "settings", "name = 'former_care'")
    assert "someone else's" in refusal(lambda: merge_backup(*backup_of(phone("Ann", "B")), ann))


@pytest.mark.parametrize(("ours", "taken"), [("at the new clinic", False), ("at the old clinic", True), ("", True)])
def test_what_passed_with_one_clinic_record_never_joins_another(phone, ours, taken):
    old, new = phone("Ann", "at the old clinic"), phone("Annie", ours)
    old.settings.update(FORMER_CARE, record_ids=("older still",))
    for kind in (*OF_ONE_RECORD, "fall"):
        old.records.put(kind, kind, {"text": "words"})
    merge_backup(*backup_of(old), new, same_person=True)
    assert {record.type for record in new.records.waiting()} == {"summary", "fall", *(OF_ONE_RECORD if taken else ())}
    assert new.settings.load(FORMER_CARE).record_ids == (("older still",) if taken else ())


def test_neither_side_and_no_brace_are_answers_that_a_backup_leaves_alone(vault):
    vault.settings.save(PROFILE, Profile("Ann", 1.6, Side.LEFT, "cane", brace=True))
    backup = backup_of(vault)
    vault.settings.save(PROFILE, Profile("", None, None, "none", brace=False))
    merge_backup(*backup, vault)
    assert vault.settings.load(PROFILE) == Profile("Ann", 1.6, None, "none", brace=False)


def test_a_damaged_recovery_code_is_mended_only_by_one_that_opens_the_vault(phone):
    ann = phone("Ann")
    own, code = backup_of(ann)
    flip_a_bit(ann.folder, "settings", "name = 'recovery'")
    merge_backup(*backup_of(phone("Annie")), ann, same_person=True)
    merge_backup(own, code, ann)
    assert ann.recovery_code == code
