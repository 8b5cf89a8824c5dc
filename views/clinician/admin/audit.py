"""Administration: who read or changed what."""

import asyncio
from functools import partial

import flet as ft

from stepreach.storage.wording import has_wording, moment_text, say
from stepreach.sync.clinic.accounts.audit import AuditEntry
from stepreach.sync.clinic.people import SHORT_ID
from stepreach.views.clinician.admin.staff import admin_screen
from stepreach.views.clinician.parts import columns
from stepreach.views.clinician.session import ClinicianSession, Reload
from stepreach.views.components import component, use_optional
from stepreach.views.shell import handler
from stepreach.views.theme import SMALL_SP, TARGET_DP
from stepreach.views.widgets.buttons import button, button_row
from stepreach.views.widgets.panels import card, stack
from stepreach.views.widgets.text import small

_PAGE = 50


def load(session: ClinicianSession, patient_id: str | None = None, before: int | None = None) -> list[AuditEntry]:
    return session.clinic.staff.audit_log(session.who, patient_id, before, _PAGE, session.zone)


@component
def AuditLog(session: ClinicianSession, newest: list[AuditEntry], reload: Reload) -> ft.Control:
    patient_id, set_patient_id = use_optional(str)
    turned_to, turn_to = use_optional(list[AuditEntry])
    entries = newest if turned_to is None else turned_to

    async def turn(of_patient: str | None, before: int | None = None) -> None:
        turn_to(await asyncio.to_thread(load, session, of_patient, before))
        set_patient_id(of_patient)

    def line(entry: AuditEntry) -> ft.Control:
        key = f"audit.action.{entry.action}"
        patient: ft.Control = ft.Container(height=TARGET_DP)
        if entry.patient_id:
            name = ft.Text(f"{entry.patient} · {entry.patient_id[:SHORT_ID]}", size=SMALL_SP)
            patient = ft.Row(
                [ft.TextButton(name, on_click=handler(partial(turn, entry.patient_id)), height=TARGET_DP)], wrap=True
            )
        what = f"{entry.actor}: {say(key) if has_wording(key) else entry.action}"
        what += f" ({entry.about})" if entry.about else ""
        cells = (2.5, small(moment_text(session.local(entry.at)))), (5.5, ft.Text(what, size=SMALL_SP)), (4, patient)
        return ft.Semantics(content=columns(*cells, middle=True), container=True)

    older = partial(turn, patient_id, entries[-1].number) if len(entries) == _PAGE else None
    buttons = [
        button(say("clinician.admin.newest"), ft.Icons.REFRESH, partial(turn, None)),
        button(say("clinician.admin.older"), ft.Icons.HISTORY, older),
    ]
    lines = stack(map(line, entries), gap_dp=0)
    return admin_screen([button_row(buttons), small(say("clinician.admin.audit_hint")), card([lines])])
