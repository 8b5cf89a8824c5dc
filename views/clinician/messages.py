"""The clinician's side of the conversation."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

import flet as ft

from stepreach.engine.care.alerts import AlertKind
from stepreach.engine.care.conversation import LONGEST_MESSAGE
from stepreach.storage.wording import say
from stepreach.sync.clinic.charts import Chart
from stepreach.views.clinician.delivery import arrival_text, unreachable
from stepreach.views.clinician.desk import Desk, Reload
from stepreach.views.clinician.drafts import Typed, restored_line, use_draft
from stepreach.views.clinician.frame import patient_screen
from stepreach.views.clinician.parts import two_columns
from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.conversation import Thread
from stepreach.views.widgets.inputs import text_input
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.panels import card, stack
from stepreach.views.widgets.text import small


@component
def Messages(desk: Desk, chart: Chart, reload: Reload) -> ft.Control:
    unread = {alert.subject: alert.key for alert in chart.standing.alerts if alert.kind is AlertKind.MESSAGE}
    unread_on_opening, _ = ft.use_state(frozenset(unread))
    new = unread_on_opening.union(unread)

    async def mark_read() -> None:
        if unread:
            await asyncio.to_thread(desk.clinic.patients.acknowledge, desk.who, chart.patient.id, unread.values())
        reload()

    # Only on opening, and on replying: one that arrives in a tab that was left open has been read by nobody.
    ft.use_effect(partial(shell().do, mark_read), [])
    remarks = {each.id: arrival_text(chart, each.id) for each in chart.messages if not each.from_patient}
    remarks |= dict.fromkeys(new, say("clinician.messages.new"))
    remarks |= {each.id: say("clinician.messages.withdrawn") for each in chart.withdrawn_messages}
    messages = [*chart.messages, *chart.withdrawn_messages]
    thread = Thread(messages, chart.patient.details.name, as_patient=False, zone=desk.zone, remarks=remarks, unread=new)
    return patient_screen(desk, chart, [two_columns([_Writing(desk, chart, mark_read)], [thread], left_share=5)])


@component
def _Writing(desk: Desk, chart: Chart, on_sent: Callable[[], Awaitable[None]]) -> ft.Control:
    draft = use_draft(desk, chart.patient.id, "messages", Typed())

    async def send() -> None:
        await asyncio.to_thread(desk.clinic.care.send_message, desk.who, chart.patient.id, draft.value.text)
        draft.clear()
        await on_sent()

    return card(
        [
            restored_line(draft),
            text_input(say("messages.write"), draft.value.text, draft.setter("text"), lines=3, longest=LONGEST_MESSAGE),
            button(say("messages.send"), ft.Icons.SEND, use_busy(send), filled=True),
            stack([unreachable(chart) or small(say("clinician.messages.hint"))]),
        ]
    )
