"""The patient's progress, and what can be done with one result or many: correct, save, email and delete."""

import flet as ft

from stepreach.views.patient.section import Link, Section
from stepreach.views.patient.sections.history.bar import ResultBar
from stepreach.views.patient.sections.history.correcting import Correct, GiveDate
from stepreach.views.patient.sections.history.deleting import DeleteOne, RecentlyDeleted
from stepreach.views.patient.sections.history.falls import Falls
from stepreach.views.patient.sections.history.progress import AllResults, OneKind, Progress
from stepreach.views.patient.sections.history.sending import Email, Save

SECTION = Section(
    routes={
        "/history": Progress,
        "/history/results": AllResults,
        "/history/trend/:kind": OneKind,
        "/history/deleted": RecentlyDeleted,
        "/history/falls": Falls,
        "/history/save": Save,
        "/history/email": Email,
        "/result/:result_id/correct": Correct,
        "/result/:result_id/date": GiveDate,
        "/result/:result_id/delete": DeleteOne,
        "/result/:result_id/save": Save,
        "/result/:result_id/email": Email,
    },
    home_links=(Link("history.title", ft.Icons.INSIGHTS, "/history"),),
    result_bar=ResultBar,
)
