"""The settings, and the screens under them that belong to no section."""

import asyncio
from functools import partial

import flet as ft

from stepreach.engine.guided import Signal
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.settings import SKIPPED
from stepreach.storage.wording import kind_name, say
from stepreach.views.components import component
from stepreach.views.device.files import Outgoing
from stepreach.views.patient import profile_form
from stepreach.views.patient.directory import activities, sections
from stepreach.views.patient.links import link_tile
from stepreach.views.patient.lock_choice import Lock, LockChoice
from stepreach.views.patient.section import Link
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, icon_button, main_button
from stepreach.views.widgets.inputs import toggle
from stepreach.views.widgets.panels import card, caution
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import headline, paragraph, point
from stepreach.views.widgets.unsaved import use_unsaved


@component
def Settings(app: PatientApp) -> ft.Control:
    links = [
        Link("profile.title", ft.Icons.PERSON_OUTLINE, "/settings/me"),
        Link("settings.home", ft.Icons.HOME_OUTLINED, "/settings/home"),
        *(link for section in sections() for link in section.settings_links),
        Link("lock.change", ft.Icons.LOCK_OUTLINE, "/settings/lock"),
        Link("recovery.title", ft.Icons.KEY, "/settings/recovery"),
    ]
    return Screen(say("settings.title"), [feedback_card(app), *(link_tile(app, link) for link in links)])


def feedback_card(app: PatientApp) -> ft.Control:
    """Sound, vibration and voice. Each can be tried, since a phone's own settings may silence it."""
    device = app.shell.device
    ways = (
        ("sound", ft.Icons.VOLUME_UP, lambda: device.speaker.tone(Signal.UNEVEN)),
        ("vibration", ft.Icons.VIBRATION, lambda: device.motor.pulse(Signal.UNEVEN)),
        ("voice", ft.Icons.RECORD_VOICE_OVER, lambda: device.speaker.speak("spoken.run.voice_sample")),
    )

    def row(name: str, icon: ft.IconData, sample: Action) -> ft.Control:
        label = say(f"feedback.{name}")
        switch = toggle(label, getattr(app.preferences, name), lambda on: app.prefer(**{name: on}))
        trial = icon_button(say("feedback.try", what=label), icon, sample)
        return ft.Row([ft.Container(switch, expand=True), trial])

    return card([*(row(*way) for way in ways), paragraph(say("feedback.how"))], title=say("feedback.title"))


@component
def AboutMe(app: PatientApp) -> ft.Control:
    profile, set_profile = ft.use_state(app.profile)
    use_unsaved(profile != app.profile)

    def store() -> None:
        with app.vault.transaction():
            app.vault.settings.save(PROFILE, profile_form.checked(profile))
            app.vault.settings.clear(SKIPPED)

    async def save() -> None:
        await asyncio.to_thread(store)
        app.shell.back(saved=True)
        app.shell.tell(say("common.saved"))

    questions = (
        profile_form.name_question,
        profile_form.height_question,
        profile_form.side_question,
        profile_form.aid_question,
    )
    body = [card([question(profile, set_profile)]) for question in questions]
    return Screen(say("profile.title"), body, [main_button(say("common.save"), ft.Icons.CHECK, save)])


@component
def HomeChoices(app: PatientApp) -> ft.Control:
    hidden = set(app.preferences.hidden_kinds)

    async def show(kind: str, shown: bool) -> None:
        await app.prefer(hidden_kinds=tuple(sorted(hidden - {kind} if shown else hidden | {kind})))

    switches = [
        toggle(kind_name(kind), kind not in hidden, partial(show, kind), icon=link.icon)
        for kind, link in activities().items()
    ]
    return Screen(say("settings.home"), [paragraph(say("settings.home_why")), card(switches)])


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
