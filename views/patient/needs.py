"""Prompts about stored results that need the patient: damaged ones, and those without a date."""

from collections.abc import Iterable

import flet as ft

from stepreach.engine.result import Result
from stepreach.storage.clock import today
from stepreach.storage.vault.mending.wording import damage_text
from stepreach.storage.wording import say
from stepreach.views.navigation import result_route
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.buttons import button, tile
from stepreach.views.widgets.panels import caution, stack


def needing_a_date(app: PatientApp, results: Iterable[Result]) -> ft.Control | None:
    """A tile that leads to the first result without a date."""
    day = today()
    undated = [result for result in results if not (result.is_dated(day) or result.simulated)]
    if not undated:
        return None
    title, route = say("result.needs_date", count=len(undated)), result_route(undated[0].id)
    return tile(title, say("result.give_date"), ft.Icons.EVENT_BUSY, lambda: app.shell.go(route), accent=True)


def damage(app: PatientApp, damaged: frozenset[str]) -> ft.Control | None:
    if not damaged:
        return None
    cure = button(say("result.see_damage"), ft.Icons.BUILD_OUTLINED, lambda: app.shell.go("/data"))
    return stack([caution(damage_text(damaged)), cure], gap_dp=8)
