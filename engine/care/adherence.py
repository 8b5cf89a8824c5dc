"""What was due and what was done. A result belongs to the day that the clock showed where it was measured."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from stepreach.engine.care.plans import Plan, PlanItem, plan_on
from stepreach.engine.care.trends import counted
from stepreach.engine.result import Result

RECENT_DAYS = 30


@dataclass(frozen=True)
class Task:
    item: PlanItem
    due: int
    done: int  # never more than is due: extra walks don't make up for a missed day

    @property
    def finished(self) -> bool:
        return self.done >= self.due


@dataclass(frozen=True)
class Day:
    day: date
    tasks: tuple[Task, ...]
    results: int

    @property
    def due(self) -> int:
        return sum(task.due for task in self.tasks)

    @property
    def done(self) -> int:
        return sum(task.done for task in self.tasks)


@dataclass(frozen=True)
class Adherence:
    done: int
    due: int
    days_with_data: int


def tasks_on(
    plans: Sequence[Plan], results: Iterable[Result], day: date, count_simulated: bool = False
) -> tuple[Task, ...]:
    """The patient's "Today", when `day` is their own date."""
    return days_between(plans, results, day, day, count_simulated)[0].tasks


def days_between(
    plans: Sequence[Plan], results: Iterable[Result], first: date, last: date, count_simulated: bool = False
) -> list[Day]:
    by_day = defaultdict(list)
    for result in counted(results, count_simulated):
        by_day[result.started_at.date()].append(result)
    return [Day(day, _tasks(plan_on(plans, day), by_day[day], day), len(by_day[day])) for day in each_day(first, last)]


def adherence_over(days: Iterable[Day], today: date) -> Adherence:
    """Today isn't over, so what is still to do isn't missed yet."""
    days = list(days)
    return Adherence(
        done=sum(day.done for day in days),
        due=sum(day.done if day.day >= today else day.due for day in days),
        days_with_data=sum(day.results > 0 for day in days),
    )


def first_recent_day(today: date) -> date:
    return today - timedelta(days=RECENT_DAYS - 1)


def each_day(first: date, last: date) -> list[date]:
    return [date.fromordinal(ordinal) for ordinal in range(first.toordinal(), last.toordinal() + 1)]


def _tasks(plan: Plan | None, results: list[Result], day: date) -> tuple[Task, ...]:
    items = [item for item in plan.prescription.items if item.due_on(day)] if plan else []
    done = [0] * len(items)
    # A result ticks one item. Those with the least choice go first, so that none takes another's only place.
    choices = [(result, [index for index, item in enumerate(items) if _fits(item, result)]) for result in results]
    for result, fitting in sorted(choices, key=lambda choice: (len(choice[1]), choice[0].plan_item_id is None)):
        unfinished = [index for index in fitting if done[index] < items[index].times_a_day]
        if unfinished:
            done[min(unfinished, key=lambda index: _preference(items[index], result))] += 1
    return tuple(Task(item, item.times_a_day, count) for item, count in zip(items, done, strict=True))


def _fits(item: PlanItem, result: Result) -> bool:
    conditions = result.conditions
    return (
        item.kind == result.kind
        and item.exercise_id in (None, conditions.exercise_id)
        and (item.side is None or conditions.side in (None, item.side))
    )


def _preference(item: PlanItem, result: Result) -> tuple[bool, bool]:
    return item.id != result.plan_item_id, item.side is None
