"""Walking training, the community walk, and the simulated walk that a newcomer can try."""

import flet as ft

from stepreach.engine.gait.declaration import COMMUNITY_WALK, WALK
from stepreach.views.measures.gait.screens.community import Community
from stepreach.views.measures.gait.screens.training import ThresholdNews, Training
from stepreach.views.measures.gait.screens.walk import Trial
from stepreach.views.patient.section import Link, Section

SECTION = Section(
    routes={"/walk": Training, "/community": Community, "/try": Trial},
    activities={
        WALK.kind: Link("kind.walk", ft.Icons.DIRECTIONS_WALK, "/walk"),
        COMMUNITY_WALK.kind: Link("kind.community_walk", ft.Icons.PARK_OUTLINED, "/community"),
    },
    result_card=ThresholdNews,
    open_routes=frozenset({"/try"}),
    welcome_links=(Link("walk.try", ft.Icons.SCIENCE_OUTLINED, "/try"),),
)
