"""Every way out of a screen that holds unsaved work asks first."""

import flet as ft
import pytest

from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.inputs import text_input
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.unsaved import use_unsaved
from tests.views.patient.phone import on_phone

QUESTION = "Leave without saving?"
WAYS_OUT = {
    "its Back": lambda phone: phone.tap("Back"),
    "Android's Back": lambda phone: phone.press_back(),
    "the address": lambda phone: phone.change_address("/elsewhere"),
    "a link": lambda phone: phone.tap("A link"),
    "a step": lambda phone: phone.tap("Start again"),
}


@component
def Note():
    text, set_text = ft.use_state("")
    use_unsaved(bool(text))
    return ft.Column([text_input("Note", text, set_text), ft.Text(f"Typed: {text}.")])


@component
def App(page_shell):
    attempt, set_attempt = ft.use_state(0)
    body = [
        Note(key=f"note {attempt}"),
        button("A link", None, lambda: shell().go("/elsewhere")),
        button("Start again", None, lambda: shell().leave(lambda: set_attempt(attempt + 1))),
        button("Save", None, lambda: shell().back(saved=True)),
    ]
    writing = page_shell.route == "/note"
    return ft.Column([Screen("Title", iter(body if writing else []), help_key="safety.signs", key=page_shell.route)])


def with_a_note(story, folder, text="Sore"):
    async def whole(phone):
        phone.shell.go("/note")
        phone.page.render(App, phone.shell)
        await phone.type("Note", text)
        await phone.sees(f"Typed: {text}.")
        await story(phone)

    on_phone(whole, folder, {})


@pytest.mark.parametrize("way", WAYS_OUT)
def test_staying_keeps_the_work_and_leaving_drops_it(data_folder, way):
    async def story(phone):
        await WAYS_OUT[way](phone)
        await phone.sees(QUESTION)
        assert "Typed" not in phone.text()
        await phone.tap("Stay here")
        await phone.sees("Typed: Sore.")
        assert phone.shell.route == "/note"
        await WAYS_OUT[way](phone)
        await phone.tap("Leave and lose it")
        await phone.until(lambda: QUESTION not in phone.text() and not phone.shell.leaving.loses_work)
        assert "Sore" not in phone.text()
        assert phone.shell.route == {"the address": "/elsewhere", "a link": "/elsewhere", "a step": "/note"}.get(
            way, "/"
        )

    with_a_note(story, data_folder)


@pytest.mark.parametrize(("text", "label"), [("Sore", "Save"), ("", "Back")])
def test_nothing_is_asked_where_nothing_would_be_lost(data_folder, text, label):
    async def story(phone):
        await phone.tap(label)
        assert phone.shell.route == "/"

    with_a_note(story, data_folder, text)


def test_reading_the_help_keeps_what_was_typed(data_folder):
    async def story(phone):
        await phone.tap("Help")
        await phone.tap("Close")
        await phone.sees("Typed: ")
        assert "Typed: Sore." in phone.text()

    with_a_note(story, data_folder)
