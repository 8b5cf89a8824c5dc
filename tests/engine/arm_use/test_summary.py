from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.arm_use.figures import is_part_day
from stepreach.engine.arm_use.log import ArmLog
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.summary import days_of, period_of, totals
from stepreach.engine.care.alerts import recorded_alerts
from stepreach.engine.care.ledger import Ledger
from stepreach.engine.figures import Better
from stepreach.engine.measures import shown_figures
from stepreach.engine.result import Occasion, Origin, Result
from stepreach.storage.codec import from_plain, to_plain
from stepreach.storage.wording.results import headline_text

BERLIN = ZoneInfo("Europe/Berlin")
HOUR = 3600.0


def log_of(hours, use_h, worn_h=None):
    def spans(spans_h):
        return [(start * HOUR, end * HOUR) for start, end in spans_h]

    worn, use = spans(worn_h or [(0, hours)]), spans(use_h)
    movements = [Movement(start_s, start_s + 2, 1.0) for start_s, _ in use]
    return ArmLog((0, hours * HOUR), worn, worn, use, [], movements, has_gyroscope=True)


def test_use_across_midnight_is_shared_between_the_days():
    start = datetime(2026, 5, 4, 14, 30, tzinfo=BERLIN)
    first, second = days_of(log_of(20, [(9, 10.5), (12, 12.25)]), None, start, BERLIN)
    assert (first.started_at, second.started_at) == (start, datetime(2026, 5, 5, tzinfo=BERLIN))
    assert [day.measurement.figures["use_min"] for day in (first, second)] == pytest.approx([30, 75])
    assert [day.measurement.figures["arm_movements"] for day in (first, second)] == [1, 1]
    assert {slot.clock_hour: slot.use_s for slot in second.measurement.details.timeline if slot.use_s} == {
        0: 3600,
        2: 900,
    }


@pytest.mark.parametrize(
    ("changed_on", "hours", "offset_after_h"), [(date(2026, 3, 29), 23, 2), (date(2026, 10, 25), 25, 1)]
)
def test_a_change_of_clock_makes_one_day_shorter_or_longer(changed_on, hours, offset_after_h):
    start = datetime(changed_on.year, changed_on.month, changed_on.day - 1, 12, tzinfo=BERLIN)
    midnight_h = 12 + hours
    log = log_of(midnight_h + 10, [(midnight_h - 0.5, midnight_h + 0.25)])
    _, changed, after = days_of(log, None, start, BERLIN)
    assert changed.started_at.date() == changed_on
    assert (after.started_at.hour, after.started_at.utcoffset()) == (0, timedelta(hours=offset_after_h))
    assert changed.measurement.figures["worn_h"] == pytest.approx(hours)
    assert [slot.clock_hour for slot in changed.measurement.details.timeline].count(2) == hours - 23
    assert [day.measurement.figures["use_min"] for day in (changed, after)] == pytest.approx([30, 15])


def test_a_day_with_too_few_hours_is_marked_and_has_nothing_to_judge():
    log = log_of(72, [(1, 2), (49, 50)], worn_h=[(0, 7.9), (48, 56.1)])
    short, enough = days_of(log, log, datetime(2026, 5, 4, tzinfo=BERLIN), BERLIN)
    judged = [figure.key for figure in ARM_USE.figures if figure.better is not Better.NEITHER]
    assert [short.measurement.figures[key] for key in judged] == [None, None]
    assert [warning.key for warning in short.measurement.warnings] == ["arm_use.warning.too_few_hours"]
    assert short.measurement.details.use_s == HOUR
    assert [enough.measurement.figures[key] for key in judged] == pytest.approx([60, 100])
    assert enough.started_at.date() == date(2026, 5, 6)


def test_a_part_days_figures_are_shown_though_they_are_not_stored():
    log = log_of(72, [(1, 2), (49, 50)], worn_h=[(0, 7.9), (48, 56.1)])
    days = days_of(log, log, datetime(2026, 5, 4, tzinfo=BERLIN), BERLIN)
    part, whole = (Result.of(day.measurement, Occasion(day.started_at, Origin.FILE)) for day in days)
    keys = ("use_min", "arm_movements", "tremor_min", "use_ratio_percent", "both_arms_min")
    assert [shown_figures(part)[key] for key in keys] == pytest.approx([60, 1, 0, 100, 60])
    assert shown_figures(part.brief())["use_min"] == pytest.approx(60)
    assert shown_figures(whole) == whole.figures
    assert (is_part_day(part.figures), is_part_day(whole.figures)) == (True, False)
    assert not is_part_day(period_of(log_of(1, [])).figures)


def test_the_arms_are_compared_only_while_both_sensors_were_worn():
    weaker, stronger = log_of(10, [(1, 2), (8, 9)]), log_of(10, [(1.5, 3.5)], worn_h=[(0, 5)])
    both = totals(weaker, stronger).both_arms
    assert (both.ratio, both.both_s) == (0.5, HOUR / 2)
    assert totals(weaker, log_of(10, [])).both_arms.ratio is None


def test_a_day_survives_being_stored():
    log = log_of(12, [(1, 2)])
    (day,) = days_of(log, log, datetime(2026, 5, 4, 8, tzinfo=BERLIN), BERLIN)
    result = Result.of(day.measurement, Occasion(day.started_at, Origin.FILE))
    assert from_plain(to_plain(result), Result) == result


def test_shorter_periods_are_no_decline_and_still_show_their_minutes():
    periods = [
        Result.of(
            period_of(log_of(hours, [(0, hours / 2)])), Occasion(datetime(2026, 3, day, tzinfo=BERLIN), Origin.SENSOR)
        )
        for day, hours in enumerate([2, 1, 0.2], start=1)
    ]
    assert recorded_alerts(Ledger({period.id: period for period in periods}), date(2026, 3, 4)) == []
    assert "60" in headline_text(periods[0])
