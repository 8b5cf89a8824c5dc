"""Every section of the patient's app, in the order in which the shared screens list them."""

from stepreach.views.measures import VIEWS
from stepreach.views.patient.section import Section
from stepreach.views.patient.sections import clinic, data, history, sensors


def sections() -> tuple[Section, ...]:
    measures = (views.screens().section for views in VIEWS.values())
    return (*measures, history.SECTION, clinic.SECTION, sensors.SECTION, data.SECTION)
