"""The clinician's routes, and the one way in which each is opened and kept up to date."""

import asyncio
from collections.abc import Callable
from typing import Any

import flet as ft

from stepreach.storage.wording import say
from stepreach.sync.clinic.errors import ForbiddenError, SignedOutError
from stepreach.views.clinician import (
    account,
    appointments,
    assignments,
    audit,
    caseload,
    details,
    devices,
    exercises,
    in_error,
    messages,
    overview,
    plan,
    plan_editor,
    record,
    results,
    staff,
)
from stepreach.views.clinician.desk import SIGN_IN_PATH, Desk, Place
from stepreach.views.clinician.frame import load_chart
from stepreach.views.components import component
from stepreach.views.navigation import match
from stepreach.views.shell import Shell
from stepreach.views.theme import BODY_SP, TARGET_DP
from stepreach.views.widgets.loading import empty, use_loaded
from stepreach.views.widgets.polling import use_every
from stepreach.views.widgets.screen import Screen

# Workers share nothing but the database, so a page learns of a change by asking.
_POLL_S = 3

PLACES = {
    "/": Place(caseload.load, caseload.Caseload),
    "/discharged": Place(caseload.load_discharged, caseload.Caseload),
    "/add-patient": Place(account.load, details.AddPatient),
    "/account": Place(account.load, account.Account),
    "/patient/:patient_id": Place(load_chart, overview.Overview),
    "/patient/:patient_id/results": Place(load_chart, results.Results),
    "/patient/:patient_id/result/:result_id": Place(results.load_one, results.OneResult),
    "/patient/:patient_id/in-error/:record_id": Place(in_error.load, in_error.Marking),
    "/patient/:patient_id/exercises": Place(load_chart, exercises.Exercises),
    "/patient/:patient_id/plan": Place(load_chart, plan.CurrentPlan),
    "/patient/:patient_id/edit-plan": Place(plan_editor.load, plan_editor.PlanEditor),
    "/patient/:patient_id/messages": Place(load_chart, messages.Messages),
    "/patient/:patient_id/appointments": Place(load_chart, appointments.Appointments),
    "/patient/:patient_id/devices": Place(devices.load, devices.Devices),
    "/patient/:patient_id/record": Place(record.load, record.PatientRecord),
    "/patient/:patient_id/details": Place(load_chart, details.EditPatient),
    "/admin": Place(staff.load, staff.Staff),
    "/admin/patients": Place(assignments.load, assignments.Assignments),
    "/admin/audit": Place(audit.load, audit.AuditLog),
}


@component
def ClinicianApp(shell: Shell, desk: Desk) -> ft.Control:
    signed_out, set_signed_out = ft.use_state(False)
    if signed_out:
        return _signed_out(desk)
    found = match(PLACES, shell.route)
    if found is None:
        return Screen(say("app.not_found"), [empty(ft.Icons.SEARCH_OFF, say("app.not_found_why"))])
    place, values = found
    # The key keeps one patient's page from lingering while another's loads. Between their own tabs, it may.
    key = values.get("patient_id", shell.route)
    return ft.Column([_Opened(desk, shell.route, place, values, lambda: set_signed_out(True), key=key)], expand=True)


@component
def _Opened(
    desk: Desk, route: str, place: Place, values: dict[str, str], on_signed_out: Callable[[], None]
) -> ft.Control:
    opened = ft.use_ref("")
    seen = ft.use_ref("")
    signed_out = ft.use_ref(False)

    def mark() -> str:
        try:
            changes = desk.clinic.patients.change_mark(desk.who, values.get("patient_id"))
        except Exception as error:  # the reload that follows shows the cause
            signed_out.current = isinstance(error, SignedOutError)
            return type(error).__name__
        return f"{changes} {desk.now().hour}"  # a silence, and a new day, come with no change

    def load() -> tuple[str, Place, Any]:
        reader = desk.passive() if opened.current == route else desk
        opened.current, seen.current = route, mark()
        value = place.load(reader, **values)
        desk.drafts.refresh(desk.clinic.drafts, reader.who, values.get("patient_id"))
        return route, place, value

    loaded = use_loaded(load, [route])

    async def watch() -> None:
        if seen.current == ForbiddenError.__name__:  # asking again would only fill the audit log
            return
        changed = await asyncio.to_thread(mark) != seen.current
        if signed_out.current:
            on_signed_out()
        elif changed and seen.current:
            loaded.reload()

    use_every(_POLL_S, watch)
    if signed_out.current:
        return _signed_out(desk)
    if loaded.value is None:
        return Screen(say("app.name"), loaded.parts(lambda _: []), wide=True, key="waiting")
    shown_route, shown_place, value = loaded.value
    return ft.Column([shown_place.show(desk, value, loaded.reload, key=shown_route)], expand=True)


def _signed_out(desk: Desk) -> ft.Control:
    link = ft.FilledButton(
        ft.Text(say("clinician.sign_in.title"), size=BODY_SP),
        url=ft.Url(desk.address + SIGN_IN_PATH, ft.UrlTarget.SELF),
        height=TARGET_DP,
    )
    why = empty(ft.Icons.LOCK_OUTLINE, say("clinician.signed_out_why"))
    return Screen(say("clinician.signed_out"), [why, link], back=False)
