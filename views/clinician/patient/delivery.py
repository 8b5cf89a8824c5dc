"""Whether what a clinician writes can reach the patient, and whether it has."""

import flet as ft

from stepreach.storage.wording import say
from stepreach.sync.clinic.records.reading import PatientFile
from stepreach.views.widgets.panels import caution


def unreachable(patient_file: PatientFile) -> ft.Control | None:
    return None if patient_file.paired else caution(say("clinician.delivery.unreachable"), ft.Icons.PHONELINK_OFF)


def arrival_text(patient_file: PatientFile, record_id: str) -> str:
    if record_id in patient_file.arrived:
        return say("clinician.delivery.arrived")
    return say("clinician.delivery.waiting" if patient_file.paired else "clinician.delivery.stuck")


def with_prospect(patient_file: PatientFile, done: str) -> str:
    """Adds to a notice whether what was saved can reach the patient."""
    return f"{done} {say('clinician.delivery.will_sync' if patient_file.paired else 'clinician.delivery.unreachable')}"
