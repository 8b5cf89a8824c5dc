"""The screen of any guided test while it runs, and what follows when it ends or has no sensor."""

import asyncio
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import flet as ft

from stepreach.engine.guided import Pausable
from stepreach.engine.result import Origin
from stepreach.storage.recording.runner import Outcome, Runner
from stepreach.storage.recording.sources import Replay, SampleSource
from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.patient.running.hurting import HowMuchItHurts, hurts_button, with_pain
from stepreach.views.patient.running.live_run import Activity, Live, conducted, run_of, show_outcome
from stepreach.views.patient.running.no_sensor import NoSensor
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action, failure_text
from stepreach.views.widgets.buttons import main_button
from stepreach.views.widgets.loading import waiting
from stepreach.views.widgets.panels import caution, simulated_label, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import headline, paragraph


@dataclass(frozen=True, eq=False)
class _Shown:
    run: Runner | None = None
    asking: bool = False  # "Stop now?"
    stopping: bool = False
    ended: Outcome | None = None
    failure: str = ""  # why there is no result
    hurting: Outcome | None = None


@component
def GuidedRun(app: PatientApp, activity: Activity[Any], on_leave: Action, *, simulated: bool = False) -> ft.Control:
    """Starts as soon as it shows. `on_leave` goes back to the screen that started it."""
    live = ft.use_memo(lambda: Live(app, activity.spoken_cues), [])
    shown, set_shown = ft.use_state(_Shown())
    newest = ft.use_ref(shown)

    def now() -> _Shown:
        return newest.current or shown

    def show(state: _Shown | None = None, **changes: Any) -> None:
        newest.current = replace(state or now(), **changes)
        set_shown(now())

    async def conduct(source: SampleSource | None) -> None:
        try:
            source = source or Replay(await asyncio.to_thread(activity.simulation), Origin.SIMULATED)
            run = run_of(activity, source.origin, live)
            show(run=run)
            show(ended=await conducted(app, activity, run, source))
        except Exception as error:
            show(failure=failure_text(error))
            return
        # Whoever is about to say that it hurts still can.
        if now().stopping or not (now().asking and _can_hurt(activity, run)):
            await app.shell.do(conclude)

    async def conclude() -> None:
        run, outcome = now().run, now().ended
        assert run is not None and outcome is not None
        if run.hurt:
            vault = app.vault if app.is_open else None
            show(hurting=await asyncio.to_thread(with_pain, vault, activity, run.occasion, outcome))
        elif outcome.result is None and outcome.reason is not None:
            show(failure=say(outcome.reason))
        elif activity.on_finished is not None:
            await app.shell.do(partial(activity.on_finished, run.test, outcome))
        elif outcome.result is None:
            await app.shell.do(on_leave)
        else:
            show_outcome(app, outcome)

    def begin(source: SampleSource | None) -> None:
        """None is the simulation."""
        app.shell.board.notice = None  # it was about something else, and takes the buttons' room
        show(_Shown())
        live.source = source
        live.task = asyncio.create_task(conduct(source))

    def begin_with_sensor() -> None:
        begin(app.source or app.shell.device.motion)

    def begin_once() -> None:
        # A page that is loaded again mounts its components again.
        if live.task is None:
            begin(None) if simulated else begin_with_sensor()

    def ask(run: Runner, asking: bool) -> None:
        run.pause() if asking else run.resume()
        show(asking=asking)

    async def stop(run: Runner, *, hurt: bool = False) -> None:
        run.stop_for_pain() if hurt else run.stop()
        show(stopping=True)
        if now().ended:
            await conclude()

    def abandon() -> None:
        if run := now().run:
            run.stop()
        elif live.task:
            live.task.cancel()
            live.task = None

    ft.use_effect(begin_once, [], cleanup=abandon)
    run = shown.run
    hurts = hurts_button(partial(stop, run, hurt=True)) if run and _can_hurt(activity, run) else None
    if shown.hurting:
        return HowMuchItHurts(app, shown.hurting, key="hurting")
    if shown.failure and shown.ended and shown.ended.sensor_failed:
        title, route = activity.title, activity.import_route
        return NoSensor(app, title, shown.failure, begin_with_sensor, begin, on_leave, route, key="no sensor")
    if shown.failure:
        again = main_button(say("common.try_again"), ft.Icons.REFRESH, lambda: begin(live.source))
        actions = [hurts if shown.ended else None, again]
        return Screen(activity.title, [caution(shown.failure)], actions, back=on_leave, key="nothing measured")
    if run and shown.asking:
        go_on = None if shown.stopping or shown.ended else partial(ask, run, False)
        # Keep going lies where Stop was, so that a touch that repeats in one place stops nothing.
        actions = [
            hurts,
            main_button(say("run.stop_now"), ft.Icons.STOP, partial(stop, run)),
            main_button(say("run.keep_going"), ft.Icons.PLAY_ARROW, go_on, quiet=True),
        ]
        body = [paragraph(_meanwhile(shown, run)), paragraph(say("run.kept")) if activity.saves else None]
        return Screen(say("run.stop_question"), body, actions, back=False, key="stopping")
    stop_button = main_button(say("common.stop"), ft.Icons.STOP, partial(ask, run, True) if run else None, quiet=True)
    progress = Progress(live, run, activity) if run else waiting()
    return Screen(activity.title, [progress], [stop_button], back=False, key="running")


@component
def Progress(live: Live, run: Runner, activity: Activity[Any]) -> ft.Control:
    """It is drawn again whenever `live` says so."""
    # While the sensor is silent, the last number and verdict are no longer true.
    measured = () if run.sensor_silent else activity.body(run.test)
    # Each part keeps its place, so that a change in one doesn't rebuild the buttons under a finger.
    return stack(
        [
            stack([simulated_label() if run.occasion.origin is Origin.SIMULATED else None]),
            headline(say(run.headline or "run.starting"), live=True),
            stack([caution(say(trouble)) if (trouble := run.trouble) else None, *measured]),
            stack(activity.buttons(run.test, run), gap_dp=10),
        ],
        gap_dp=12,
    )


def _can_hurt(activity: Activity[Any], run: Runner) -> bool:
    """Nobody moves while a recording is replayed."""
    return bool(activity.kind) and activity.saves and run.occasion.origin is not Origin.FILE


def _meanwhile(shown: _Shown, run: Runner) -> str:
    if shown.stopping:
        return say("run.stopping")
    if shown.ended:
        return say("run.ended_meanwhile")
    # A walk goes on: it counts only real steps, and a touch in a pocket must not halt it unseen.
    return say("run.paused" if isinstance(run.test, Pausable) else "run.goes_on")
