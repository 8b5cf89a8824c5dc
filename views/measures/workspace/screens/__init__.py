"""The reach test, and the calibration that makes it surer."""

import flet as ft

from stepreach.engine.workspace.declaration import WORKSPACE
from stepreach.views.measures.workspace.screens.calibrating import CALIBRATE, Calibrating
from stepreach.views.measures.workspace.screens.second_round import SECOND_ROUND, SecondRound, SecondRoundOffer
from stepreach.views.measures.workspace.screens.setting_up import ReachScreen
from stepreach.views.patient.section import Link, Section

SECTION = Section(
    routes={"/reach": ReachScreen, CALIBRATE: Calibrating, SECOND_ROUND: SecondRound},
    result_card=SecondRoundOffer,
    activities={WORKSPACE.kind: Link("kind.workspace", ft.Icons.OPEN_WITH, "/reach")},
    settings_links=(Link("workspace.calibration.title", ft.Icons.SCREEN_ROTATION, CALIBRATE),),
)
