import asyncio
import io
import time
from datetime import UTC, datetime, timedelta

import pytest

from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.plans import PlanItem, Prescription, next_plan
from stepreach.engine.care.schedule import Repeat, Schedule
from stepreach.engine.care.status import status_of
from stepreach.engine.gait.simulate import walker
from stepreach.engine.result import Conditions, Measurement, Origin, Result
from stepreach.storage import clock
from stepreach.storage.readers import Hints, OpenRecording
from stepreach.storage.recording.imports import store_imported
from stepreach.storage.records import RecordType
from stepreach.storage.vault import Vault
from stepreach.storage.wording import say
from stepreach.sync.client.pairing import PAIRING, Pairing
from stepreach.views.patient.followed_plans import set_plans_aside
from stepreach.views.patient.sections.clinic.background import on_each_new_day
from stepreach.views.patient.sections.clinic.today import agenda_of
from tests.storage.readers.writing import plain

EVENING = datetime(2026, 3, 2, 23, 50, tzinfo=UTC)


@pytest.fixture
def phone(monkeypatch, data_folder):
    """A phone in UTC, late on a day whose walk is done."""

    class Clock(datetime):
        moment = EVENING

        @classmethod
        def now(cls):
            return cls.moment

    with monkeypatch.context() as patch, Vault.create(data_folder, device_key=b"k" * 32) as vault:
        patch.setattr(clock, "datetime", Clock)
        patch.setenv("TZ", "UTC0")
        time.tzset()
        plan = next_plan([], Prescription((PlanItem("walk"),)), "", EVENING - timedelta(days=3))
        vault.records.put(RecordType.PLAN, plan.id, plan)
        vault.results.save(Result("w", "walk", EVENING, 60, {}, Origin.SENSOR))
        yield vault, Clock, patch
    time.tzset()


def ticks_as_the_app_stays_open(vault, *changes):
    """Today's date and tick at first, and as redrawn after each change."""

    def shown():
        return clock.today().day, agenda_of(vault, clock.today()).tasks[0].finished

    async def watch():
        drawn, seen = asyncio.Queue(), [shown()]
        watcher = asyncio.create_task(on_each_new_day(lambda: drawn.put(shown()), every_s=0.001))
        await asyncio.sleep(0)
        for change in changes:
            change()
            seen.append(await asyncio.wait_for(drawn.get(), 30))
        watcher.cancel()
        return seen

    return asyncio.run(watch())


def test_today_starts_afresh_at_midnight_with_the_app_open(phone):
    vault, clock, _ = phone
    seen = ticks_as_the_app_stays_open(vault, lambda: setattr(clock, "moment", EVENING + timedelta(minutes=11)))
    assert seen == [(2, True), (3, False)]


def test_today_follows_the_patient_east_and_back_west(phone):
    vault, _, patch = phone
    seen = ticks_as_the_app_stays_open(vault, lambda: patch.setenv("TZ", "JST-9"), lambda: patch.setenv("TZ", "MST7"))
    assert seen == [(2, True), (3, False), (2, True)]


def test_a_plan_can_be_set_aside_only_while_no_clinic_counts_on_it(phone):
    vault, _, _ = phone
    set_plans_aside(vault, True)
    assert agenda_of(vault, EVENING.date()).tasks == ()
    vault.settings.save(PAIRING, Pairing(token="paired again"))
    assert len(agenda_of(vault, EVENING.date()).tasks) == 1


@pytest.mark.parametrize(("dated", "modified_at"), [(True, None), (False, None), (False, EVENING)])
def test_a_recording_ticks_off_a_day_only_by_a_date_of_its_own(phone, dated, modified_at):
    vault, _, _ = phone
    vault.results.delete("w")
    file = io.BytesIO(plain(walker.walk(10).shifted(EVENING.timestamp() if dated else 0)))
    recording = OpenRecording(file, Hints(), None, modified_at).whole()
    for _ in ("opened", "opened again"):
        [stored] = store_imported(vault, recording, [Measurement("walk", 10, {})], Conditions())
        result, day = stored.result, stored.result.started_at.date()
        assert ["date is a guess" in say(warning) for warning in result.warnings] == ([] if dated else [True])
        plan = next_plan([], Prescription((PlanItem("walk"),)), "", result.started_at - timedelta(days=1))
        at_the_clinic = status_of(Ledger().after({plan.id: plan, result.id: result}, day, dict), day)
        assert [task.done for task in agenda_of(vault, day).tasks] == [at_the_clinic.done.get(day, 0)] == [dated]


def test_a_one_off_that_was_done_on_an_earlier_day_is_not_offered_again(phone):
    vault, _, _ = phone
    items = tuple(PlanItem(kind).scheduled(Schedule(Repeat.ONCE)) for kind in ("walk", "workspace"))
    plan = next_plan([], Prescription(items), "", EVENING - timedelta(days=1))
    vault.records.put(RecordType.PLAN, plan.id, plan)
    (task,) = agenda_of(vault, EVENING.date() + timedelta(days=40)).tasks
    assert (task.item.kind, task.late_from) == ("workspace", plan.from_day)
