"""Making and cancelling appointments."""

import asyncio
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from functools import partial

import flet as ft

from stepreach.engine.care.conversation import Appointment, upcoming
from stepreach.engine.messages import StepreachError
from stepreach.engine.result import new_id
from stepreach.storage.calendar_file import appointment_file
from stepreach.storage.wording import say
from stepreach.storage.zone_wording import zone_text, zoned_text
from stepreach.sync.clinic.charts import Chart
from stepreach.views.clinician.delivery import arrival_text, unreachable, with_prospect
from stepreach.views.clinician.desk import Desk, Reload
from stepreach.views.clinician.drafts import restored_line, use_draft
from stepreach.views.clinician.frame import patient_screen
from stepreach.views.clinician.parts import columns, two_columns
from stepreach.views.clinician.typed import typed_count, typed_day, typed_time
from stepreach.views.components import component
from stepreach.views.device.files import Outgoing
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.conversation import appointment_card
from stepreach.views.widgets.inputs import choice, text_input
from stepreach.views.widgets.loading import empty, use_busy
from stepreach.views.widgets.panels import card, stack
from stepreach.views.widgets.text import small

_WEEKS_AHEAD = (1, 2, 4)
_LONGEST_MIN = 480
_PAST_ONES_SHOWN = 10


@dataclass(frozen=True)
class AppointmentDraft:
    day: str = ""
    time: str = ""
    minutes: str = "30"
    place: str = ""
    note: str = ""

    def read(self, desk: Desk) -> Appointment:
        day = typed_day(self.day, _label("day"))
        if day is None:
            raise StepreachError("clinician.typed.day", field=_label("day"))
        # The offset is that of the appointment's own day, which may lie past a change of the clocks.
        starts_at = desk.local(datetime.combine(day, typed_time(self.time, _label("time")), desk.zone).astimezone(UTC))
        minutes = typed_count(self.minutes, _label("minutes")) or 0
        if not 0 < minutes <= _LONGEST_MIN:
            raise StepreachError("clinician.appointments.length", most=_LONGEST_MIN)
        if starts_at < desk.now():
            raise StepreachError("clinician.appointments.past")
        zone = getattr(desk.zone, "key", None) or ""
        return Appointment(new_id(), starts_at, minutes, self.place.strip(), self.note.strip(), zone=zone)


@component
def Appointments(desk: Desk, chart: Chart, reload: Reload) -> ft.Control:
    draft = use_draft(desk, chart.patient.id, "appointments", AppointmentDraft())

    async def store(appointment: Appointment) -> None:
        await asyncio.to_thread(desk.clinic.care.save_appointment, desk.who, chart.patient.id, appointment)
        reload()

    async def add() -> None:
        await store(draft.value.read(desk))
        draft.clear(AppointmentDraft(place=draft.value.place))

    async def cancel(appointment: Appointment) -> None:
        await store(replace(appointment, cancelled=True))
        undo = None if chart.patient.discharged else partial(store, appointment)
        shell().tell(with_prospect(chart, say("clinician.appointments.cancelled")), undo=undo)

    async def save(appointment: Appointment) -> None:
        clinic = await asyncio.to_thread(desk.clinic.about)
        content = appointment_file(appointment, clinic.name, desk.now())
        await shell().device.files.save(Outgoing("appointment.ics", content, "text/calendar"))

    def buttons(appointment: Appointment) -> list[ft.Control]:
        keep = button(say("appointments.save"), ft.Icons.CALENDAR_MONTH, partial(save, appointment))
        drop = button(say("clinician.appointments.cancel"), ft.Icons.EVENT_BUSY, partial(cancel, appointment))
        return [] if appointment.cancelled else [keep, drop]

    def booked(appointment: Appointment) -> ft.Control:
        shown = appointment_card(appointment, buttons(appointment), zoned_text(desk.local(appointment.starts_at)))
        return ft.Semantics(
            content=stack([shown, small(arrival_text(chart, appointment.id))], gap_dp=4), container=True
        )

    def field(name: str) -> ft.Control:
        return stack([text_input(_label(name), getattr(draft.value, name), draft.setter(name))])

    today = desk.now().date()
    soon = {str(today + timedelta(weeks=n)): say("clinician.appointments.weeks", count=n) for n in _WEEKS_AHEAD}
    form = [
        restored_line(draft),
        choice("", soon, draft.value.day, draft.setter("day")),
        field("day"),
        columns((6, field("time")), (6, field("minutes"))),
        small(say("clinician.appointments.zone", zone=zone_text(desk.now()))),
        field("place"),
        field("note"),
        button(say("clinician.appointments.add"), ft.Icons.ADD, use_busy(add), filled=True),
    ]
    coming = [booked(each) for each in upcoming(chart.appointments, desk.now())]
    listed = [unreachable(chart), *(coming or [empty(ft.Icons.EVENT, say("appointments.none"))]), _past(desk, chart)]
    return patient_screen(
        desk, chart, [two_columns(listed, [card(form, title=say("clinician.appointments.new"))], left_share=6)]
    )


def _past(desk: Desk, chart: Chart) -> ft.Control | None:
    now = desk.now()
    held = sorted(each.starts_at for each in chart.appointments if each.ends_at <= now and not each.cancelled)
    lines = "\n".join(zoned_text(desk.local(moment)) for moment in held[::-1][:_PAST_ONES_SHOWN])
    return card([small(lines)], title=say("clinician.appointments.earlier")) if held else None


def _label(name: str) -> str:
    return say(f"clinician.appointments.field.{name}")
