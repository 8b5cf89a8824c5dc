"""The home screen: today, the activities with their last results, and reporting a fall."""

import asyncio
from collections.abc import Iterable
from dataclasses import dataclass

import flet as ft

from stepreach.engine.care.trends import counted
from stepreach.engine.result import Result
from stepreach.storage.clock import today
from stepreach.storage.result_wording import headline_text
from stepreach.storage.vault import Vault
from stepreach.storage.wording import date_text, duration_text, kind_name, moment_text, say
from stepreach.views.components import component
from stepreach.views.history.overview import no_result_text
from stepreach.views.navigation import result_route
from stepreach.views.patient.directory import activities, sections
from stepreach.views.patient.links import link_button, link_tile
from stepreach.views.patient.needs import damage, needing_a_date
from stepreach.views.patient.section import Link
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.loading import use_loaded
from stepreach.views.widgets.panels import Parts, card, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import paragraph

_FALL = Link("fall.report", ft.Icons.PERSONAL_INJURY_OUTLINED, "/fall")


@dataclass(frozen=True)
class Overview:
    latest: dict[str, Result]
    interrupted: list[Result]
    damaged: frozenset[str]
    never_latest: list[Result]


def overview(vault: Vault) -> Overview:
    latest, never_latest = vault.results.latest(), vault.results.never_latest(today())
    return Overview(latest, vault.drafts.abandoned(), vault.damaged, never_latest)


@component
def Home(app: PatientApp) -> ft.Control:
    loaded = use_loaded(lambda: overview(app.vault), [app.revision])

    def body(found: Overview) -> Parts:
        shown = {
            kind: link
            for kind, link in activities().items()
            if kind not in app.preferences.hidden_kinds and app.prescription.allows(kind)
        }
        tiles = [link_tile(app, link, _tile_text(kind, found)) for kind, link in shown.items()]
        tiles += [link_tile(app, link) for section in sections() for link in section.home_links]
        interrupted = [_interrupted(app, result, loaded.reload) for result in found.interrupted]
        alerts = [*interrupted, damage(app, found.damaged)]
        cards = [section.home_card(app) for section in sections() if section.home_card]
        return [
            stack(alerts) if any(alerts) else None,
            *cards,
            stack([needing_a_date(app, found.never_latest), *tiles], gap_dp=10),
        ]

    title = say("home.hello", name=app.profile.name) if app.profile.name else say("app.name")
    settings = icon_button(say("settings.title"), ft.Icons.SETTINGS_OUTLINED, lambda: app.shell.go("/settings"))
    return Screen(title, loaded.parts(body), [link_button(app, _FALL)], tools=[settings], help_key="home.help")


def last_result_text(result: Result | None) -> str:
    if result is None:
        return say("home.not_yet")
    key = "home.last_simulated" if result.simulated else "home.last"
    return say(key, headline=headline_text(result), day=date_text(result.started_at.date()))


def last_result_tile(app: PatientApp, newest_first: Iterable[Result], kind: str) -> ft.Control | None:
    last = next((result for result in counted(newest_first, True, today()) if result.kind == kind), None)
    link = last and Link("home.last_time", ft.Icons.HISTORY, result_route(last.id))
    return link_tile(app, link, last_result_text(last)) if link else None


def _tile_text(kind: str, found: Overview) -> str:
    others = [result for result in found.never_latest if result.kind == kind]
    if kind in found.latest or not others:
        return last_result_text(found.latest.get(kind))
    return no_result_text(others)


def _interrupted(app: PatientApp, result: Result, on_settled: Action) -> ft.Control:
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
