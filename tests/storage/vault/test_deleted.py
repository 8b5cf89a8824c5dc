"""The seven days in which a deletion can be undone."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from stepreach.storage.records import Record, RecordType
from stepreach.storage.vault.stores.deleted import Sort, Thing
from tests.storage.examples import picture, refusal, run_sql, walk

YEAR = 365


def on_day(day):
    return datetime.now(UTC) + timedelta(days=day)


def days_left(vault, day=0):
    return {each.thing: round(each.left / timedelta(days=1)) for each in vault.results.deleted.waiting(on_day(day))}


@pytest.mark.parametrize(
    "clock_days",  # what the clock says at each unlocking; only by the last have seven days surely passed
    [
        pytest.param([3, 6.9, 7.1], id="right"),
        pytest.param([YEAR, YEAR + 6, YEAR + 8], id="a year ahead"),
        pytest.param([2, YEAR + 2, 3, YEAR + 3, 4, 6, 8], id="ahead and put right, twice"),
        pytest.param([2, -YEAR, -YEAR + 4, -YEAR + 6], id="a year behind"),
        pytest.param([1.1, -9, 2, 6, 8], id="ten days behind and put right"),
        pytest.param([30, 30.1, 60], id="opened once a month"),
    ],
)
def test_a_wrong_clock_neither_ends_the_seven_days_nor_makes_them_endless(vault, clock_days):
    vault.results.save(walk("a"))
    vault.results.delete("a")
    for day in clock_days:
        assert vault.records.record("a").body
        vault.results.purge_deleted(on_day(day))
    assert vault.records.record("a").body == {}
    assert days_left(vault, clock_days[-1]) == {}
    assert run_sql(vault.folder, "SELECT * FROM deletions") == []


def test_results_photos_and_exercises_wait_with_their_own_time_left_and_come_back(vault):
    result, photo, exercise = Thing(Sort.RESULT, "a"), Thing(Sort.PHOTO, "b", "kerb"), Thing(Sort.EXERCISE, "e")
    for name in "ab":
        vault.results.save(walk(name))
    vault.attachments.save_photo("b", "kerb", picture())
    vault.records.put(RecordType.EXERCISE, "e", {"name": "Elbow bend"})
    deleted = vault.results.deleted
    deleted.add(result, photo)
    vault.records.set_deleted("e")
    assert vault.attachments.photo_names("b") == []
    deleted.purge(on_day(2))
    assert days_left(vault, 3) == {exercise: 6, result: 4, photo: 4}

    for _ in range(2):
        deleted.bring_back(result, photo, exercise)
    assert days_left(vault) == {}
    assert (vault.results.get("a"), vault.attachments.photo_names("b")) == (walk("a"), ["kerb"])
    assert not vault.records.record("e").deleted

    deleted.add(photo, exercise)
    deleted.purge(on_day(8))
    assert days_left(vault, 8) == {}
    assert run_sql(vault.folder, "SELECT * FROM attachments") == []
    assert "no longer" in refusal(lambda: deleted.bring_back(photo))
    assert vault.records.record("e").body == {"name": "Elbow bend"}


def test_a_deletion_that_arrived_without_a_body_is_not_offered_back(vault):
    vault.results.save(walk("a"))
    vault.records.merge(Record("a", "summary", 2, "another device", True, {}))
    assert days_left(vault) == {}


def test_a_purge_with_nothing_to_do_waits_for_no_writer(vault):
    vault.results.save(walk("a"))
    vault.results.delete("a")
    vault.results.purge_deleted(on_day(2))
    with closing(sqlite3.connect(vault.database.file, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        vault.results.purge_deleted(on_day(2.5))
