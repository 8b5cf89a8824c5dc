"""The clinician's side of the conversation."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

import flet as ft

from stepreach.engine.care.alerts import AlertKind
from stepreach.engine.care.conversation import LONGEST_MESSAGE
from stepreach.storage.wording import say
from stepreach.sync.clinic.records.reading import PatientFile
from stepreach.views.clinician.parts import two_columns
from stepreach.views.clinician.patient.delivery import arrival_text, unreachable
from stepreach.views.clinician.patient.frame import patient_screen
from stepreach.views.clinician.session import ClinicianSession, Reload
from stepreach.views.clinician.unsent.drafts import Typed, restored_line, use_draft
from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.conversation import Thread
from stepreach.views.widgets.inputs import text_input
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.panels import card, stack
from stepreach.views.widgets.text import small


@component
def Messages(session: ClinicianSession, patient_file: PatientFile, reload: Reload) -> ft.Control:
    unread = {alert.subject: alert.key for alert in patient_file.standing.alerts if alert.kind is AlertKind.MESSAGE}
    unread_on_opening, _ = ft.use_state(frozenset(unread))
    new = unread_on_opening.union(unread)

    async def mark_read() -> None:
        if unread:
            await asyncio.to_thread(
                session.clinic.patients.acknowledge, session.who, patient_file.patient.id, unread.values()
            )
        reload()

    # Only on opening, and on replying: one that arrives in a tab that was left open has been read by nobody.
    ft.use_effect(partial(shell().do, mark_read), [])
    remarks = {each.id: arrival_text(patient_file, each.id) for each in patient_file.messages if not each.from_patient}
    remarks |= dict.fromkeys(new, say("clinician.messages.new"))
    remarks |= {each.id: say("clinician.messages.withdrawn") for each in patient_file.withdrawn_messages}
    messages = [*patient_file.messages, *patient_file.withdrawn_messages]
    thread = Thread(
        messages, patient_file.patient.details.name, as_patient=False, zone=session.zone, remarks=remarks, unread=new
    )
    return patient_screen(
        session, patient_file, [two_columns([_Writing(session, patient_file, mark_read)], [thread], left_share=5)]
    )


@component
def _Writing(
    session: ClinicianSession, patient_file: PatientFile, on_sent: Callable[[], Awaitable[None]]
) -> ft.Control:
    draft = use_draft(session, patient_file.patient.id, "messages", Typed())

    async def send() -> None:
        await asyncio.to_thread(
            session.clinic.care.send_message, session.who, patient_file.patient.id, draft.value.text
        )
        draft.clear()
        await on_sent()

    return card(
        [
            restored_line(draft),
            text_input(say("messages.write"), draft.value.text, draft.setter("text"), lines=3, longest=LONGEST_MESSAGE),
            button(say("messages.send"), ft.Icons.SEND, use_busy(send), filled=True),
            stack([unreachable(patient_file) or small(say("clinician.messages.hint"))]),
        ]
    )
