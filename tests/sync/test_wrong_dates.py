"""Records whose dates are at odds with the clinic's clock, from a real vault through a real client."""

from dataclasses import replace
from datetime import timedelta

import pytest

from stepreach.storage import clock
from stepreach.sync.client.syncing import ClinicClient
from tests.sync.world import record_of, walk


@pytest.mark.parametrize("database", ["sqlite"], indirect=True)
@pytest.mark.parametrize("error", [timedelta(days=365), timedelta(days=-365)])
def test_a_decline_and_a_pain_that_is_scored_higher_get_through_a_wrong_clock(world, new_vault, monkeypatch, error):
    monkeypatch.setattr(clock, "now", lambda: world.now + error)
    client = ClinicClient(new_vault())
    client.pair(world.server.address, world.code())

    def raised_by(result):
        client.vault.results.save(result)
        client.sync()
        alerts = world.patient_file().standing.alerts
        world.clinic.patients.acknowledge(world.sign_in(), world.patient, [alert.key for alert in alerts])
        return [(alert.kind, alert.amount) for alert in alerts]

    raised = []
    for day in range(14):
        world.wait(days=1)
        raised += raised_by(walk(0.92 - 0.18 * day / 13, clock.now()))
    assert set(raised) == {("decline", 0)}
    painful = walk(0.8, clock.now() + timedelta(minutes=1), pain=6)
    assert [raised_by(painful), raised_by(replace(painful, pain=10))] == [[("pain", 6)], [("pain", 10)]]


def test_what_arrives_while_the_clinics_clock_is_set_back_keeps_its_own_date(world):
    world.wait(days=400)
    world.push(record_of(walk(at=world.now)))
    painful = walk(at=world.now + timedelta(days=5), pain=9)
    world.wait(days=5 - 365)
    world.clinic.exchange.exchange(world.device, "", [record_of(painful)], painful.started_at)
    for _ in ("while it is wrong", "once it is right"):
        patient_file = world.patient_file()
        assert [(alert.kind, alert.day) for alert in patient_file.standing.alerts] == [
            ("pain", painful.started_at.date())
        ]
        assert patient_file.results[-1].started_at == painful.started_at
        world.wait(days=365)
