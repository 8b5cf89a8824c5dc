import random
from dataclasses import replace
from datetime import date, timedelta

import pytest

from stepreach.engine.care.adherence import Adherence, adherence_over, days_between, first_recent_day, tasks_on
from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.plans import Plan, PlanError, PlanItem, Prescription, next_plan, template_of
from stepreach.engine.care.schedule import Repeat, Schedule
from stepreach.engine.care.status import standing_of, status_of
from stepreach.storage.codec import from_plain, to_plain
from stepreach.storage.wording import date_text, say
from stepreach.storage.wording.care import item_summary
from tests.engine.care.caseload import TODAY, ago, kinds, ledger_of, standing, walk

ONCE, TUESDAYS = Schedule(Repeat.ONCE), (1,)  # today is a Tuesday
FOUR_WEEKLY = Schedule(Repeat.WEEKS, 4, TUESDAYS)


def day(days_ago):
    return ago(days_ago).date()


def sent(schedule, days_ago, earlier=(), others=(), **fields):
    """A later version carries the first day over, as the editor does."""
    if earlier and not schedule.first_day:
        schedule = replace(schedule, first_day=earlier[-1].prescription.items[0].schedule.first_day)
    item = PlanItem("walk", "test", **fields).scheduled(schedule)
    return next_plan(earlier, Prescription((item, *others)), "", ago(days_ago))


def due_days_ago(plans, results=()):
    return [(TODAY - each.day).days for each in days_between(plans, results, day(90), TODAY) if each.due]


def last_synced(schedule, days_ago):
    """The plan was sent, and its first test was done, on that day."""
    return Ledger().after({each.id: each for each in (sent(schedule, days_ago), walk(days_ago))}, day(days_ago), dict)


def on_today(plans, results=(), days_ago=0):
    return [(task.done, task.due) for task in tasks_on(plans, results, day(days_ago))]


@pytest.mark.parametrize(
    ("schedule", "due"),
    [
        (Schedule(Repeat.DAYS, 10), [31, 21, 11, 1]),
        (Schedule(Repeat.DAYS, 10, first_day=day(35), last_day=day(6)), [25, 15]),
        (FOUR_WEEKLY, [28, 0]),  # sent on a Saturday: the first Tuesday isn't four weeks off
        (Schedule(Repeat.WEEKS, 2, (1, 6)), [30, 21, 16, 7, 2]),
        (ONCE, [31]),
        (replace(ONCE, first_day=day(3)), [3]),
        (replace(ONCE, first_day=day(32)), [31]),
    ],
)
def test_it_counts_from_its_first_day_or_else_from_the_day_it_is_sent(schedule, due):
    assert due_days_ago([sent(schedule, 31)]) == due


@pytest.mark.parametrize("schedule", [ONCE, FOUR_WEEKLY, Schedule(Repeat.DAYS, 3)])
def test_a_new_version_keeps_the_rhythm_and_what_was_done(schedule):
    first, results = sent(schedule, 28), [walk(26)]
    plans = [first, sent(schedule, 20, [first], duration_min=3)]
    assert due_days_ago(plans, results) == due_days_ago([first], results)
    assert on_today(plans, results, 2) == []


def test_a_one_off_is_asked_for_again_when_it_is_given_a_new_day():
    first = sent(ONCE, 9)
    assert on_today([first, sent(replace(ONCE, first_day=TODAY), 2, [first])], [walk(9)]) == [(0, 1)]


@pytest.mark.parametrize("schedule", [ONCE, FOUR_WEEKLY, Schedule(Repeat.DAYS, 28)])
def test_a_missed_test_stays_on_offer_is_missed_once_and_counts_once_on_the_day_it_is_done(schedule):
    plans = [sent(schedule, 21)]
    plans.append(sent(schedule, 10, plans))
    assert (on_today(plans), standing(ledger_of(*plans)).adherence) == ([(0, 1)], Adherence(0, 1, 0))
    results = [walk(5), walk(5), walk(3)]
    assert [on_today(plans, results, days_ago) for days_ago in (6, 5, 4)] == [[(0, 1)], [(1, 1)], []]
    assert (due_days_ago(plans, results), standing(ledger_of(*plans, *results)).adherence) == ([5], Adherence(1, 1, 2))


def test_an_offer_ends_with_the_next_due_day_or_the_last_day_and_rest_days_have_none():
    assert standing(ledger_of(sent(FOUR_WEEKLY, 28), walk(0), walk(0))).adherence == Adherence(1, 2, 1)
    assert on_today([sent(replace(ONCE, last_day=day(1)), 5)]) == []
    assert on_today([sent(Schedule(Repeat.DAYS, 3), 1)]) == []
    assert on_today([sent(ONCE, 2, times_a_day=3)], [walk(2)]) == [(0, 2)]


def test_a_walk_ticks_todays_item_before_a_late_one_unless_it_was_started_from_that():
    plans = [sent(ONCE, 2, others=[PlanItem("walk")])]
    assert on_today(plans, [walk(0)]) == [(0, 1), (1, 1)]
    assert on_today(plans, [replace(walk(0), plan_item_id="test")]) == [(1, 1), (0, 1)]


def test_what_is_on_offer_asks_no_more_than_the_plan_now_does():
    plans = [sent(ONCE, 9, times_a_day=3)]
    plans.append(sent(ONCE, 5, plans, times_a_day=1))
    assert on_today(plans) == [(0, 1)]
    assert on_today(plans, [walk(9)]) == on_today(plans, [walk(2)]) == []


@pytest.mark.parametrize("long_ago", [0, 100])
@pytest.mark.parametrize("done", [False, True])
def test_a_walk_stays_with_the_offer_that_it_ticked_after_that_offer_has_gone(long_ago, done):
    other = PlanItem("walk", "other").scheduled(Schedule(Repeat.ONCE, first_day=day(long_ago + 6)))
    plans = [sent(replace(ONCE, last_day=day(long_ago + 2)), long_ago + 9, others=[other])]
    results = [replace(walk(long_ago + days_ago), plan_item_id="test") for days_ago in ((8, 4) if done else (4,))]
    assert on_today(plans, results) == ([] if done else [(0, 1)])
    ledger = ledger_of(*plans, *results)
    assert on_today(list(ledger.plans.values()), ledger.results.values()) == on_today(plans, results)


def test_the_ledger_remembers_a_one_off_that_was_done_long_ago():
    plans = [sent(ONCE, 200)]
    plans.append(sent(ONCE, 100, plans))
    ledger = ledger_of(*plans, walk(198), *(walk(120 - index) for index in range(70)))
    assert standing(ledger_of(walk(1), start=ledger)).adherence == Adherence(0, 0, 1)
    assert standing(ledger_of(walk(1), start=ledger_of(*plans))).adherence == Adherence(1, 1, 1)


def test_an_old_one_off_does_not_keep_every_version_since_in_the_ledger():
    plans = [sent(ONCE, 700)]
    for days_ago in range(600, 0, -100):
        plans.append(sent(ONCE, days_ago, plans))
    ledger = ledger_of(*plans, walk(450))
    assert [plan.from_day for plan in ledger.plans.values()] == [day(700), day(500), day(100)]
    assert standing(ledger_of(walk(1), start=ledger)).adherence == Adherence(0, 0, 1)


@pytest.mark.parametrize("seed", range(8))
def test_the_caseload_agrees_with_the_whole_record_as_it_comes_in(seed):
    chance, ledger, plans, results = random.Random(seed), Ledger(), [], []
    schedule = chance.choice([ONCE, FOUR_WEEKLY, Schedule(Repeat.DAYS, 45), Schedule(Repeat.WEEKS, 2, (0, 3))])
    for days_ago in range(120, 0, -5):
        if not plans or chance.random() < 0.3:
            plans.append(news := sent(schedule, days_ago, plans, times_a_day=chance.randint(1, 2)))
        else:
            results.append(news := walk(days_ago))
        today = day(days_ago)
        ledger = ledger.after({news.id: news}, today, dict)
        whole = adherence_over(days_between(plans, results, first_recent_day(today), today), today)
        assert standing_of(status_of(ledger, today), ago(days_ago), day(120)).adherence == whole


@pytest.mark.parametrize(
    ("every", "days_ago", "silent"),
    [(28, 27, False), (28, 31, False), (28, 32, True), (42, 45, False), (42, 46, True), (42, 83, True)],
)
def test_the_wait_for_a_test_is_no_silence_until_it_is_four_days_late(every, days_ago, silent):
    assert kinds(last_synced(Schedule(Repeat.DAYS, every), days_ago)) == (["silence"] if silent else [])


def test_a_month_after_a_one_off_with_nothing_to_come_is_a_silence():
    assert [kinds(last_synced(ONCE, days)) for days in (29, 30)] == [[], ["silence"]]


@pytest.mark.parametrize("schedule", [ONCE, FOUR_WEEKLY, Schedule(Repeat.DAYS, 3)])
def test_a_device_that_ignores_the_recurrence_asks_on_the_next_due_day_alone(schedule):
    plan = sent(replace(schedule, first_day=day(40)), 20)
    plain = to_plain(plan)
    assert from_plain(plain, Plan) == plan
    del plain["prescription"]["items"][0]["recurrence"]
    assert due_days_ago([from_plain(plain, Plan)]) == due_days_ago([plan])[:1]


def test_a_template_keeps_the_rhythm_and_counts_afresh():
    first = sent(Schedule(Repeat.DAYS, 10, last_day=day(55)), 60)
    template = template_of("Tests", first.prescription)
    assert due_days_ago([first, next_plan([first], template.prescription, "", ago(13))]) == [60, 13, 3]


@pytest.mark.parametrize(
    ("schedule", "cause"),
    [
        (Schedule(Repeat.DAYS, 0), "1 to 365 days"),
        (Schedule(Repeat.WEEKS, 53), "1 to 52 weeks"),
        (Schedule(Repeat.WEEKS, 2, ()), "no days"),
        (Schedule(Repeat.WEEKS, 2, (4,), last_day=TODAY), "before its first due day"),
        (Schedule(Repeat.ONCE, first_day=TODAY, last_day=date(2026, 3, 1)), "ends before"),
    ],
)
def test_a_schedule_that_cannot_be_followed_is_refused_with_the_cause(schedule, cause):
    with pytest.raises(PlanError) as refusal:
        sent(schedule, 0)
    assert cause in say(refusal.value.message)


def test_the_wording_gives_the_rhythm_and_the_next_day():
    def worded(schedule, **fields):
        return item_summary(sent(schedule, 7, **fields).prescription.items[0], TODAY)

    assert worded(FOUR_WEEKLY) == f"Every 4 weeks · Tue · next on {date_text(TODAY + timedelta(days=21))}"
    assert worded(ONCE, times_a_day=2, duration_min=6) == f"Once, on {date_text(day(7))} · 2 times that day · 6 minutes"
    assert worded(Schedule(Repeat.DAYS, 1)) == "Once a day"
