"""Changing how the vault is unlocked, and showing its recovery code."""

import asyncio

import flet as ft

from stepreach.storage.vault import Vault
from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.device.files import Outgoing
from stepreach.views.patient.starting.lock_choice import Lock, LockChoice
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.buttons import button, main_button
from stepreach.views.widgets.panels import card, caution
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import headline, point


@component
def ChangeLock(app: PatientApp) -> ft.Control:
    async def relock(lock: Lock) -> None:
        await asyncio.to_thread(app.vault.set_unlock, passphrase=lock.passphrase, device_key=lock.device_key)
        app.shell.back()
        app.shell.tell(say("lock.changed_to_device" if lock.device_key else "lock.changed"))

    return LockChoice(app, relock, back=True, changing=True)


@component
def UnseenRecoveryCode(app: PatientApp) -> ft.Control:
    """It stands before every other screen, at every start, until the code has been kept."""

    async def go_on() -> None:
        app.kept_code = app.unseen_code  # at once, or a full disk would lock its owner out
        await asyncio.to_thread(app.vault.mark_recovery_code, unseen=False)

    body = recovery_code_parts(app, app.vault)
    return Screen(say("recovery.title"), body, [main_button(say("recovery.kept"), ft.Icons.CHECK, go_on)], back=False)


@component
def RecoveryCode(app: PatientApp) -> ft.Control:
    return Screen(say("recovery.title"), recovery_code_parts(app, app.vault))


def recovery_code_parts(app: PatientApp, vault: Vault) -> list[ft.Control]:
    sheet = say("recovery.sheet", code=vault.recovery_code).encode()
    file = Outgoing(say("recovery.file_name"), sheet, "text/plain")
    return [
        *([caution(say("recovery.renewed"))] if vault.recovery_code_renewed else []),
        point(ft.Icons.KEY, say("recovery.why")),
        card([headline(vault.recovery_code)]),
        point(ft.Icons.EDIT_NOTE, say("recovery.keep")),
        button(say("recovery.save"), ft.Icons.PRINT_OUTLINED, lambda: app.shell.device.files.save(file)),
    ]
