"""What a clinician prescribes. A plan is never edited: each change is a new version, so the past stays as it was."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date, datetime

from stepreach.engine.messages import StepreachError
from stepreach.engine.result import Side, new_id

EVERY_DAY = (0, 1, 2, 3, 4, 5, 6)  # Monday is 0
MOST_ITEMS = 30
LONGEST_NOTE = 1000
# Wide enough for any prescription, and narrow enough to catch a slip of the keyboard.
RANGES: dict[str, tuple[float, float]] = {
    "times_a_day": (1, 10),
    "threshold": (0.5, 0.99),
    "duration_min": (1, 120),
    "sets": (1, 10),
    "repetitions": (1, 100),
    "rest_s": (0, 600),
    "daily_goal_min": (1, 960),
}


class PlanError(StepreachError):
    """A plan that a patient could not follow."""


@dataclass(frozen=True)
class PlanItem:
    """One activity, and how often. A setting of None is left to the app or the patient."""

    kind: str
    id: str = field(default_factory=new_id)
    times_a_day: int = 1
    weekdays: tuple[int, ...] = EVERY_DAY
    first_day: date | None = None
    last_day: date | None = None
    side: Side | None = None
    threshold: float | None = None  # of symmetry; overrides the automatic one
    duration_min: int | None = None
    exercise_id: str | None = None
    exercise_name: str = ""
    sets: int | None = None
    repetitions: int | None = None
    rest_s: int | None = None
    daily_goal_min: int | None = None  # of arm use

    def runs_on(self, day: date) -> bool:
        return (self.first_day or day) <= day <= (self.last_day or day)

    def due_on(self, day: date) -> int:
        return self.times_a_day if day.weekday() in self.weekdays and self.runs_on(day) else 0


@dataclass(frozen=True)
class Prescription:
    """What a plan says, apart from whom it is for and since when. The default restricts nothing."""

    items: tuple[PlanItem, ...] = ()
    switched_off: tuple[str, ...] = ()  # kinds that the patient must not do
    leg_advice: bool = True
    overhead_reaches: bool = True
    companion: bool = False
    note: str = ""

    def allows(self, kind: str) -> bool:
        return kind not in self.switched_off

    def item_for(self, kind: str, day: date, exercise_id: str | None = None) -> PlanItem | None:
        """The item whose settings apply to an activity, on a rest day too."""
        running = [
            item for item in self.items if item.kind == kind and item.runs_on(day) and item.exercise_id == exercise_id
        ]
        return max(running, key=lambda item: item.due_on(day) > 0, default=None)


@dataclass(frozen=True)
class Plan:
    id: str
    version: int
    issued_at: datetime  # by the clinic's clock
    from_day: date  # the patient's own day on which it was issued
    prescription: Prescription
    author: str = ""


@dataclass(frozen=True)
class Template:
    name: str
    prescription: Prescription
    id: str = field(default_factory=new_id)


def latest_plan(plans: Iterable[Plan]) -> Plan | None:
    # Version numbers can repeat after the clinic is restored from a backup, and its clock can't.
    return max(plans, key=lambda plan: (plan.issued_at, plan.version), default=None)


def plan_on(plans: Iterable[Plan], day: date) -> Plan | None:
    return latest_plan(plan for plan in plans if plan.from_day <= day)


def in_force(plans: Iterable[Plan]) -> Prescription:
    """What the app obeys. A restriction holds from the moment it arrives, whatever the date."""
    plan = latest_plan(plans)
    return plan.prescription if plan else Prescription()


def next_plan(
    plans: Iterable[Plan], prescription: Prescription, author: str, now: datetime, *, clock_trusted: bool = False
) -> Plan:
    """`now` carries the patient's UTC offset, so that the new version starts on their day.

    A clock that was set back mustn't rewrite the past, so only a trusted one starts it before the previous version.
    """
    check(prescription)
    previous = latest_plan(plans)
    if previous is None:
        return Plan(new_id(), 1, now, now.date(), prescription, author)
    from_day = now.date() if clock_trusted else max(now.date(), previous.from_day)
    return Plan(new_id(), previous.version + 1, max(now, previous.issued_at), from_day, prescription, author)


def template_of(name: str, prescription: Prescription) -> Template:
    """Without what belongs to one patient: dates, sides, the note, and exercises taught on their own body."""
    if not name.strip():
        raise PlanError("plan.error.template_name")
    items = [item for item in prescription.items if item.exercise_id is None]
    general = tuple(replace(item, first_day=None, last_day=None, side=None) for item in items)
    template = Template(name.strip(), replace(prescription, items=general, note=""))
    check(template.prescription)
    return template


def check(prescription: Prescription) -> None:
    if len(prescription.items) > MOST_ITEMS:
        raise PlanError("plan.error.too_many", most=MOST_ITEMS)
    if len(prescription.note) > LONGEST_NOTE:
        raise PlanError("plan.error.long_note", most=LONGEST_NOTE)
    for number, item in enumerate(prescription.items, start=1):
        _check_item(item, number)
        if not prescription.allows(item.kind):
            raise PlanError("plan.error.switched_off", number=number)


def _check_item(item: PlanItem, number: int) -> None:
    for name, (lowest, highest) in RANGES.items():
        value = getattr(item, name)
        if value is not None and not lowest <= value <= highest:
            raise PlanError(f"plan.error.range.{name}", number=number, lowest=lowest, highest=highest)
    if not item.weekdays or not set(item.weekdays) <= set(EVERY_DAY):
        raise PlanError("plan.error.no_days", number=number)
    if item.first_day and item.last_day and item.last_day < item.first_day:
        raise PlanError("plan.error.ends_first", number=number)
