"""Arm use: a live period, or days imported from a watch."""

import flet as ft

from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.views.measures.arm_use.screens.body import BodySettings
from stepreach.views.measures.arm_use.screens.start import Start
from stepreach.views.patient.section import Link, Section

SECTION = Section(
    routes={"/arm-use": Start, "/arm-use/body": BodySettings},
    activities={ARM_USE.kind: Link("kind.arm_use", ft.Icons.WATCH_OUTLINED, "/arm-use")},
    settings_links=(Link("arm_use.body.title", ft.Icons.STRAIGHTEN, "/arm-use/body"),),
)
