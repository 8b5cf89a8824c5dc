"""A second tap within a second does nothing more, and a tap that was meant still counts."""

import asyncio
import time
from functools import partial

import flet as ft
import pytest

from stepreach.views.components import component
from stepreach.views.shell import shell
from stepreach.views.taps import Taps
from stepreach.views.widgets.buttons import button, main_button
from stepreach.views.widgets.inputs import choice, pain_choice, stepper, text_input, toggle
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.screen import Screen
from tests.views.patient.phone import on_phone


class Bench(ft.Observable):
    def __init__(self):
        self.on, self.pain, self.side, self.count, self.step = False, None, None, 0, 1
        self.rows = ("a", "b", "c")
        self._done = []
        self._finish = asyncio.Event()


@component
def Everything(bench):
    def setter(name):
        return partial(setattr, bench, name)

    def remove(row):
        before, bench.rows = bench.rows, tuple(other for other in bench.rows if other != row)
        shell().tell("Removed", undo=partial(setattr, bench, "rows", before))

    async def work():
        bench._done.append("work")
        await bench._finish.wait()

    shared = use_busy(work)
    body = [
        button("Count", None, lambda: setattr(bench, "count", bench.count + 1)),
        toggle("Sound", bench.on, setter("on")),
        pain_choice(bench.pain, setter("pain")),
        choice("Side", {"left": "Left", "right": "Right"}, bench.side, setter("side")),
        stepper("Sets", bench.count, setter("count"), step=1, within=(0, 99), text=str(bench.count)),
        button("Work", None, work),
        text_input("Code", "", lambda _: None, on_submit=shared),
        button("Send", None, shared),
        *(button(f"Remove {row}", None, partial(remove, row)) for row in bench.rows),
    ]
    onward = main_button("Next", ft.Icons.CHECK, lambda: setattr(bench, "step", bench.step + 1))
    return Screen(f"Step {bench.step}", body, [onward], back=lambda: bench._done.append("back"))


@pytest.fixture
def play(data_folder):
    def run(story):
        async def whole(phone):
            bench = Bench()
            phone.page.render(Everything, bench)
            await story(phone, bench)

        on_phone(whole, data_folder, {})

    return run


@pytest.mark.parametrize(
    ("label", "then", "name", "value"),
    [
        ("Count", None, "count", 1),
        ("Sound", None, "on", True),
        ("A little", None, "pain", 2),
        ("More: Sets", None, "count", 1),
        ("Next", None, "step", 2),
        ("Next", "Count", "count", 0),  # on a new screen, anything may lie under the finger
        ("Remove a", None, "rows", ("b", "c")),
        ("Remove c", "Remove b", "rows", ("a", "b")),
        ("Remove a", "Undo", "rows", ("b", "c")),
    ],
)
def test_a_double_tap_acts_once(play, label, then, name, value):
    async def story(phone, bench):
        await phone.double_tap(label, then)
        assert getattr(bench, name) == value

    play(story)


def test_a_quick_tap_on_another_button_that_was_there_counts(play):
    async def story(phone, bench):
        for label in ("Left", "Right", "Sound", "More: Sets", "Less: Sets", "Remove a", "Next"):
            await phone.tap_at_once(label)
            await phone.drawn()
        assert (bench.side, bench.on, bench.count, bench.rows, bench.step) == ("right", True, 0, ("b", "c"), 2)

    play(story)


def test_plus_counts_again_after_a_quarter_of_the_time_and_others_after_all_of_it(play):
    async def story(phone, bench):
        phone.shell.taps.second_tap_s = 0.4
        for label, pause_s, counted in (("More: Sets", 0.2, 2), ("Count", 0.2, 1), ("Count", 0.6, 2)):
            before = bench.count
            await phone.tap(label)
            for _ in range(round(pause_s / 0.02)):  # in steps, which a busy machine stretches as it does the guard's
                await asyncio.sleep(0.02)
            await phone.tap_at_once(label)
            assert bench.count - before == counted
            await phone.drawn()

    play(story)


def test_a_slow_drawing_does_not_make_a_second_tap_seem_late(play):
    async def story(phone, bench):
        phone.shell.taps.second_tap_s = 0.2
        await phone.tap("Count")
        time.sleep(0.3)
        await phone.drawn()
        await phone.tap_at_once("Count")
        assert bench.count == 1

    play(story)


def test_an_action_that_still_runs_is_not_started_again_however_late_the_tap(play):
    async def story(phone, bench):
        first = asyncio.create_task(phone.tap("Work"))
        await phone.until(lambda: bench._done)
        second = asyncio.create_task(phone.tap("Work"))
        await phone.tap("Count")
        await phone.drawn()
        assert (bench._done, bench.count) == (["work"], 1)
        bench._finish.set()
        await asyncio.gather(first, second)
        await phone.tap("Work")
        assert bench._done == ["work", "work"]

    play(story)


def test_a_reload_frees_a_button_that_waits_for_the_old_pages_file_dialog(play):
    async def story(phone, bench):
        first = asyncio.create_task(phone.tap("Work"))
        await phone.until(lambda: bench._done)
        for event in ("disconnect", "connect"):
            await phone.send(phone.page, event)
        second = asyncio.create_task(phone.tap("Work"))
        await phone.drawn()
        bench._finish.set()
        assert bench._done == ["work", "work"]
        await asyncio.gather(first, second)

    play(story)


def test_enter_and_the_button_that_share_an_action_start_it_once(play):
    async def story(phone, bench):
        send = await phone.button("Send")
        both = asyncio.gather(phone.send(phone.controls(ft.TextField)[0], "submit"), phone.send(send, "click"))
        await phone.drawn()
        bench._finish.set()
        await both
        assert bench._done == ["work"]

    play(story)


def test_androids_back_twice_goes_back_once(play):
    async def story(phone, bench):
        await phone.tap("Count")
        for _ in range(2):
            await phone.send(phone.page.views[0], "confirm_pop", at_once=True)
        assert bench._done == ["back"]
        assert phone.called("confirm_pop") == [{"should_pop": False}] * 2

    play(story)


@pytest.mark.parametrize(("text", "seconds"), [("", 1), ("2.5", 2.5), ("0", 0), ("soon", 1), ("nan", 1), ("-1", 1)])
def test_the_time_can_be_set_and_nonsense_is_ignored(monkeypatch, text, seconds):
    monkeypatch.setenv("STEPREACH_SECOND_TAP_S", text)
    assert Taps().second_tap_s == seconds


@pytest.mark.parametrize("places", [("title", "foot"), ("foot", "title")])
def test_a_tap_on_undo_counts_though_the_notice_has_just_changed_its_place(play, places):
    async def story(phone, bench):
        await phone.tap("Remove a")
        [room] = [part.args[1] for part in phone.controls(ft.Component) if part.fn.__name__ == "NoticeAtFoot"]
        room.place = places[0]
        await phone.drawn()
        undo = await phone.button("Undo")
        room.place = places[1]
        await phone.drawn()
        await phone.send(undo, "click")
        assert bench.rows == ("a", "b", "c")

    play(story)
