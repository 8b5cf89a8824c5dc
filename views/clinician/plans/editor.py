"""Writing the next version of a plan, from the last one or from a template."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import flet as ft

from stepreach.engine.care.plans import (
    EVERY_DAY,
    LONGEST_NOTE,
    Prescription,
    Template,
    in_force,
    known_restrictions,
    latest_plan,
    planning_of,
    settings_of,
    template_of,
)
from stepreach.engine.measures import MEASURES
from stepreach.storage.wording import date_text, kind_name, say
from stepreach.storage.wording.care import item_title
from stepreach.storage.wording.plan_settings import setting_hint, setting_label
from stepreach.sync.clinic.records.reading import PatientFile
from stepreach.views.clinician.parts import columns, side_options, two_columns, with_button
from stepreach.views.clinician.patient.delivery import unreachable
from stepreach.views.clinician.patient.frame import load_patient_file, precautions
from stepreach.views.clinician.patient.identity import identity_line
from stepreach.views.clinician.plans.draft import DATES, ItemDraft, PlanDraft, UnsentPlan, field_label
from stepreach.views.clinician.session import ClinicianSession, Reload
from stepreach.views.clinician.unsent.drafts import Draft, restored_line, use_draft
from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.inputs import choice, text_input, toggle
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.panels import card, caution, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import heading, small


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

    items = [_item(plan, number, draft) for number, draft in enumerate(plan.items, start=1)]
    left = [*items, _adding(patient_file, plan)]
    right = [_rules(plan), _Templates(session, shown.templates, unsent, plan.read, use, reload)]
    head = [
        identity_line(session, patient_file.patient),
        precautions(patient_file.patient.details),
        unreachable(patient_file),
    ]
    return Screen(
        say("clinician.editor.title", name=patient_file.patient.details.name),
        [stack([*head, restored_line(unsent, fresh)], gap_dp=8), two_columns(left, right, left_share=7.6)],
        [overtaken, button(say("clinician.editor.send"), ft.Icons.SEND, use_busy(send), filled=True)],
        wide=True,
    )


def _item(plan: PlanDraft, number: int, draft: ItemDraft) -> ft.Control:
    item = draft.item

    def field(name: str, label: str) -> ft.Control:
        return stack([text_input(label, draft.typed.get(name, ""), partial(plan.type, item.id, name), longest=12)])

    def weekday(day: int) -> ft.Control:
        on = day in item.weekdays
        chip = button(say(f"plan.weekday.{day}"), None, partial(plan.flip_weekday, item.id, day), filled=on)
        return ft.MergeSemantics(content=ft.Semantics(content=chip, checked=on))

    settings = settings_of(item.kind)
    sides = side_options("clinician.editor.either_arm")
    side = choice("", sides, item.side, partial(plan.choose_side, item.id))
    title = item_title(item)
    bin_button = icon_button(
        say("clinician.editor.remove", name=title), ft.Icons.DELETE_OUTLINE, partial(plan.remove, item.id)
    )
    parts = [
        with_button(heading(f"{number}. {title}"), bin_button),
        columns(*((12 / max(len(settings), 3), field(each.name, setting_label(each))) for each in settings))
        if settings
        else None,
        *map(small, filter(None, map(setting_hint, settings))),
        side if planning_of(item.kind).has_side else None,
        button_row([weekday(day) for day in EVERY_DAY]),
        columns(*((6, field(name, field_label(name))) for name in DATES)),
    ]
    return ft.Container(card(parts), key=item.id)


def _adding(patient_file: PatientFile, plan: PlanDraft) -> ft.Control:
    def adder(name: str, kind: str, **chosen: Any) -> ft.Control:
        side = patient_file.patient.details.side if planning_of(kind).has_side else None
        return button(name, ft.Icons.ADD, lambda: plan.add(ItemDraft.new(kind, side=side, **chosen)))

    taught = [kind for kind in MEASURES if planning_of(kind).of_taught_exercise]
    buttons = [adder(kind_name(kind), kind) for kind in MEASURES if kind not in taught]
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
        for kind in MEASURES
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
