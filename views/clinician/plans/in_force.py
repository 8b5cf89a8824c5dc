"""The plan in force, how it was kept day by day, and the versions before it."""

from collections.abc import Iterator
from datetime import date
from functools import partial

import flet as ft

from stepreach.engine.care.adherence import Day, days_between, first_recent_day
from stepreach.engine.care.plans import Plan, Prescription, in_force
from stepreach.storage.wording import date_text, say
from stepreach.storage.wording.care import item_summary, item_title, restrictions
from stepreach.sync.clinic.records.reading import PatientFile
from stepreach.views.clinician.parts import strong, two_columns
from stepreach.views.clinician.patient.delivery import arrival_text, cannot_follow, unreachable
from stepreach.views.clinician.patient.frame import patient_screen
from stepreach.views.clinician.session import ClinicianSession, Reload, patient_route
from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.theme import SMALL_SP
from stepreach.views.widgets.buttons import button, button_row
from stepreach.views.widgets.panels import card, stack
from stepreach.views.widgets.text import heading, paragraph, point, small

_VERSIONS_AT_ONCE = 4
_WEEK = 7


@component
def CurrentPlan(session: ClinicianSession, patient_file: PatientFile, reload: Reload) -> ft.Control:
    most, set_most = ft.use_state(_VERSIONS_AT_ONCE)
    versions = sorted(patient_file.plans, key=lambda plan: (plan.issued_at, plan.version), reverse=True)
    edit = partial(shell().go, patient_route(patient_file.patient.id, "edit-plan"))
    label = say("clinician.plan.change" if versions else "clinician.plan.make")
    more = button(say("clinician.more"), ft.Icons.EXPAND_MORE, lambda: set_most(most + _VERSIONS_AT_ONCE))
    left = [
        unreachable(patient_file),
        cannot_follow(patient_file, in_force(patient_file.plans).items),
        button_row([button(label, ft.Icons.EDIT_OUTLINED, edit, filled=True)]),
        _version(versions[0], arrival_text(patient_file, versions[0].id), patient_file.standing.today)
        if versions
        else card(prescription_lines(Prescription())),
        heading(say("clinician.plan.earlier")) if versions[1:] else None,
        *map(_version, versions[1:most]),
        more if len(versions) > most else None,
    ]
    return patient_screen(session, patient_file, [two_columns(left, [_calendar(session, patient_file)], left_share=6)])


def prescription_lines(prescription: Prescription, today: date | None = None) -> Iterator[ft.Control]:
    for item in prescription.items:
        lines = stack([strong(item_title(item)), small(item_summary(item, today))], gap_dp=0)
        yield ft.Semantics(content=lines, container=True)
    if not prescription.items:
        yield paragraph(say("clinician.plan.none"))
    if notes := [*restrictions(prescription), *filter(None, [prescription.note])]:
        yield ft.Semantics(content=small("\n".join(notes)), container=True)


def _version(plan: Plan, arrival: str = "", today: date | None = None) -> ft.Control:
    issued = say("clinician.plan.issued", day=date_text(plan.from_day), author=plan.author)
    title = say("clinician.plan.version", version=plan.version)
    return card(
        [
            small(issued),
            point(ft.Icons.PHONE_ANDROID, arrival) if arrival else None,
            *prescription_lines(plan.prescription, today),
        ],
        title=title,
    )


def _calendar(session: ClinicianSession, patient_file: PatientFile) -> ft.Control:
    today = patient_file.standing.today
    days = days_between(patient_file.plans, patient_file.results, first_recent_day(today), today, session.demo)
    cells: list[ft.Control] = [_cell(small(say(f"plan.weekday.{day}"), centred=True)) for day in range(_WEEK)]
    cells += [ft.Container(expand=True) for _ in range(days[0].day.weekday())]
    cells += [_day(day, over=day.day < today) for day in days]
    cells += [ft.Container(expand=True) for _ in range(-len(cells) % _WEEK)]
    weeks = [ft.Row(cells[start : start + _WEEK], spacing=4) for start in range(0, len(cells), _WEEK)]
    return card([stack(weeks, gap_dp=4)], title=say("clinician.plan.day_by_day"))


def _day(day: Day, *, over: bool) -> ft.Control:
    ground, ink = None, ft.Colors.ON_SURFACE_VARIANT
    if day.due and day.done == day.due:
        ground, ink = ft.Colors.PRIMARY, ft.Colors.ON_PRIMARY
    elif day.done:
        ground, ink = ft.Colors.PRIMARY_CONTAINER, ft.Colors.ON_PRIMARY_CONTAINER
    elif day.due and over:
        ground, ink = ft.Colors.TERTIARY_CONTAINER, ft.Colors.ON_TERTIARY_CONTAINER
    count = f"{day.done}/{day.due}" if day.due else "–"
    lines = [
        ft.Text(str(day.day.day), size=SMALL_SP - 2, color=ink, text_align=ft.TextAlign.CENTER),
        ft.Text(count, size=SMALL_SP, weight=ft.FontWeight.W_600, color=ink, text_align=ft.TextAlign.CENTER),
    ]
    said = say("plan.done_of_due", done=day.done, due=day.due) if day.due else say("plan.nothing_due")
    label = f"{date_text(day.day)}: {said}"
    return _cell(
        ft.Semantics(content=stack(lines, gap_dp=0), label=label, container=True, exclude_semantics=True), ground
    )


def _cell(content: ft.Control, ground: str | None = None) -> ft.Control:
    return ft.Container(content, expand=True, bgcolor=ground, border_radius=8, padding=ft.Padding.symmetric(vertical=6))
