from datetime import date

import pytest

from stepreach.engine.care import trends
from stepreach.engine.care.trends import TrendMovement
from stepreach.engine.figures import Better, Figure
from stepreach.engine.result import Conditions, Origin
from tests.storage.examples import MORNING, walk

SYMMETRY = Figure("symmetry", "1", Better.HIGHER, noise=0.03, decimals=2)


def trend(*values):
    return trends.trend_of(SYMMETRY, [walk(str(day), value, day=day) for day, value in enumerate(values)])


@pytest.mark.parametrize(
    ("better", "after", "expected"),
    [
        (Better.HIGHER, 0.90, TrendMovement.SAME),
        (Better.HIGHER, 0.84, TrendMovement.SAME),
        (Better.HIGHER, 0.91, TrendMovement.BETTER),
        (Better.HIGHER, 0.83, TrendMovement.WORSE),
        (Better.LOWER, 0.83, TrendMovement.BETTER),
        (Better.NEITHER, 0.83, TrendMovement.LOWER),
        (Better.NEITHER, 0.91, TrendMovement.HIGHER),
    ],
)
def test_only_a_change_beyond_the_noise_has_a_direction(better, after, expected):
    assert trends.movement(Figure("x", "1", better, noise=0.03, decimals=2), 0.87, after) is expected


def test_one_odd_day_at_either_end_makes_no_trend():
    steady = trend(0.60, 0.80, 0.81, 0.80, 0.82, 0.99)
    assert (steady.start, steady.end, steady.movement) == (0.80, 0.82, TrendMovement.SAME)
    assert steady.noise_band == pytest.approx((0.77, 0.83))
    assert (steady.best.value, steady.latest.value) == (0.99, 0.99)


def test_a_result_that_could_not_tell_is_no_point_of_a_trend():
    assert trend(None, None) is None
    assert trend(None, 0.8).movement is None
    assert trend(0.7, None, 0.8).movement is TrendMovement.BETTER


def test_runs_hold_only_real_results_of_one_kind_and_conditions():
    results = [
        walk("b", day=1),
        walk("a"),
        walk("cued", day=2, conditions=Conditions(cues=True)),
        walk("outdoors", day=3, kind="community_walk"),
        walk("simulated", day=4, origin=Origin.SIMULATED),
    ]
    runs = trends.freshest_first(trends.comparable_runs(trends.counted(results)))
    assert [[result.id for result in run] for run in runs] == [["outdoors"], ["cued"], ["a", "b"]]


def test_totals_count_days_once_and_only_time_spent_walking():
    totals = trends.totals_of([walk("a"), walk("b", kind="community_walk"), walk("c", day=1, kind="arm_use")])
    assert (totals.results, len(totals.active_days), totals.walking_s) == (3, 2, 120)
    assert trends.day_value(SYMMETRY, [walk("a", 0.7), walk("b", 0.8), walk("c", 0.1, day=1)], MORNING.date()) == 0.75


def test_a_sunday_belongs_to_the_week_that_it_ends():
    week = trends.week_of(date(2026, 3, 8))
    assert (week[0], week[-1]) == (date(2026, 3, 2), date(2026, 3, 8))
