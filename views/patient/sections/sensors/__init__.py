"""Motion from elsewhere: another phone or a watch as the sensor, and recordings in files."""

import flet as ft

from stepreach.views.patient.section import Link, Section
from stepreach.views.patient.sections.sensors.connecting import WAYS_TO_CONNECT
from stepreach.views.patient.sections.sensors.importing import WhatToImport
from stepreach.views.patient.sections.sensors.in_use import offer_to_activities
from stepreach.views.patient.sections.sensors.overview import HomeCard, Sensors

SECTION = Section(
    routes={
        "/sensors": Sensors,
        **WAYS_TO_CONNECT,
        "/open": WhatToImport,
    },
    home_links=(Link("open.title", ft.Icons.FOLDER_OPEN, "/open"),),
    settings_links=(Link("remote.title", ft.Icons.WATCH_OUTLINED, "/sensors"),),
    home_card=HomeCard,
    background=offer_to_activities,
)
