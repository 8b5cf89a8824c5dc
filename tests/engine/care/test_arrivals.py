from dataclasses import replace
from datetime import timedelta

import pytest

from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.profile import Fall
from stepreach.engine.care.review import review_since
from stepreach.engine.messages import Message
from stepreach.engine.result import STOPPED_FOR_PAIN, UNDATED, Origin
from stepreach.storage.wording.care import alert_text, review_note
from tests.engine.care.caseload import TODAY, ago, kinds, ledger_of, standing, walk, walks

YEAR = timedelta(days=365)


def pushed(ledger, *results, clock_ahead=timedelta(), everything=dict):
    return ledger.after({result.id: result for result in results}, TODAY, everything, clock_ahead)


def by_clock(result, ahead):
    return replace(result, started_at=result.started_at + ahead)


@pytest.mark.parametrize("ahead", [YEAR, -YEAR, timedelta(days=9), timedelta(days=-9)])
@pytest.mark.parametrize("earlier", [[], [walk(6)]])
@pytest.mark.parametrize("clock_told", [True, False])
def test_pain_is_raised_whatever_the_phones_clock_says(ahead, earlier, clock_told):
    result = by_clock(walk(0, pain=9), ahead)
    ledger = pushed(ledger_of(*earlier), result, clock_ahead=ahead * clock_told)
    (pain,) = [alert for alert in standing(ledger).alerts if alert.kind == "pain"]
    assert pain.amount == 9 and pain.day <= TODAY
    assert "pain" not in kinds(ledger.acknowledging([pain.key]))
    assert "pain" not in kinds(ledger, ago(-31))


@pytest.mark.parametrize("ahead", [YEAR, -YEAR])
@pytest.mark.parametrize("clock_told", [True, False])
def test_a_wrong_clock_makes_no_silence_and_hides_none(ahead, clock_told):
    ledger = pushed(ledger_of(walk(6)), by_clock(walk(0), ahead), clock_ahead=ahead * clock_told)
    assert (kinds(ledger), kinds(ledger, ago(-4))) == ([], ["silence"])


def test_a_result_from_next_year_is_the_latest_only_until_the_next_arrives():
    ledger = ledger_of(by_clock(walk(0.1, 0.5), YEAR))
    assert [(latest.day, latest.value) for latest in standing(ledger).latest] == [(TODAY, 0.5)]
    assert standing(ledger_of(walk(0, 0.8), start=ledger)).latest[0].value == 0.8


@pytest.mark.parametrize("ahead", [YEAR, -YEAR])
def test_a_decline_under_a_wrong_clock_is_raised_and_outlasts_a_recount(ahead):
    run = walks(*[0.9] * 7, 0.7, 0.7, 0.7)
    sent = {result.id: result for result in (*run[:7], *(by_clock(result, ahead) for result in run[7:]))}
    ledger = pushed(Ledger(), *sent.values(), clock_ahead=ahead)
    assert kinds(ledger) == kinds(ledger.after({run[0].id: None}, TODAY, sent.copy)) == ["decline"]


def test_a_fall_under_a_wrong_clock_has_its_true_day():
    ledger = ledger_of(walk(0)).after({"fall": Fall(ago(1) - YEAR, nearly=False)}, TODAY, dict, -YEAR)
    assert [alert.day for alert in standing(ledger).alerts] == [ago(1).date()]


def test_the_old_pain_in_a_first_upload_is_no_news_though_it_comes_in_several_parts():
    old = walk(200, pain=8)
    ledger = ledger_of(walk(0), start=ledger_of(walk(100, pain=7), start=ledger_of(old)))
    assert kinds(ledger) == kinds(ledger_of(replace(old, note="It was my knee"), start=ledger)) == []


@pytest.mark.parametrize("file", [replace(walk(0), warnings=(UNDATED,)), walk(-1800), walk(20000)])
def test_a_file_with_no_credible_date_is_not_the_latest_and_makes_no_decline_until_it_is_dated(file):
    files = [replace(file, id=str(number), origin=Origin.FILE, figures={"symmetry": 0.5}) for number in range(3)]
    level = [walk(days) for days in range(5, 12)]
    ledger = ledger_of(*files, start=ledger_of(*level))
    assert (kinds(ledger), standing(ledger).latest[0].value) == (["silence"], 0.9)
    dated = [each.redated(ago(1)) for each in files]
    assert kinds(pushed(ledger, *dated, everything=lambda: {each.id: each for each in level})) == ["decline"]


def test_pain_on_an_undated_file_is_raised_and_says_that_its_day_is_in_doubt():
    file = replace(walk(0, pain=9, origin=Origin.FILE), warnings=(UNDATED,))
    (alert,) = standing(ledger_of(walk(0), file)).alerts
    assert "in doubt" in alert_text(alert)


def test_a_stop_for_pain_before_anything_was_measured_alerts_and_is_no_result():
    stop = replace(walk(0), figures={}, warnings=(Message(STOPPED_FOR_PAIN),))
    row = standing(ledger_of(walk(6), stop))
    assert [alert_text(alert) for alert in row.alerts] == ["Stopped because it hurt (Walking training)"]
    assert (row.latest[0].value, row.adherence.days_with_data) == (0.9, 1)
    assert "Stopped once because it hurt" in review_note(review_since(ago(3).date(), TODAY, [stop], [], []), {})
