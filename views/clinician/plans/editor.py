"""Writing the next version of a plan, from the last one or from a template."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import flet as ft

from stepreach.engine.care.plans import (
    LONGEST_NOTE,
    PlanItem,
    Prescription,
    Template,
    in_force,
    known_restrictions,
    latest_plan,
    planning_of,
    template_of,
)
from stepreach.engine.measures import MEASURES
from stepreach.storage.wording import date_text, kind_name, say
from stepreach.storage.wording.schedules import outlook_text
from stepreach.sync.clinic.records.reading import PatientFile
from stepreach.views.clinician.parts import two_columns, with_button
from stepreach.views.clinician.patient.delivery import cannot_follow, unreachable
from stepreach.views.clinician.patient.frame import load_patient_file, precautions
from stepreach.views.clinician.patient.identity import identity_line
from stepreach.views.clinician.plans.draft import ItemDraft, PlanDraft, UnsentPlan
from stepreach.views.clinician.plans.item_card import item_card
from stepreach.views.clinician.session import ClinicianSession, Reload
from stepreach.views.clinician.unsent.drafts import Draft, restored_line, use_draft
from stepreach.views.components import component
from stepreach.views.measures import VIEWS
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.inputs import text_input, toggle
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.panels import card, caution, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import small


@dataclass(frozen=True)
class Shown:
    patient_file: PatientFile
    templates: list[Template]


def load(session: ClinicianSession, patient_id: str) -> Shown:
    return Shown(load_patient_file(session, patient_id), session.clinic.templates.all(session.who))


@component
def PlanEditor(session: ClinicianSession, shown: Shown, reload: Reload) -> ft.Control:
    patient_file = shown.patient_file
    fresh = UnsentPlan.after(latest_plan(patient_file.plans))
    unsent = use_draft(session, patient_file.patient.id, "edit-plan", fresh)
    plan = PlanDraft(in_force(patient_file.plans), unsent)
    overtaken = caution(say("clinician.editor.overtaken")) if unsent.value.follows != fresh.follows else None

    def use(template: Template) -> None:
        undo = partial(plan.restore, plan.rules, plan.items)
        plan.use(template)
        shell().tell(say("clinician.templates.used", name=template.name), undo=undo)

    async def send() -> None:
        prescription = plan.to_send(patient_file.standing.today)
        sent = await asyncio.to_thread(
            session.clinic.care.send_plan, session.who, patient_file.patient.id, prescription, session.zone
        )
        unsent.clear(UnsentPlan.after(sent))
        shell().back()
        shell().tell(
            say(
                "clinician.editor.sent" if patient_file.paired else "clinician.editor.saved",
                day=date_text(sent.from_day),
            )
        )

    today = patient_file.standing.today
    scheduled = plan.scheduled_items(today)
    items = [
        item_card(plan, number, draft, today, _outlook(patient_file, scheduled.get(draft.item.id)))
        for number, draft in enumerate(plan.items, start=1)
    ]
    # Nothing stands beside an activity: Tab goes line by line across the page, and would stray into the other column.
    activities = stack([*items, _adding(patient_file, plan)])
    below = two_columns([_rules(plan)], [_Templates(session, shown.templates, unsent, plan.read, use, reload)])
    head = [
        identity_line(session, patient_file.patient),
        precautions(patient_file.patient.details),
        unreachable(patient_file),
    ]
    return Screen(
        say("clinician.editor.title", name=patient_file.patient.details.name),
        [stack([*head, restored_line(unsent, fresh)], gap_dp=8), activities, below],
        [overtaken, button(say("clinician.editor.send"), ft.Icons.SEND, use_busy(send), filled=True)],
        wide=True,
    )


def _outlook(patient_file: PatientFile, item: PlanItem | None) -> list[ft.Control | None]:
    """What a schedule comes to, so that a slip shows before the plan is sent."""
    if item is None:
        return []
    days = small(outlook_text(item.schedule, patient_file.standing.today)) if item.recurrence else None
    return [days, cannot_follow(patient_file, [item])]


def _plannable() -> list[str]:
    """The kinds that a patient can do in the app."""
    return [kind for kind in MEASURES if VIEWS[kind].screens]


def _adding(patient_file: PatientFile, plan: PlanDraft) -> ft.Control:
    def adder(name: str, kind: str, **chosen: Any) -> ft.Control:
        side = patient_file.patient.details.side if planning_of(kind).has_side else None
        return button(name, ft.Icons.ADD, lambda: plan.add(ItemDraft.new(kind, side=side, **chosen)))

    taught = [kind for kind in _plannable() if planning_of(kind).of_taught_exercise]
    buttons = [adder(kind_name(kind), kind) for kind in _plannable() if kind not in taught]
    buttons += [
        adder(each.name, kind, exercise_id=each.id, exercise_name=each.name)
        for kind in taught
        for each in patient_file.exercises
    ]
    hint = None if patient_file.exercises else small(say("clinician.exercises.none"))
    return card([button_row(buttons), hint], title=say("clinician.editor.add"))


def _rules(plan: PlanDraft) -> ft.Control:
    rules = plan.rules

    companion = toggle(say("clinician.editor.companion"), rules.companion, partial(plan.set_rule, "companion"))
    permitted = [
        toggle(say(f"plan.restriction.{name}.allow"), rules.permits(name), partial(plan.permit, name))
        for name in known_restrictions()
    ]
    allowed = [
        toggle(
            say("clinician.editor.allow", activity=kind_name(kind).lower()),
            rules.allows(kind),
            partial(plan.allow, kind),
        )
        for kind in _plannable()
    ]
    note = text_input(
        say("clinician.editor.note"), rules.note, partial(plan.set_rule, "note"), lines=2, longest=LONGEST_NOTE
    )
    switches = stack([companion, *permitted, *allowed], gap_dp=0)
    return card([switches, note], title=say("clinician.editor.safety"))


@component
def _Templates(
    session: ClinicianSession,
    templates: list[Template],
    unsent: Draft[UnsentPlan],
    prescription: Callable[[], Prescription],
    use: Callable[[Template], None],
    reload: Reload,
) -> ft.Control:
    set_name = unsent.setter("template_name")

    async def store(template: Template) -> None:
        await asyncio.to_thread(session.clinic.templates.save, session.who, template)
        reload()

    async def save() -> None:
        template = template_of(unsent.value.template_name, prescription())
        namesake = next((each for each in templates if each.name.casefold() == template.name.casefold()), None)
        await store(replace(template, id=namesake.id) if namesake else template)
        set_name("")
        shell().tell(say("clinician.templates.saved"), undo=partial(store, namesake) if namesake else None)

    async def delete(template: Template) -> None:
        await asyncio.to_thread(session.clinic.templates.delete, session.who, template.id)
        reload()
        shell().tell(say("clinician.templates.deleted", name=template.name), undo=partial(store, template))

    rows = [
        with_button(
            button(say("clinician.templates.use", name=each.name), None, partial(use, each)),
            icon_button(
                say("clinician.templates.delete", name=each.name), ft.Icons.DELETE_OUTLINE, partial(delete, each)
            ),
        )
        for each in templates
    ]
    form = [
        text_input(say("clinician.templates.name"), unsent.value.template_name, set_name, longest=80),
        button(say("clinician.templates.save"), ft.Icons.BOOKMARK_ADD_OUTLINED, use_busy(save)),
    ]
    return card([*rows, *form], title=say("clinician.templates.title"))
