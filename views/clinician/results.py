"""A patient's results, on the same screens that the patient sees."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial

import flet as ft

from stepreach.engine.care.plans import in_force
from stepreach.engine.care.profile import Fall
from stepreach.engine.result import Result
from stepreach.storage.result_wording import activity_name
from stepreach.storage.wording import date_text, say
from stepreach.sync.clinic.charts import Chart, SharedFile
from stepreach.views.clinician.desk import Desk, Reload, patient_route
from stepreach.views.clinician.frame import load_chart, patient_screen, subject_of
from stepreach.views.clinician.identity import identity_line
from stepreach.views.clinician.in_error import mark_line, mark_text, marked_as, marking_button, record_text
from stepreach.views.clinician.parts import columns, two_columns
from stepreach.views.components import component
from stepreach.views.device.files import Outgoing
from stepreach.views.history.circumstances import circumstances
from stepreach.views.history.listing import ResultList
from stepreach.views.history.trends import Trends
from stepreach.views.results import ResultSetting, result_view
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.panels import card, caution
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import small

_LINES_AT_ONCE = 3  # they stand above the trends


@dataclass(frozen=True)
class Shown:
    chart: Chart
    result: Result
    files: list[SharedFile]


def load_one(desk: Desk, patient_id: str, result_id: str) -> Shown:
    charts = desk.clinic.charts
    result = charts.result(desk.who, patient_id, result_id)
    return Shown(load_chart(desk, patient_id), result, charts.shared_files(desk.who, patient_id, result_id))


def patient_trends(desk: Desk, chart: Chart) -> ft.Control:
    return Trends(chart.results, subject_of(desk, chart), chart.standing.today, partial(_open, chart))


@component
def Results(desk: Desk, chart: Chart, reload: Reload) -> ft.Control:
    def line(value: Result | Fall, *buttons: ft.Control, note: str = "") -> ft.Control:
        words = small(f"{record_text(desk, chart, value)}\n{note}".strip())
        if isinstance(value, Result):
            look = icon_button(say("clinician.alerts.look"), ft.Icons.OPEN_IN_NEW, partial(_open, chart, value.id))
            buttons = (look, *buttons)
        row = columns((6.5, words), (5.5, button_row(list(buttons))), middle=True)
        return ft.Semantics(content=row, container=True)

    withdrawn: list[Result | Fall] = [*chart.withdrawn, *chart.withdrawn_falls]
    in_error = sorted(chart.in_error, key=lambda each: _moment(each.value))
    lists = {
        "falls": [line(fall, marking_button(chart, fall_id)) for fall_id, fall in chart.falls_by_id.items()],
        "withdrawn": [line(each) for each in sorted(withdrawn, key=_moment)],
        "in_error": [line(each.value, marking_button(chart, each.id), note=mark_text(desk, each)) for each in in_error],
    }
    listed = ResultList(chart.results, subject_of(desk, chart), chart.standing.today, partial(_open, chart))
    beside = [*(_Newest(name, lines, key=name) for name, lines in lists.items() if lines), patient_trends(desk, chart)]
    return patient_screen(desk, chart, [two_columns([listed], beside, left_share=6)])


@component
def OneResult(desk: Desk, shown: Shown, reload: Reload) -> ft.Control:
    chart, stamped = shown.chart, shown.result.started_at
    result = chart.placed(shown.result)
    days = {"stamped": date_text(stamped.date()), "likely": date_text(result.started_at.date())}
    photos = {file.name.partition(".")[0]: file.content for file in shown.files if _is_photo(file)}
    setting = ResultSetting(
        for_clinician=True,
        leg_advice=in_force(chart.plans).leg_advice,
        others=lambda: [each for each in chart.results[::-1] if each.kind == result.kind and each.id != result.id],
        whole=partial(desk.clinic.charts.result, desk.who, chart.patient.id),
        photos=lambda: photos,
        today=chart.standing.today,
    )
    withdrawn = any(each.id == result.id for each in chart.withdrawn)
    marked = marked_as(chart, result.id)
    beside = [circumstances(result), _files(shown.files), button_row([marking_button(chart, result.id)])]
    body = [
        identity_line(desk, chart.patient),
        mark_line(desk, marked) if marked else None,
        caution(say("clinician.results.is_withdrawn")) if withdrawn else None,
        caution(say("clinician.results.wrong_clock", **days)) if result.started_at != stamped else None,
        two_columns([result_view(result, setting)], beside),
    ]
    name = activity_name(result, subject_of(desk, chart).exercise_names)
    return Screen(f"{chart.patient.details.name}: {name}", body, wide=True)


def _open(chart: Chart, result_id: str) -> None:
    shell().go(patient_route(chart.patient.id, f"result/{result_id}"))


def _moment(value: Result | Fall) -> datetime:
    return value.reported_at if isinstance(value, Fall) else value.started_at


@component
def _Newest(name: str, lines: list[ft.Control]) -> ft.Control:
    most, set_most = ft.use_state(_LINES_AT_ONCE)
    more = button(say("clinician.more"), ft.Icons.EXPAND_MORE, lambda: set_most(3 * most))
    title = say(f"clinician.results.{name}", count=len(lines))
    return card([*lines[::-1][:most], more if len(lines) > most else None], title=title)


def _files(files: list[SharedFile]) -> ft.Control:
    def download(file: SharedFile) -> ft.Control:
        save = partial(shell().device.files.save, Outgoing(file.name, file.content, file.media_type))
        icon = ft.Icons.PHOTO_OUTLINED if _is_photo(file) else ft.Icons.DOWNLOAD
        return button(say("clinician.results.download", name=file.name), icon, save)

    parts = [download(file) for file in files] or [small(say("clinician.results.nothing_shared"))]
    return card(parts, title=say("clinician.results.shared"))


def _is_photo(file: SharedFile) -> bool:
    return file.media_type.startswith("image/")
