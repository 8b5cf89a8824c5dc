"""Putting right a result's date and conditions."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial

import flet as ft

from stepreach.engine.care.selection import Selection
from stepreach.engine.result import Result
from stepreach.storage.clock import today
from stepreach.storage.vault import Vault
from stepreach.storage.wording import say
from stepreach.storage.wording.results import when_text
from stepreach.views.components import component
from stepreach.views.patient.state import PatientApp
from stepreach.views.results.conditions import conditions_form, is_a_whole_day, why_undated
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import main_button, tile
from stepreach.views.widgets.loading import empty, use_busy, use_loaded
from stepreach.views.widgets.panels import caution, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import paragraph, small
from stepreach.views.widgets.unsaved import use_unsaved
from stepreach.views.widgets.when import AskWhen


@dataclass(frozen=True, eq=False)
class _Found:
    result: Result
    others: list[Result]


@component
def GiveDate(app: PatientApp, result_id: str) -> ft.Control:
    def screen(found: _Found) -> ft.Control:
        async def save(moment: datetime) -> None:
            taken = _day_is_taken(found.result.redated(moment), found.others)
            await _save(
                app, result_id, lambda stored: stored.redated(moment), say("correct.day_taken") if taken else ""
            )

        return _ask_when(found.result, save, True, app.shell.back)

    return _use_result(app, result_id, screen)


@component
def Correct(app: PatientApp, result_id: str) -> ft.Control:
    return _use_result(app, result_id, lambda found: _Form(app, found.result, found.others, key=result_id))


@component
def _Form(app: PatientApp, result: Result, others: list[Result]) -> ft.Control:
    draft, set_draft = ft.use_state(result)
    dating, set_dating = ft.use_state(False)
    relabelled = {
        name: value for name, value in vars(draft.conditions).items() if value != vars(result.conditions)[name]
    }
    redated = (draft.started_at, draft.undated) != (result.started_at, result.undated)
    changed = redated or bool(relabelled)
    use_unsaved(changed)

    def change(stored: Result) -> Result:
        return (stored.redated(draft.started_at) if redated else stored).relabelled(**relabelled)

    def take_date(moment: datetime) -> None:
        set_draft(draft.redated(moment))
        set_dating(False)

    save = use_busy(partial(_save, app, result.id, change))
    if dating:
        return _ask_when(draft, take_date, lambda: set_dating(False))
    body = [
        tile(say("correct.date"), when_text(draft, today()), ft.Icons.EVENT, lambda: set_dating(True)),
        *conditions_form(result.kind, draft.conditions, lambda new: set_draft(replace(draft, conditions=new)), others),
        stack([caution(say("correct.day_taken")) if changed and _day_is_taken(draft, others) else None]),
        small(say("correct.effect_on_entered" if result.entered else "correct.effect")),
    ]
    action = main_button(say("common.save"), ft.Icons.CHECK, save if changed else None)
    return Screen(say("correct.title"), body, [action], key="form")


def _ask_when(
    result: Result, on_answer: Callable[[datetime], object], on_back: Action | bool, on_unknown: Action | None = None
) -> ft.Control:
    known = result.is_dated(today())
    intro = [] if known else [paragraph(why_undated(result, today()))]
    day_alone = is_a_whole_day(result)
    return AskWhen(
        result.started_at,
        on_answer,
        on_back,
        known=known,
        intro=intro,
        on_unknown=on_unknown,
        day_alone=day_alone,
        key="when",
    )


def _day_is_taken(result: Result, others: list[Result]) -> bool:
    place = result.started_at.date(), result.conditions
    taken = {(other.started_at.date(), other.conditions) for other in others if not (other.undated or other.simulated)}
    return is_a_whole_day(result) and place in taken


async def _save(app: PatientApp, result_id: str, change: Callable[[Result], Result], warning: str = "") -> None:
    results = app.vault.results
    before = await asyncio.to_thread(results.correct, result_id, change)

    async def undo() -> None:
        await asyncio.to_thread(results.undo_correction, before)
        app.shell.tell(say("correct.undone"))

    app.shell.back(saved=True)
    app.shell.tell(warning or say("correct.saved"), undo=undo)


def _use_result(app: PatientApp, result_id: str, screen: Callable[[_Found], ft.Control]) -> ft.Control:
    loaded = use_loaded(lambda: _find(app.vault, result_id), [result_id])
    if loaded.value:
        return screen(loaded.value)
    gone = loaded.parts(lambda _: [empty(ft.Icons.SEARCH_OFF, say("result.gone"))])
    return Screen(say("correct.title"), gone, key="no result")


def _find(vault: Vault, result_id: str) -> _Found | None:
    result = vault.results.get(result_id)
    if result is None:
        return None
    others = [other for other in vault.results.briefs(Selection(kind=result.kind)) if other.id != result_id]
    return _Found(result.brief(), others)
