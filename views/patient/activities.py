"""Each measure's tile in the patient's app."""

from stepreach.views.measures import VIEWS
from stepreach.views.patient.section import Link


def activities() -> dict[str, Link]:
    """By kind, in the order of the home screen."""
    screens = {kind: views.screens() for kind, views in VIEWS.items() if views.screens}
    return {kind: Link(f"kind.{kind}", each.icon, each.route) for kind, each in screens.items()}
