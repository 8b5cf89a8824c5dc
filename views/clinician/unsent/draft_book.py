"""A clinician's drafts on one page: those stored at the clinic, and changes that aren't saved yet."""

import asyncio
import threading
from typing import Any

from stepreach.sync.clinic.accounts.drafts import UnsentForms
from stepreach.sync.clinic.callers import SignIn

_BETWEEN_SAVES_S = 0.3  # so that quick typing costs a few writes a second, and not one for each key

Key = tuple[str | None, str]  # the patient's id, and the form


class DraftBook:
    def __init__(self) -> None:
        self._stored: dict[str | None, dict[str, Any]] = {}
        self._typed: dict[Key, Any] = {}
        self._savers: dict[Key, asyncio.Task[None]] = {}
        self._at_the_clinic = threading.Lock()  # or a slow read could put back what a write has replaced

    def refresh(self, drafts: UnsentForms, who: SignIn, patient_id: str | None) -> None:
        """It blocks."""
        with self._at_the_clinic:
            self._stored[patient_id] = drafts.of(who, patient_id)

    def of(self, patient_id: str | None) -> dict[str, Any]:
        typed = {form: plain for (about, form), plain in self._typed.items() if about == patient_id}
        return {form: plain for form, plain in (self._stored.get(patient_id, {}) | typed).items() if plain is not None}

    def keep(self, drafts: UnsentForms, who: SignIn, key: Key, plain: object) -> asyncio.Task[None] | None:
        """None discards it. Gives the task that saves it, unless one is at work already."""
        self._typed[key] = plain
        if key in self._savers and not self._savers[key].done():
            return None
        self._savers[key] = asyncio.create_task(self._save(drafts, who, key))
        return self._savers[key]

    def forget(self, drafts: UnsentForms, who: SignIn, key: Key) -> None:
        """For a form that can no longer be opened. It blocks."""
        self._write(drafts, who, key, None)

    async def _save(self, drafts: UnsentForms, who: SignIn, key: Key) -> None:
        while key in self._typed:
            plain = self._typed[key]
            await asyncio.to_thread(self._write, drafts, who, key, plain)
            if self._typed[key] is plain:
                del self._typed[key]
            await asyncio.sleep(_BETWEEN_SAVES_S)

    def _write(self, drafts: UnsentForms, who: SignIn, key: Key, plain: object) -> None:
        patient_id, form = key
        with self._at_the_clinic:
            drafts.keep(who, patient_id, form, plain)
            self._stored[patient_id] = self._stored.get(patient_id, {}) | {form: plain}
