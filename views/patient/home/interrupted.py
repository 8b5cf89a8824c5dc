"""A test that a crash or a kill cut short: keep what was measured, or discard it."""

import asyncio

import flet as ft

from stepreach.engine.result import Result
from stepreach.storage.wording import duration_text, kind_name, moment_text, say
from stepreach.views.navigation import result_route
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, button_row
from stepreach.views.widgets.panels import card
from stepreach.views.widgets.text import paragraph


def interrupted_card(app: PatientApp, result: Result, on_settled: Action) -> ft.Control:
    async def keep() -> None:
        await asyncio.to_thread(app.vault.drafts.keep, result.id)
        app.shell.go(result_route(result.id))

    async def discard() -> None:
        if await asyncio.to_thread(lambda: result.id in app.vault.results):  # a second round, whose first stays
            await asyncio.to_thread(app.vault.drafts.discard, result.id)
            on_settled()
            return
        # Kept and then deleted, so that it can be undone like any other deletion.
        await asyncio.to_thread(app.vault.drafts.keep, result.id)
        await asyncio.to_thread(app.vault.results.delete, result.id)
        app.shell.tell(say("home.discarded"), undo=lambda: asyncio.to_thread(app.vault.results.undo_delete, result.id))
        on_settled()

    sentence = say(
        "home.interrupted_what",
        kind=kind_name(result.kind),
        when=moment_text(result.started_at),
        duration=duration_text(result.duration_s),
    )
    answers = [
        button(say("home.keep"), ft.Icons.CHECK, keep, filled=True),
        button(say("home.discard"), ft.Icons.DELETE_OUTLINE, discard),
    ]
    return card([paragraph(sentence), button_row(answers)], title=say("home.interrupted"))
