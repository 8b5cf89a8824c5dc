"""One activity in the plan editor: its settings and its schedule."""

from datetime import date
from functools import partial

import flet as ft

from stepreach.engine.care.plans import planning_of, settings_of
from stepreach.engine.care.schedule import EVERY_DAY, LONGEST_INTERVALS, Repeat
from stepreach.storage.wording import say
from stepreach.storage.wording.care import item_title
from stepreach.storage.wording.plan_settings import setting_hint, setting_label
from stepreach.views.clinician.parts import columns, side_options, with_button
from stepreach.views.clinician.plans.draft import DATES, ItemDraft, PlanDraft
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.inputs import choice, text_input
from stepreach.views.widgets.panels import Parts, card, stack
from stepreach.views.widgets.text import heading, small


def item_card(plan: PlanDraft, number: int, draft: ItemDraft, today: date, outlook: Parts) -> ft.Control:
    item = draft.item

    def field(name: str, label: str) -> ft.Control:
        return stack([text_input(label, draft.typed.get(name, ""), partial(plan.type, item.id, name), longest=12)])

    def weekday(day: int) -> ft.Control:
        on = day in item.weekdays
        chip = button(say(f"plan.weekday.{day}"), None, partial(plan.flip_weekday, item.id, day), filled=on)
        return ft.MergeSemantics(content=ft.Semantics(content=chip, checked=on))

    settings = settings_of(item.kind)
    numbers = [(12 / max(len(settings), 3), field(each.name, setting_label(each))) for each in settings]
    side = choice("", side_options("clinician.editor.either_arm"), item.side, partial(plan.choose_side, item.id))
    repeats = {repeat: say(f"clinician.editor.{repeat}.name") for repeat in Repeat}
    interval = ["every"] if draft.repeat in LONGEST_INTERVALS else []
    title = item_title(item)
    bin_button = icon_button(
        say("clinician.editor.remove", name=title), ft.Icons.DELETE_OUTLINE, partial(plan.remove, item.id)
    )
    parts = [
        with_button(heading(f"{number}. {title}"), bin_button),
        columns(*numbers) if numbers else None,
        *map(small, filter(None, map(setting_hint, settings))),
        side if planning_of(item.kind).has_side else None,
        choice(say("clinician.editor.how_often"), repeats, draft.repeat, partial(plan.choose_repeat, item.id, today)),
        columns(*((4, field(name, draft.label(name))) for name in (*interval, *DATES))),
        button_row([weekday(day) for day in EVERY_DAY]) if draft.repeat.has_weekdays else None,
        *outlook,
    ]
    return ft.Container(card(parts), key=item.id)
