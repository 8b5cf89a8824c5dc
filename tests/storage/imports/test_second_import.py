"""One recording is one result, in whichever zone and by whichever release it was read."""

import hashlib
from dataclasses import replace
from datetime import datetime, timedelta

import numpy as np
import pytest

from stepreach.engine.gait.measure import WalkDetails
from stepreach.engine.merging import Effect
from stepreach.engine.messages import Message
from stepreach.engine.result import STOPPED_FOR_PAIN, Conditions, Measurement, Side
from stepreach.engine.workspace.measure import WorkspaceDetails
from stepreach.storage.readers import Recording
from stepreach.storage.recording.imports import store_imported
from tests.storage.readers.loggers import polled, walk_at
from tests.storage.readers.writing import START_S, plain, read, table

WALK = walk_at(50, 10)


def store(vault, recording, conditions=None, figures=None, **options):
    measurement = Measurement("walk", recording.duration_s, figures or {}, WalkDetails(0.9))
    return store_imported(vault, recording, [measurement], conditions or Conditions(), **options)[0]


def local(start="2024-05-06 23:30", suffix="", samples=WALK):
    moments = [datetime.fromisoformat(start) + timedelta(seconds=time_s) for time_s in samples.time_s]
    stamps = [moment.isoformat(" ", "milliseconds") + suffix for moment in moments]
    return table("time,acc_x,acc_y,acc_z", stamps, samples.acc_m_s2)


def test_the_fingerprint_is_the_one_that_stored_results_were_named_by():
    recording = read(plain(WALK.shifted(START_S)))
    motion = np.rint(recording.samples.acc_m_s2 * 100).astype("<i4").tobytes()
    assert recording.fingerprint == hashlib.sha256(b"1715000000" + motion).hexdigest()


@pytest.mark.parametrize("recording_kept", [True, False])
def test_local_times_are_one_result_in_every_zone(vault, local_zone, recording_kept):
    for number, zone in enumerate(["PST8", "JST-9", "NPT-5:45", "PST8"]):
        local_zone(zone)
        imported = store(vault, read(local()))
        assert imported.new == (number == 0)
        if not recording_kept:
            vault.attachments.delete_recording(imported.result.id)
    assert len(vault.results.briefs()) == 1


def test_another_time_or_another_sensor_is_another_result(vault, local_zone):
    store(vault, read(local()))
    local_zone("JST-9")
    other_sensor = replace(WALK, acc_m_s2=WALK.acc_m_s2 + 0.3)
    for content in (local("2024-05-07 23:30"), local("2024-05-06 22:30"), local(samples=other_sensor)):
        assert store(vault, read(content)).new


def test_a_result_whose_named_zone_was_missed_is_put_right(vault):
    first = store(vault, read(local())).result
    for _ in range(2):
        again = store(vault, read(local(suffix="+0100 [Europe/London]"))).result
        assert (again.id, again.started_at.isoformat()) == (first.id, "2024-05-06T23:30:00+01:00")


@pytest.mark.parametrize("start_s", [0, START_S])
def test_a_result_that_was_measured_with_its_held_rows_is_replaced(vault, start_s):
    rows = polled(walk_at(10), 50)
    mended = read(plain(rows.shifted(start_s)))
    first = store(vault, Recording(rows, "plain", start_s, mended.started_at, fingerprint="of every row")).result
    assert store(vault, mended).result.id == first.id


@pytest.mark.parametrize("deleted", [False, True])
@pytest.mark.parametrize("start_s", [0, START_S])
def test_a_second_import_keeps_all_that_a_person_gave(vault, local_zone, start_s, deleted):
    recording = plain(WALK.shifted(start_s))
    first = store(vault, read(recording), Conditions(aid="frame"), plan_item_id="item").result
    given = first.redated(datetime.fromisoformat("2024-02-03T09:00+01:00")).relabelled(brace=True)
    given = replace(given, pain=4, note="Icy", warnings=(*given.warnings, Message(STOPPED_FOR_PAIN)))
    vault.results.save(given)
    if deleted:
        vault.results.delete(given.id)
    local_zone("JST-9")
    again = store(vault, read(recording), Conditions(aid="cane"))
    assert (again.new, again.effect) == (False, Effect.BROUGHT_BACK if deleted else Effect.NONE)
    assert [vault.results.get(brief.id) for brief in vault.results.briefs()] == [given] == [again.result]


def test_a_second_import_in_another_zone_leaves_the_date(vault, local_zone):
    first = store(vault, read(local())).result
    local_zone("JST-9")
    assert store(vault, read(local())).result.started_at.isoformat() == first.started_at.isoformat()


def test_a_height_adds_a_speed_and_leaving_it_out_takes_none_away(vault):
    effects = [store(vault, read(local()), figures={"speed_m_s": speed}).effect for speed in (None, 0.8, None)]
    assert effects == [Effect.NEW, Effect.MEASURED_AGAIN, Effect.NONE]
    assert vault.results.briefs()[0].figures == {"speed_m_s": 0.8}


def test_a_reach_test_keeps_its_calibration_and_its_arm_unless_another_is_stated(vault):
    def reach(calibrated, side, **options):
        found = Measurement("workspace", 10, {}, WorkspaceDetails((), calibrated))
        result = store_imported(vault, read(local()), [found], Conditions(side=side), **options)[0].result
        return result.details.calibrated, result.conditions.side

    assert reach(True, Side.LEFT) == reach(False, Side.RIGHT) == (True, Side.LEFT)
    assert reach(False, Side.RIGHT, correcting=["side"]) == (True, Side.RIGHT)
