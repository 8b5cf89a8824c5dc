from dataclasses import replace
from random import Random

import pytest

from benchmarks.alerts import false_alerts_a_month, share_caught
from stepreach.engine.care.review import review_since
from stepreach.engine.care.trends import TrendMovement, trend_of
from stepreach.engine.gait.measure import SYMMETRY
from stepreach.engine.result import Origin
from stepreach.storage.wording.care import review_note
from tests.engine.care.caseload import TODAY, ago, kinds, ledger_of, standing, walk, walks


def day_by_day(values, acknowledging=False):
    """The alerts after each result."""
    ledger, raised = ledger_of(), []
    for days_ago, value in zip(range(len(values) - 1, -1, -1), values, strict=True):
        ledger = ledger_of(walk(days_ago, value), start=ledger)
        raised.append([alert for alert in standing(ledger).alerts if alert.decline])
        if acknowledging:
            ledger = ledger.acknowledging(alert.key for alert in raised[-1])
    return raised


@pytest.mark.parametrize("level_days", [0, 10])
def test_a_slide_over_two_weeks_is_one_alert_that_follows_it_down(level_days):
    raised = day_by_day([0.92] * level_days + [0.92 - 0.18 * day / 13 for day in range(14)])
    assert raised[-5] and len({alert.key for alerts in raised for alert in alerts}) == 1
    decline = raised[-1][0].decline
    assert decline.before > 0.9 and decline.after < 0.76


def test_a_slide_over_three_months_is_raised():
    assert kinds(ledger_of(*walks(*(0.92 - 0.18 * day / 90 for day in range(90))))) == ["decline"]


@pytest.mark.parametrize("odd_day", range(12))
def test_one_good_day_among_level_ones_raises_nothing(odd_day):
    assert not any(day_by_day([0.99 if day == odd_day else 0.8 for day in range(16)]))


@pytest.mark.parametrize("odd_day", range(3, 12))
def test_nor_does_one_bad_day(odd_day):
    assert not any(day_by_day([0.5 if day == odd_day else 0.8 for day in range(16)]))


def test_a_patient_whose_days_always_differ_widely_needs_a_wider_drop():
    erratic = [0.7, 0.9, 0.8, 0.7, 0.9, 0.8, 0.9, 0.7, 0.8, 0.9, 0.7, 0.8]
    assert kinds(ledger_of(*walks(*erratic, 0.7, 0.71, 0.7))) == []
    assert kinds(ledger_of(*walks(*[0.8] * 12, 0.7, 0.71, 0.7))) == ["decline"]


@pytest.mark.parametrize("afterwards", [[0.74, 0.75, 0.74], [0.78, 0.7, 0.7, 0.7], [0.9, 0.7, 0.7, 0.7]])
def test_an_acknowledged_decline_does_not_return_on_a_better_result(afterwards):
    raised = day_by_day([0.9] * 7 + [0.7] * 3 + afterwards + [0.7] * 15, acknowledging=True)
    assert sum(map(len, raised)) == 1


def test_a_decline_is_acknowledged_as_far_as_it_has_gone():
    ledger = ledger_of(*walks(*[0.9] * 7, 0.8, 0.8, 0.8, 0.7, 0.7, 0.7, 0.6, 0.6, 0.6))
    ledger = ledger.acknowledging(alert.key for alert in standing(ledger).alerts)
    assert kinds(ledger) == kinds(ledger_of(walk(0, 0.6), start=ledger)) == []


def test_a_file_dated_years_ahead_does_not_take_the_acknowledgement():
    misdated = replace(walk(-2000, 0.9), origin=Origin.FILE)
    ledger = ledger_of(*walks(*[0.9] * 7, 0.8, 0.8, 0.8, 0.7, 0.7, 0.7, 0.6, 0.6, 0.6), misdated)
    assert kinds(ledger) == ["decline"]
    assert kinds(ledger.acknowledging((alert.key for alert in standing(ledger).alerts), TODAY)) == []


def test_a_second_decline_after_a_recovery_is_news():
    raised = day_by_day([0.9] * 7 + [0.7] * 3 + [0.9] * 7 + [0.7] * 3, acknowledging=True)
    assert sum(map(len, raised)) == 2


def test_a_trend_is_worse_exactly_where_there_is_an_alert_and_names_the_same_values():
    random, worse = Random(3), 0
    for _ in range(300):
        values = [0.8]
        for _ in range(random.randrange(40)):
            values.append(values[-1] + random.gauss(0, 0.02))
        run = walks(*values)
        trend, declines = trend_of(SYMMETRY, run), [alert.decline for alert in standing(ledger_of(*run)).alerts]
        expected = [(trend.start, trend.end)] if trend.movement is TrendMovement.WORSE else []
        assert [(decline.before, decline.after) for decline in declines] == expected
        worse += len(expected)
    assert 30 < worse < 270


def test_a_drop_after_a_long_gain_is_worse_and_a_doubtful_one_is_not_yet_called():
    assert trend_of(SYMMETRY, walks(*[0.6] * 5, *[0.92] * 7, *[0.8] * 3)).movement is TrendMovement.WORSE
    assert trend_of(SYMMETRY, walks(0.9, 0.84)).movement is None


def test_simulated_patients_raise_few_false_alerts_and_their_declines_are_caught():
    assert false_alerts_a_month(patients=20, days=60, seed=5) < 0.2
    assert share_caught(trials=95, level_days=10, seed=5) > 0.9


@pytest.mark.parametrize(("later", "expected"), [(10, ["pain"]), (6, []), (None, [])])
@pytest.mark.parametrize("withdrawn_between", [False, True])
def test_acknowledged_pain_is_raised_again_only_when_it_is_scored_higher(later, expected, withdrawn_between):
    result = walk(0, pain=6)
    ledger = ledger_of(result).acknowledging([f"pain:{result.id}"])
    if withdrawn_between:
        ledger = ledger.after({result.id: None}, result.started_at.date(), dict)
    ledger = ledger_of(replace(result, pain=later, note="edited"), start=ledger)
    assert kinds(ledger) == expected
    assert kinds(ledger.acknowledging([f"pain:{result.id}"])) == []


def test_so_is_pain_that_was_acknowledged_under_the_first_release():
    result = walk(0, pain=6)
    ledger = replace(ledger_of(result), acknowledged=(f"pain:{result.id}",))
    assert kinds(ledger) == []
    assert kinds(ledger_of(replace(result, pain=10), start=ledger)) == ["pain"]


@pytest.mark.parametrize(
    ("values", "words"), [((0.9, 0.85, 0.8), "too soon to tell"), ((0.9, 0.9, 0.6), "worse, from")]
)
def test_what_changed_says_worse_only_where_the_alert_does(values, words):
    assert words in review_note(review_since(ago(1).date(), TODAY, walks(*values), [], []), {})
