"""Who is at the browser, and what a screen is."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo
from typing import Any

import flet as ft

from stepreach.sync.clinic.callers import SignIn
from stepreach.sync.clinic.service import Clinic
from stepreach.views.clinician.unsent.draft_book import DraftBook

SIGN_IN_PATH = "/sign-in"


@dataclass(frozen=True)
class ClinicianSession:
    clinic: Clinic
    who: SignIn
    address: str  # of the clinic, as this browser reached it
    demo: bool = False  # everything is simulated, and counts as if it were real
    zone: tzinfo | None = None  # the browser's; None is the server's own
    drafts: DraftBook = field(default_factory=DraftBook, compare=False)

    def passive(self) -> ClinicianSession:
        """For what happens with nobody at the keyboard, and so mustn't put off the idle timeout."""
        return replace(self, who=self.who.passive())

    def now(self) -> datetime:
        return self.clinic.now().astimezone(self.zone)

    def local(self, moment: datetime) -> datetime:
        return moment.astimezone(self.zone)


Reload = Callable[[], None]


@dataclass(frozen=True)
class Place:
    """A screen shows only what `load(desk, **route values)` got from the service, which checks who is asking."""

    load: Callable[..., Any]
    show: Callable[..., ft.Control]  # a component that takes the desk, what was loaded, and `Reload`


def patient_route(patient_id: str, tab: str = "") -> str:
    return f"/patient/{patient_id}/{tab}".rstrip("/")
