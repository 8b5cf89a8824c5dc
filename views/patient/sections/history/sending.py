"""Saving or emailing one result, or those of some days."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import flet as ft

from stepreach.engine.result import Result
from stepreach.storage.clock import now, today
from stepreach.storage.export.mail import ExportFile, checked_address
from stepreach.storage.export.parcel import Parcel
from stepreach.storage.export.tables import locale_has_decimal_comma
from stepreach.storage.result_wording import activity_name, when_text
from stepreach.storage.vault import Setting, VaultError
from stepreach.storage.vault.attachments import MAIN_SENSOR
from stepreach.storage.wording import say
from stepreach.views.components import component, use_optional
from stepreach.views.device.files import Outgoing
from stepreach.views.history.listing import filters
from stepreach.views.patient.sections.history.shelf import Shelf, use_browsing, use_shelf
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.buttons import main_button, tile
from stepreach.views.widgets.inputs import text_input
from stepreach.views.widgets.loading import empty, use_busy, use_loaded
from stepreach.views.widgets.panels import Parts, caution, remark, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import headline, point


@dataclass(frozen=True)
class Exporting:
    address: str = ""
    warned: bool = False  # that an export isn't encrypted, which is said until the first one


EXPORTING = Setting("exporting", Exporting)


@dataclass(frozen=True, eq=False)
class _Chosen:
    parcel: Parcel | None  # None while there is nothing to send
    parts: Parts
    address: str


@component
def Save(app: PatientApp, result_id: str = "") -> ft.Control:
    chosen = _use_chosen(app, result_id)
    sensors = use_loaded(lambda: app.vault.attachments.sensors(result_id)).value or []

    def option(key: str, icon: ft.IconData, make: Callable[[], ExportFile], **values: str) -> ft.Control:
        return FileTile(app, say(f"export.file.{key}", **values), say(f"export.about.{key}"), icon, make)

    options = []
    if parcel := chosen.parcel:
        options = [
            option("figures", ft.Icons.TABLE_CHART_OUTLINED, parcel.figures),
            option("series", ft.Icons.SHOW_CHART, parcel.series),
            *(
                option(
                    "recording" if sensor == MAIN_SENSOR else "other_recording",
                    ft.Icons.SENSORS,
                    partial(parcel.recording, sensor),
                    sensor=sensor.replace("_", " "),
                )
                for sensor in sensors
            ),
            option("report", ft.Icons.ARTICLE_OUTLINED, parcel.report),
        ]
    return Screen(say("export.save_title"), [stack(chosen.parts), stack(options, gap_dp=10)], help_key="export.help")


@component
def FileTile(app: PatientApp, title: str, about: str, icon: ft.IconData, make: Callable[[], ExportFile]) -> ft.Control:
    async def save() -> None:
        file = await asyncio.to_thread(make)
        await _remember(app, warned=True)
        await hand_over(app, file)

    go_on = use_busy(save)
    return tile(title, about if go_on else say("common.waiting"), icon, go_on or (lambda: None))


@component
def Email(app: PatientApp, result_id: str = "") -> ft.Control:
    chosen, files = _use_chosen(app, result_id), app.shell.device.files
    typed, set_typed = use_optional(str)  # until the remembered address is edited
    draft_name, set_draft_name = ft.use_state("")
    shown_address = chosen.address if typed is None else typed

    async def write() -> None:
        parcel, address = chosen.parcel, checked_address(shown_address)
        assert parcel is not None
        await _remember(app, address=address, warned=True)
        if files.can_share:
            attached = [_outgoing(file) for file in await asyncio.to_thread(parcel.mail_files)]
            if address:  # a share sheet takes no recipient
                await files.copy(address)
            await files.share(attached, subject=parcel.mail_subject(), text=parcel.mail_text())
        else:
            draft = await asyncio.to_thread(parcel.eml, address)
            await files.save(_outgoing(draft))
            set_draft_name(draft.name)
            app.shell.tell(say("common.saved"))

    go_on = use_busy(write)
    next_step = remark(say("export.open_the_draft", name=draft_name), ft.Icons.SEND) if draft_name else None
    body = [
        ft.Container(text_input(say("export.address"), shown_address, set_typed), padding=ft.Padding.only(top=8)),
        # Too long for a notice, which at large text would leave no room for the form.
        ft.Semantics(content=stack([next_step]), live_region=True),
        stack(chosen.parts),
        point(ft.Icons.ATTACH_FILE, say("export.attached")),
        point(ft.Icons.MAIL_OUTLINE, say("export.by_share_sheet" if files.can_share else "export.by_draft")),
    ]
    action = main_button(say("export.write_email"), ft.Icons.SEND, go_on if chosen.parcel else None)
    return Screen(say("export.email_title"), body, [action], help_key="export.help")


async def hand_over(app: PatientApp, file: ExportFile) -> None:
    await app.shell.device.files.save(_outgoing(file))
    app.shell.tell(say("export.look_for", name=file.name))


async def _remember(app: PatientApp, **fields: object) -> None:
    with suppress(VaultError):  # a full or read-only disk must not stop an export
        await asyncio.to_thread(app.vault.settings.update, EXPORTING, **fields)


def _outgoing(file: ExportFile) -> Outgoing:
    return Outgoing(file.name, file.content, file.media_type)


def _use_chosen(app: PatientApp, result_id: str) -> _Chosen:
    """That result or, without one, those that the list's filters choose."""
    shelf = use_shelf(app)
    browsing, browse = use_browsing()
    exporting = use_loaded(lambda: app.vault.settings.load(EXPORTING)).value or Exporting(warned=True)
    if shelf.value is None:
        return _Chosen(None, shelf.parts(lambda _: []), exporting.address)
    every = shelf.value.briefs
    briefs = [brief for brief in every if brief.id == result_id] if result_id else browsing.of(every, today())
    parts = [
        stack([None if exporting.warned else caution(say("export.not_encrypted"), ft.Icons.LOCK_OPEN)]),
        _what(briefs, shelf.value, single=bool(result_id))
        if briefs
        else empty(ft.Icons.SEARCH_OFF, say("result.gone") if result_id else browsing.why_empty(every)),
        None if result_id else filters(every, today(), browsing, browse, sortable=False),
    ]
    parcel = Parcel(app.vault, briefs, shelf.value.subject, now(), decimal_comma=locale_has_decimal_comma())
    return _Chosen(parcel if briefs else None, parts, exporting.address)


def _what(briefs: list[Result], shelf: Shelf, *, single: bool) -> ft.Control:
    if not single:
        return headline(say("history.count", count=len(briefs)), live=True)
    name = activity_name(briefs[0], shelf.subject.exercise_names)
    return point(ft.Icons.EVENT, say("trend.labelled", label=name, value=when_text(briefs[0], today())))
