"""A plan while it is being written."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from stepreach.engine.care.plans import (
    Plan,
    PlanError,
    PlanItem,
    Prescription,
    Template,
    known_restrictions,
    new_item,
    settings_of,
)
from stepreach.engine.messages import StepreachError
from stepreach.engine.planning import PlanSetting
from stepreach.engine.result import Side
from stepreach.storage.wording import say
from stepreach.storage.wording.care import item_title
from stepreach.storage.wording.plan_settings import setting_label
from stepreach.views.clinician.typed import typed_count, typed_day, typed_number
from stepreach.views.clinician.unsent.drafts import Draft

DATES = ("first_day", "last_day")


def field_label(name: str) -> str:
    return say(f"clinician.editor.field.{name}")


@dataclass(frozen=True)
class ItemDraft:
    item: PlanItem  # holds all that is chosen by tapping
    typed: dict[str, str]

    @classmethod
    def of(cls, item: PlanItem) -> ItemDraft:
        values = {setting.name: item.setting(setting.name) for setting in settings_of(item.kind)}
        typed = {name: "" if value is None else f"{value:g}" for name, value in values.items()}
        return cls(item, typed | {"first_day": str(item.first_day or ""), "last_day": str(item.last_day or "")})

    @classmethod
    def new(cls, kind: str, **chosen: Any) -> ItemDraft:
        return cls.of(new_item(kind, **chosen))

    def typing(self, name: str, text: str) -> ItemDraft:
        return replace(self, typed={**self.typed, name: text})

    def choosing(self, **chosen: Any) -> ItemDraft:
        return replace(self, item=replace(self.item, **chosen))

    def read(self) -> PlanItem:
        values = {setting.name: self._number(setting) for setting in settings_of(self.item.kind)}
        first_day, last_day = (typed_day(self.typed[name], self._field(field_label(name))) for name in DATES)
        return replace(self.item.with_settings(values), first_day=first_day, last_day=last_day)

    def _number(self, setting: PlanSetting) -> float | None:
        field = self._field(setting_label(setting))
        value = (typed_count if setting.whole else typed_number)(self.typed.get(setting.name, ""), field)
        if value is None and setting.required:
            raise StepreachError("clinician.typed.count" if setting.whole else "clinician.typed.number", field=field)
        return value

    def _field(self, label: str) -> str:
        return f"{item_title(self.item)}, {label}"


@dataclass(frozen=True)
class UnsentPlan:
    rules: Prescription = Prescription()  # all but its items
    items: tuple[ItemDraft, ...] = ()
    follows: str = ""  # the id of the version from which it began
    template_name: str = ""

    @classmethod
    def after(cls, plan: Plan | None) -> UnsentPlan:
        return replace(cls.of(plan.prescription), follows=plan.id) if plan else cls()

    @classmethod
    def of(cls, start: Prescription) -> UnsentPlan:
        return cls(start, tuple(map(ItemDraft.of, start.items)))


class PlanDraft:
    """The edits that can be made to `draft`. `start` is the plan in force."""

    def __init__(self, start: Prescription, draft: Draft[UnsentPlan] | None = None) -> None:
        self._start = start
        self._draft = draft or Draft(UnsentPlan.of(start))

    @property
    def rules(self) -> Prescription:
        return self._draft.value.rules

    @property
    def items(self) -> tuple[ItemDraft, ...]:
        return self._draft.value.items

    def read(self) -> Prescription:
        return replace(self.rules, items=tuple(draft.read() for draft in self.items))

    def to_send(self, today: date) -> Prescription:
        """A new version starts today, so a last day before that is a slip, unless the activity has simply run out."""
        prescription = self.read()
        for number, item in enumerate(prescription.items, start=1):
            if item.last_day and item.last_day < today and item not in self._start.items:
                raise PlanError("plan.error.ended", number=number)
        return prescription

    def add(self, draft: ItemDraft) -> None:
        self._draft.edit(items=(*self.items, draft))

    def remove(self, item_id: str) -> None:
        self._draft.edit(items=tuple(draft for draft in self.items if draft.item.id != item_id))

    def type(self, item_id: str, name: str, text: str) -> None:
        self._change(item_id, lambda draft: draft.typing(name, text))

    def choose_side(self, item_id: str, side: Side | None) -> None:
        self._change(item_id, lambda draft: draft.choosing(side=side))

    def flip_weekday(self, item_id: str, day: int) -> None:
        self._change(item_id, lambda draft: draft.choosing(weekdays=tuple(sorted({day} ^ set(draft.item.weekdays)))))

    def set_rule(self, name: str, value: Any) -> None:
        self._draft.edit(rules=replace(self.rules, **{name: value}))

    def permit(self, restriction: str, permitted: bool) -> None:
        self._draft.edit(rules=self.rules.permitting(restriction, permitted))

    def allow(self, kind: str, allowed: bool) -> None:
        others = tuple(each for each in self.rules.switched_off if each != kind)
        self.set_rule("switched_off", others if allowed else (*others, kind))

    def use(self, template: Template) -> None:
        """It keeps the taught exercises, and lifts no restriction that was set for this patient's safety."""
        rules, added = self.rules, template.prescription
        items = (*map(ItemDraft.of, added.items), *(draft for draft in self.items if draft.item.exercise_id))
        rules = replace(
            rules,
            switched_off=tuple(dict.fromkeys((*rules.switched_off, *added.switched_off))),
            companion=rules.companion or added.companion,
        )
        for restriction in known_restrictions():
            rules = rules.permitting(restriction, rules.permits(restriction) and added.permits(restriction))
        self.restore(rules, items)

    def restore(self, rules: Prescription, items: tuple[ItemDraft, ...]) -> None:
        self._draft.edit(rules=rules, items=items)

    def _change(self, item_id: str, change: Callable[[ItemDraft], ItemDraft]) -> None:
        self._draft.edit(items=tuple(change(draft) if draft.item.id == item_id else draft for draft in self.items))
