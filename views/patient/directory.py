"""Every section of the patient's app, in the order in which the shared screens list them."""

from functools import cache
from importlib import import_module

from stepreach.views.patient.section import Link, Section

_PACKAGES = (
    *("measures.gait.screens", "measures.exercise.screens", "measures.workspace.screens", "measures.arm_use.screens"),
    *("patient.sections.history", "patient.sections.clinic", "patient.sections.sensors", "patient.sections.data"),
)


@cache
def sections() -> tuple[Section, ...]:
    """Imported on first use, as their screens import this module."""
    return tuple(import_module(f"stepreach.views.{name}").SECTION for name in _PACKAGES)


def activities() -> dict[str, Link]:
    return {kind: link for section in sections() for kind, link in section.activities.items()}
