"""Days of arm use that more than one file, or one file more than once, went into."""

from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest

from stepreach.engine.arm_use.figures import unjudged_figures
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.measures import shown_figures
from stepreach.engine.merging import Effect, id_of, recording_id
from stepreach.engine.result import UNDATED, Conditions, Measurement, Occasion, Origin, Result, Side
from stepreach.engine.samples import Samples
from stepreach.storage.recording.imports import store_imported
from tests.storage.imports.watches import LEFT, meal, measured, open_file, stored_days, unix_s
from tests.storage.readers.writing import table

EIGHT, THREE = "2025-05-06T08:00Z", "2025-05-06T15:00Z"
MORNING, AFTERNOON = meal(EIGHT), meal(THREE, seed=1)


def as_first_released(vault, wrist, **sensors):
    """Without the times, and under the ids of the first release."""
    recording, days = measured(wrist, **sensors)
    for part, day in enumerate(days):
        found = replace(day.measurement, details=replace(day.measurement.details, pieces=""))
        result_id = id_of(f"arm_use {day.started_at.date()} left")
        if recording.started_at is None:
            result_id = recording_id(recording.fingerprint, "arm_use", LEFT, part)
            found = replace(found, warnings=(UNDATED, *found.warnings))
        vault.results.save(Result.of(found, Occasion(day.started_at, Origin.FILE, LEFT, id=result_id)))


either_release = pytest.mark.parametrize("store_first", [open_file, as_first_released])


def minutes_worn(vault):
    return [round(day.details.worn_s / 60) for day in stored_days(vault)]


def on_the_wall(samples):
    stamps = [
        datetime.fromtimestamp(time_s).astimezone().isoformat(" ", "milliseconds")[:23] for time_s in samples.time_s
    ]
    return table("time,acc_x,acc_y,acc_z", stamps, samples.acc_m_s2)


@either_release
@pytest.mark.parametrize("files", [(MORNING, AFTERNOON), (AFTERNOON, MORNING)])
def test_a_morning_and_an_afternoon_add_up(vault, store_first, files):
    store_first(vault, files[0])
    vault.results.annotate(stored_days(vault)[0].id, pain=3, note="Sore")
    (added,) = open_file(vault, files[1])
    (true,) = measured(Samples.joined([MORNING, AFTERNOON]))[1]
    assert (added.effect, [added.result]) == (Effect.ADDED, stored_days(vault))
    assert (added.result.started_at, added.result.pain, added.result.note) == (true.started_at, 3, "Sore")
    assert shown_figures(added.result) == pytest.approx(unjudged_figures({}, true.measurement.details), abs=3)
    assert [slot.clock_hour for slot in added.result.details.timeline if slot.use_s] == [8, 15]
    assert [open_file(vault, file)[0].effect for file in files] == [Effect.NONE] * 2
    assert minutes_worn(vault) == [6]


@pytest.mark.parametrize(("later_s", "minutes"), [((60, 120), 3), ((-60, 240), 5), ((120, 240), 4)])
def test_what_overlaps_a_day_of_the_first_release_counts_once(vault, later_s, minutes):
    long = Samples.joined([meal("2025-05-06T07:57Z", seed=2), MORNING, meal("2025-05-06T08:03Z", seed=1)])
    as_first_released(vault, MORNING)
    open_file(vault, long.between(*(unix_s(EIGHT) + time_s for time_s in later_s)))
    assert minutes_worn(vault) == [minutes]


def test_a_gap_within_an_hour_of_the_first_release_is_owned_up_to_and_can_be_filled(vault):
    earlier = Samples.joined([MORNING, meal("2025-05-06T08:40Z")])
    as_first_released(vault, earlier)
    (day,) = open_file(vault, meal("2025-05-06T08:20Z"))
    assert "arm_use.warning.open_earlier_file" in [warning.key for warning in day.result.warnings]
    (day,) = open_file(vault, earlier)
    assert "arm_use.warning.open_earlier_file" not in [warning.key for warning in day.result.warnings]
    assert minutes_worn(vault) == [9]


def test_a_day_that_the_first_release_replaced_is_taken_as_it_now_is(vault):
    (first,) = open_file(vault, MORNING)
    (longer,) = measured(Samples.joined([meal("2025-05-06T06:00Z"), meal("2025-05-06T07:00Z")]))[1]
    found = replace(longer.measurement, details=replace(longer.measurement.details, pieces=first.result.details.pieces))
    vault.results.save(Result.of(found, Occasion(longer.started_at, Origin.FILE, LEFT, id=first.result.id)))
    open_file(vault, AFTERNOON)
    assert minutes_worn(vault) == [9]


@either_release
def test_opening_the_wrist_alone_keeps_the_other_wrist_and_the_joints(vault, store_first):
    sensors = arm.sense(arm.repeating(8, shoulder_deg=45, elbow_deg=-40), 24)
    wrist, upper_arm = (samples.shifted(unix_s(EIGHT)) for samples in (sensors.wrist, sensors.upper_arm))
    store_first(vault, wrist, other=MORNING, upper_arm=upper_arm, body=Arm.scaled(1.7, 70, None, None))
    (before,) = stored_days(vault)
    assert before.details.elbow.effort_n_m and before.details.both_arms.ratio
    for less in ({}, {"upper_arm": upper_arm}):
        (again,) = open_file(vault, wrist, **less)
        assert again.effect is Effect.NONE
        assert (again.result.details.elbow, again.result.details.both_arms) == (
            before.details.elbow,
            before.details.both_arms,
        )


def test_another_axis_measures_the_same_file_anew(vault):
    open_file(vault, MORNING, axis="-z")
    (again,) = open_file(vault, MORNING)
    assert again.effect is Effect.MEASURED_AGAIN
    assert again.result.details.use_s == pytest.approx(measured(MORNING)[1][0].measurement.details.use_s, abs=0.01)


@either_release
@pytest.mark.parametrize("stamps", [on_the_wall, lambda samples: samples])
@pytest.mark.parametrize("zone", ["JST-9", "PST8", "NPT-5:45"])
def test_no_hour_counts_twice_in_another_zone(vault, local_zone, store_first, stamps, zone):
    file = stamps(Samples.joined([meal("2025-05-06T16:00Z"), meal("2025-05-06T23:59Z"), meal("2025-05-07T05:00Z")]))
    store_first(vault, file)
    before = [(day.id, day.started_at.isoformat()) for day in stored_days(vault)]
    local_zone(zone)
    open_file(vault, file)
    assert minutes_worn(vault) == [4, 5]
    assert [(day.id, day.started_at.isoformat()) for day in stored_days(vault)] == before


def test_a_travellers_evening_joins_the_day_on_their_clock(vault, local_zone):
    open_file(vault, MORNING)
    local_zone("PST8")
    (day,) = open_file(vault, Samples.joined([MORNING, meal("2025-05-07T03:00Z")]))
    assert minutes_worn(vault) == [6]
    assert sum(slot.worn_s for slot in day.result.details.timeline) == pytest.approx(360, abs=1)


@either_release
@pytest.mark.parametrize("what", ["date", "side"])
def test_a_corrected_day_keeps_its_file_and_takes_those_of_its_new_place(vault, store_first, what):
    store_first(vault, MORNING)
    (day,) = stored_days(vault)
    moved = day.redated(day.started_at + timedelta(days=30)) if what == "date" else day.relabelled(side=Side.RIGHT)
    vault.results.save(moved)
    (again,) = open_file(vault, MORNING)
    assert (again.result.id, again.result.started_at, again.result.conditions) == (
        day.id,
        moved.started_at,
        moved.conditions,
    )
    assert open_file(vault, AFTERNOON)[0].new
    later = meal("2025-06-05T18:00Z" if what == "date" else "2025-05-06T18:00Z")
    assert open_file(vault, later, moved.conditions)[0].result.id == day.id
    assert sorted(minutes_worn(vault)) == [3, 6]


def test_each_arm_has_its_own_day(vault):
    open_file(vault, MORNING)
    assert open_file(vault, AFTERNOON, Conditions(side=Side.RIGHT))[0].new


def test_a_deleted_day_comes_back_with_its_own_file_and_stays_deleted_for_another(vault):
    day = open_file(vault, MORNING)[0].result
    vault.results.annotate(day.id, pain=None, note="Sore")
    vault.results.delete(day.id)
    (back,) = open_file(vault, MORNING)
    assert (back.effect, back.result.note) == (Effect.BROUGHT_BACK, "Sore")
    vault.results.delete(day.id)
    assert open_file(vault, AFTERNOON)[0].new
    assert minutes_worn(vault) == [3]
    vault.results.undo_delete(day.id)
    assert minutes_worn(vault) == [3, 3]


@either_release
def test_a_file_without_a_clock_is_cut_into_days_once_it_is_dated(vault, store_first):
    file = meal(None)
    store_first(vault, file)
    first = stored_days(vault)[0]
    assert first.undated and all(each.effect is Effect.NONE for each in open_file(vault, file))
    open_file(vault, file, when=datetime.fromisoformat("2025-05-06T23:59Z"))
    for _ in range(2):
        assert [(str(day.started_at), day.undated) for day in stored_days(vault)] == [
            ("2025-05-06 23:59:00+00:00", False),
            ("2025-05-07 00:00:00+00:00", False),
        ]
        assert minutes_worn(vault) == [1, 2]
        open_file(vault, file)
    (day,) = open_file(vault, file, when=date(2025, 5, 1))
    assert (day.result.id, day.result.started_at.date(), minutes_worn(vault)) == (first.id, date(2025, 5, 1), [3])


def test_files_without_a_clock_never_displace_each_other(vault):
    for file in (meal(None), meal(None, seed=1), meal("2025-05-06T12:00Z")):
        open_file(vault, file, when=date(2025, 5, 6))
    assert minutes_worn(vault) == [3, 3, 3]


@either_release
def test_files_of_a_wrong_clock_add_up_and_join_their_day_once_dated(vault, store_first):
    files = meal("2081-01-01T10:00Z"), meal("2081-01-01T12:00Z", seed=1)
    store_first(vault, files[0])
    (day,) = open_file(vault, files[1])
    assert (day.result.undated, minutes_worn(vault)) == (True, [6])
    open_file(vault, MORNING)
    for file in (*files, files[0]):
        (day,) = open_file(vault, file, when=date(2025, 5, 6))
        assert (day.result.undated, day.result.started_at.hour, minutes_worn(vault)) == (False, 8, [9])


@pytest.mark.parametrize("start", ["2025-05-06T08:00Z", "2025-05-06T08:01Z"])
def test_another_file_of_the_same_hours_is_called_neither_saved_already_nor_added(vault, start):
    open_file(vault, MORNING)
    assert [open_file(vault, meal(start, seed=1))[0].effect for _ in range(2)] == [Effect.SHARED_HOURS, Effect.NONE]


@pytest.mark.parametrize("sides", [(Side.LEFT, None), (None, Side.LEFT)])
def test_a_file_is_one_day_whether_or_not_its_arm_is_named(vault, sides):
    for side in (*sides, *sides):
        open_file(vault, MORNING, Conditions(side=side), correcting=("side",) if side else ())
    assert [day.conditions.side for day in stored_days(vault)] == [Side.LEFT]
    open_file(vault, AFTERNOON)
    assert minutes_worn(vault) == [6]


@pytest.mark.parametrize("order", [1, -1])
def test_days_and_another_measure_of_one_file_are_each_stored_their_own_way(vault, order):
    open_file(vault, MORNING)
    recording, (day,) = measured(AFTERNOON)
    found = [day.measurement, Measurement("walk", 180.0, {"symmetry": 0.9})][::order]
    for effects in ([Effect.ADDED, Effect.NEW], [Effect.NONE, Effect.NONE]):
        stored = store_imported(vault, recording, found, LEFT, [day.started_at] * 2)
        assert [each.effect for each in stored] == effects[::order]
    assert len(vault.results.briefs()) == 2
