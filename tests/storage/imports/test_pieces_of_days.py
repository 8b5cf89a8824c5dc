"""However a recording of several days is cut into files, and in whichever order they come, its days are the same."""

import json
import random
from datetime import UTC, datetime
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from stepreach.engine.arm_use.detection.wear import NON_WEAR_RULES
from stepreach.engine.arm_use.log import ArmLog, JointLog, overlap, without
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.arm_use.summary import days_of
from stepreach.engine.arm_use.tracker import follow
from stepreach.engine.samples import Samples
from stepreach.engine.spans import merged
from stepreach.storage.codec import to_plain
from stepreach.storage.readers import Recording
from stepreach.storage.recording.imports import store_imported
from stepreach.sync.protocol import LARGEST_RECORD_BYTES
from tests.storage.imports.watches import LEFT, measured, open_file, stored_days, unix_s, worn

OFF, REST, USE, SHAKE = arm.lying_on_a_table, arm.resting, arm.handling, arm.trembling
WALK, EXERCISE = arm.walking(1.5), arm.repeating(20, elbow_deg=50, shoulder_deg=20)
# The sensor lies on a table over the first midnight, and is in use over the second. The clocks change between them.
STRETCHES = {
    "2025-03-29T23:38:07+01:00": ((USE, 5), (WALK, 2), (REST, 4), (OFF, 19), (USE, 3)),
    "2025-03-30T12:50:00+02:00": ((EXERCISE, 3), (SHAKE, 3), (OFF, 8), (USE, 4)),
    "2025-03-30T23:54:30+02:00": ((REST, 2), (USE, 7), (REST, 2)),
}
# What may differ for each cut that no other file spans, where the filters have only one side to go by.
SECONDS_A_CUT, MOVEMENTS_A_CUT = 8, 2
# And anywhere, since the rules look at other rows in a file that starts elsewhere, and some calls are close.
SHARE_OF_USE, SHARE_OF_MOVEMENTS = 0.015, 0.02


@cache
def whole(seed):
    return Samples.joined([worn(*scenes, seed=seed).shifted(unix_s(start)) for start, scenes in STRETCHES.items()])


@cache
def days_of_the_whole():
    return measured(whole(0), whole(10))[1]


def random_pieces(rng, rows):
    """They cover the whole. Some abut, some overlap, some lie inside others, and some come twice."""
    cuts = [0, *sorted(rng.sample(range(100, rows - 100, 101), rng.randint(2, 6))), rows]
    pieces = [(start, min(rows, stop + rng.choice([0, 0, 7, 4000]))) for start, stop in pairwise(cuts)]
    pieces += [(start := rng.randrange(rows - 9000), start + rng.randrange(100, 9000)) for _ in range(2)]
    pieces += rng.sample(pieces, 2)
    rng.shuffle(pieces)
    return pieces, [cut for cut in cuts[1:-1] if not any(start < cut < stop - 3000 for start, stop in pieces)]


@pytest.mark.parametrize("seed", [5, *(pytest.param(seed, marks=pytest.mark.long) for seed in range(6, 14))])
def test_random_pieces_in_random_order_give_the_days_of_the_whole(vault, local_zone, seed):
    local_zone("CET-1CEST,M3.5.0,M10.5.0/3")
    pieces, cuts = random_pieces(random.Random(seed), len(whole(0)))
    for start, stop in pieces:
        open_file(vault, whole(0)[start:stop], other=whole(10)[start:stop])
    days, expected = stored_days(vault), days_of_the_whole()
    assert [day.started_at.date() for day in days] == [day.started_at.date() for day in expected]
    for day, (true_start, true) in zip(
        days, ((day.started_at, day.measurement.details) for day in expected), strict=True
    ):
        times_s = whole(0).time_s[cuts] - true_start.timestamp()
        day_s = true.timeline[-1].start_s + true.timeline[-1].length_s
        count = int(np.count_nonzero((times_s > -60) & (times_s < day_s + 60)))
        found, within_s = day.details, SHARE_OF_USE * true.use_s + SECONDS_A_CUT * count
        assert found.worn_s == pytest.approx(true.worn_s, abs=1)
        assert seconds(found) == pytest.approx(seconds(true), abs=within_s)
        assert found.movements == pytest.approx(
            true.movements, abs=SHARE_OF_MOVEMENTS * true.movements + MOVEMENTS_A_CUT * count
        )
        assert [slot.clock_hour for slot in found.timeline] == [slot.clock_hour for slot in true.timeline]
        assert [slot.use_s for slot in found.timeline] == pytest.approx([s.use_s for s in true.timeline], abs=within_s)
    changes = vault.records.change_number()
    for start, stop in pieces[:3]:
        open_file(vault, whole(0)[start:stop])
    assert vault.records.change_number() == changes


@cache
def logs():
    return [follow([whole(seed)]) for seed in (0, 10)]


def seen_between(log, span):
    """What a file of that span would show, were the analysis untouched by where it starts."""
    recorded, still = overlap(log.recorded, [span]), tuple(overlap(spans, [span]) for spans in log.still)
    worn = without(
        recorded, merged(off for rule, spans in zip(NON_WEAR_RULES, still, strict=True) for off in rule.unworn(spans))
    )
    movements = [movement for movement in log.movements if span[0] <= movement.end_s < span[1]]
    use, tremor = (overlap(spans, worn) for spans in (log.use, log.tremor))
    return ArmLog(span, recorded, worn, use, tremor, movements, log.has_gyroscope, still=still)


@pytest.mark.parametrize("seed", range(12))
def test_what_random_pieces_show_adds_up_exactly(vault, local_zone, seed):
    local_zone("CET-1CEST,M3.5.0,M10.5.0/3")
    time_s = whole(0).time_s

    def days_between(start, stop):
        span = (float(time_s[start]), float(time_s[min(stop, len(time_s) - 1)]))
        started_at = datetime.fromtimestamp(round(span[0], 3)).astimezone()
        return list(days_of(*(seen_between(log, span) for log in logs()), started_at, None))

    for start, stop in random_pieces(random.Random(seed), len(time_s))[0]:
        days = days_between(start, stop)
        file = Recording(
            whole(0)[start:stop], "table", time_s[start], days[0].started_at, fingerprint=f"{start} {stop}"
        )
        store_imported(vault, file, [day.measurement for day in days], LEFT, [day.started_at for day in days])
    for day, true in zip(stored_days(vault), days_between(0, len(time_s)), strict=True):
        found, expected = day.details, true.measurement.details
        assert seconds(found) == pytest.approx(seconds(expected), abs=0.1)
        assert (found.movements, day.warnings) == (expected.movements, true.measurement.warnings)
        assert [s.use_s for s in found.timeline] == pytest.approx([s.use_s for s in expected.timeline], abs=0.11)


def seconds(details):
    return [details.worn_s, details.use_s, details.tremor_s, *vars(details.both_arms).values()]


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 1, 0), (1, 0, 2), (0, 2, 1)])
def test_a_stillness_that_is_cut_short_by_files_and_by_midnight_is_still_not_worn(vault, local_zone, order):
    local_zone("CET-1CEST,M3.5.0,M10.5.0/3")
    edges_s = [unix_s(f"2025-03-{moment}+01:00") for moment in ("29T23:00", "29T23:54", "30T00:04", "30T01:00")]
    for place in order:
        open_file(vault, whole(0).between(*edges_s[place : place + 2]))
    expected = [day.measurement.details.worn_s for day in measured(whole(0).between(edges_s[0], edges_s[3]))[1]]
    assert [day.details.worn_s for day in stored_days(vault)] == pytest.approx(expected, abs=1)


def test_the_busiest_day_fills_a_small_part_of_a_record():
    rng = np.random.default_rng(0)

    def movements():
        ends_s = np.cumsum(rng.integers(15, 85, 43_000)) / 25
        return [Movement(end_s - 0.5, end_s, 1.0, rng.random(), 9 * rng.random()) for end_s in ends_s.tolist()]

    def spans():
        return list(map(tuple, (np.cumsum(rng.integers(25, 400, 10_000)) / 25).reshape(-1, 2).tolist()))

    day = [(0.0, 86_399.0)]
    joints = JointLog(movements(), movements(), day, Arm.scaled(1.7, 70, None, None))
    log, other = (ArmLog(day[0], day, day, spans(), spans(), movements(), True, joints) for _ in range(2))
    (busiest,) = days_of(log, other, datetime(2025, 7, 1, tzinfo=UTC), UTC)
    assert len(json.dumps(to_plain(busiest.measurement))) < LARGEST_RECORD_BYTES / 4
