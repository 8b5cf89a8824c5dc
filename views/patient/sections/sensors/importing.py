"""Asks what a file holds, and leads to that measure's import."""

from functools import partial

import flet as ft

from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.patient.activities import screens_by_kind
from stepreach.views.patient.opening.importing import recorded_name
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.buttons import tile
from stepreach.views.widgets.panels import stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import paragraph


@component
def WhatToImport(app: PatientApp) -> ft.Control:
    tiles = [
        tile(recorded_name(kind), "", each.icon, partial(app.shell.go, each.import_route))
        for kind, each in screens_by_kind().items()
        if each.import_route
    ]
    return Screen(say("open.title"), [paragraph(say("open.which")), stack(tiles, gap_dp=10)], help_key="open.help")
