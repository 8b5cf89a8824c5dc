"""Every section of the patient's app, in the order in which the shared screens list them."""

from stepreach.views.measures import VIEWS
from stepreach.views.patient.section import Link, Section


def sections() -> tuple[Section, ...]:
    # Imported on first use, as their screens import this module.
    from stepreach.views.patient.sections import clinic, data, history, sensors

    measures = (views.screens().section for views in VIEWS.values())
    return (*measures, history.SECTION, clinic.SECTION, sensors.SECTION, data.SECTION)


def activities() -> dict[str, Link]:
    """Each measure's tile, by its kind."""
    screens = {kind: views.screens() for kind, views in VIEWS.items()}
    return {kind: Link(f"kind.{kind}", each.icon, each.route) for kind, each in screens.items()}
