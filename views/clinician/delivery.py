"""Whether what a clinician writes can reach the patient, and whether it has."""

import flet as ft

from stepreach.storage.wording import say
from stepreach.sync.clinic.charts import Chart
from stepreach.views.widgets.panels import caution


def unreachable(chart: Chart) -> ft.Control | None:
    return None if chart.paired else caution(say("clinician.delivery.unreachable"), ft.Icons.PHONELINK_OFF)


def arrival_text(chart: Chart, record_id: str) -> str:
    if record_id in chart.arrived:
        return say("clinician.delivery.arrived")
    return say("clinician.delivery.waiting" if chart.paired else "clinician.delivery.stuck")


def with_prospect(chart: Chart, done: str) -> str:
    """A notice of what was saved, and of what becomes of it."""
    return f"{done} {say('clinician.delivery.will_sync' if chart.paired else 'clinician.delivery.unreachable')}"
