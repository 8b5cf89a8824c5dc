"""Wrong clocks, the clinic's and a device's."""

from datetime import timedelta, timezone

import pytest

from stepreach.storage import clock
from stepreach.sync.client.syncing import ClinicClient
from stepreach.sync.clinic.accounts.attempts import REQUESTS_OF_A_DEVICE
from stepreach.sync.clinic.errors import ClinicError, SignedOutError, TooOftenError
from stepreach.sync.clinic.records.status_row import StatusRow
from tests.refusals import raises_key
from tests.sync.world import record_of, walk

YEAR = timedelta(days=365)
on_sqlite = pytest.mark.parametrize("database", ["sqlite"], indirect=True)


@pytest.fixture
def noted(monkeypatch):
    """What the clinic's status row is told of the device's clock."""
    told, update = [], StatusRow.update

    def listening(row, changes, clock_ahead=timedelta()):
        told.append(clock_ahead)
        update(row, changes, clock_ahead)

    monkeypatch.setattr(StatusRow, "update", listening)
    return told


def test_the_clinics_clock_set_back_locks_no_device_out(world):
    world.clinic.exchange.admit(world.device)
    world.wait(days=-365)
    for _ in range(2):
        world.clinic.exchange.admit(world.device)
        world.sql("update attempts set used = used + :more", more=REQUESTS_OF_A_DEVICE.most - 2)
        world.wait(minutes=1)


def test_a_lock_out_lasts_no_longer_for_the_clock_being_set_back(world):
    for _ in range(5):
        with raises_key(ClinicError, "wrong_password"):
            world.sign_in(password="wrong")
    world.wait(days=-365)
    with pytest.raises(TooOftenError) as locked:
        world.sign_in()
    assert locked.value.message.values == {"minutes": 15}
    world.wait(minutes=15)
    assert world.sign_in()


def test_a_code_and_a_sign_in_last_no_longer_for_the_clock_being_set_back(world):
    code = world.code()
    world.wait(days=-365)
    assert world.clinic.devices.preview(code, "here")
    world.wait(days=7)
    with raises_key(ClinicError, "wrong_code"):
        world.clinic.devices.preview(code, "here")
    world.sign_in()
    with pytest.raises(SignedOutError):
        world.clinic.patients.caseload(world.who)


@on_sqlite
@pytest.mark.parametrize(("error", "known"), [(YEAR, YEAR), (-YEAR, -YEAR), (timedelta(minutes=-4), timedelta())])
def test_both_sides_learn_how_wrong_the_devices_clock_is(world, new_vault, monkeypatch, noted, error, known):
    client, tokyo = ClinicClient(new_vault()), timezone(timedelta(hours=9))
    client.pair(world.server.address, world.code())
    for wrong_by, expected in ((error, known), (timedelta(), timedelta())):
        monkeypatch.setattr(clock, "now", lambda wrong_by=wrong_by: (world.now + wrong_by).astimezone(tokyo))
        client.vault.results.save(walk(at=clock.now()))
        client.sync()
        assert (noted.pop(), client.status().clock_ahead) == (expected, expected)
    assert world.sql("select max(utc_offset_min) from devices") == [(540,)]


@on_sqlite
@pytest.mark.parametrize("sent_at", [None, "2027-03-02T09:00:00", "9999-12-31T23:59:59-23:00", "0001-01-01T00:00:00Z"])
def test_a_time_that_is_missing_or_impossible_corrects_nothing(world, noted, sent_at):
    assert world.post(json={"records": [vars(record_of(walk()))], "sent_at": sent_at}).json()["refused"] == []
    assert noted == [timedelta()]


@on_sqlite
def test_the_command_says_that_the_clock_is_wrong(world, monkeypatch, command):
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "seven green kettles")
    command("pair", world.server.address, world.code())
    assert command("sync").err == ""
    monkeypatch.setattr(clock, "now", lambda: world.now - YEAR)
    said = command("sync", "--json")
    assert (said.status, said.objects[0]["clock_ahead_s"]) == (0, -YEAR.total_seconds())
    assert "clock is 1 year behind" in said.err
