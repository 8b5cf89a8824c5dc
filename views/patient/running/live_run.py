"""An activity, and its run on this device: the speaker, the motor, the camera and the vault."""

import asyncio
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, TypeVar

import flet as ft

from stepreach.engine.guided import GuidedTest, Signal
from stepreach.engine.messages import Message
from stepreach.engine.result import Conditions, Measurement, Occasion, Origin, Result
from stepreach.engine.samples import Samples
from stepreach.storage.clock import now
from stepreach.storage.readers import Recording
from stepreach.storage.recording.imports import store_imported
from stepreach.storage.recording.runner import Outcome, Runner
from stepreach.storage.recording.second_sensor import SecondSensor
from stepreach.storage.recording.sources import Replay, SampleSource
from stepreach.storage.vault import Vault
from stepreach.storage.vault.stores.attachments import MAIN_SENSOR
from stepreach.storage.wording import say
from stepreach.views.navigation import result_route
from stepreach.views.patient.opening.imported import show_imported
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.panels import Parts

Test = TypeVar("Test", bound=GuidedTest)

# Nobody reads a number that changes faster, and each drawing costs battery.
REDRAW_S = 0.5
SECOND_ROUND = "second_round"  # the name of its recording


@dataclass(frozen=True, eq=False)
class Activity(Generic[Test]):
    title: str
    make_test: Callable[[Origin], Test]
    simulation: Callable[[], Samples]
    body: Callable[[Test], Parts]  # shown under the prompt
    buttons: Callable[[Test, Runner], Parts] = lambda test, run: ()  # each calls `run.act`
    conditions: Conditions = Conditions()
    plan_item_id: str | None = None
    saves: bool = True
    first_round: Result | None = None  # a saved result that a test with a real sensor adds to
    import_route: str = ""  # where files are measured, for a test whose prompts a recording wouldn't follow
    dims_screen: bool = False
    takes_photos: bool = False
    spoken_cues: Mapping[Signal, str] = field(default_factory=dict)  # said in place of a tone that is switched off
    feed_second: Callable[[Test, Samples], object] | None = None  # takes `app.second_source`'s blocks
    second_name: str = ""  # of that sensor's recording
    kind: str = ""  # of its result. Only an activity that has one can be stopped for pain
    # In place of showing the result. It isn't called where the test gave a reason and no result, or for pain.
    on_finished: Callable[[Test, Outcome], object] | None = None


class Live(ft.Observable):
    """Passes a run's events to the speaker, the motor and the screen."""

    def __init__(self, app: PatientApp, spoken_cues: Mapping[Signal, str]) -> None:
        self.source: SampleSource | None = None
        self.task: asyncio.Task[None] | None = None
        self._spoken_cues = spoken_cues
        self._app = app
        self._device = app.shell.device
        self._drawn_at_s = 0.0

    def say(self, message: Message) -> None:
        if self._app.preferences.voice:
            self._device.speaker.speak(message.key)

    def cue(self, signal: Signal) -> None:
        if self._app.preferences.sound:
            self._device.speaker.tone(signal)
        elif self._app.preferences.voice and signal in self._spoken_cues:
            self._device.speaker.speak(self._spoken_cues[signal])
        if self._app.preferences.vibration:
            self._device.motor.pulse(signal)

    async def photo(self) -> bytes | None:
        return await self._device.camera.photo()

    def progressed(self, *, urgent: bool) -> None:
        if urgent or time.monotonic() - self._drawn_at_s >= REDRAW_S:
            self._drawn_at_s = time.monotonic()
            self.notify()


def show_outcome(app: PatientApp, outcome: Outcome) -> None:
    assert outcome.result is not None
    app.unsaved = None if outcome.saved else outcome.result
    if outcome.imported and outcome.saved:
        show_imported(app, outcome.imported)
    else:
        app.shell.go(result_route(outcome.result.id) if outcome.saved else "/unsaved", replace=True, saved=True)
    if outcome.reason is not None:
        app.shell.tell(say(outcome.reason), problem=True)


def run_of(activity: Activity[Any], origin: Origin, live: Live) -> Runner:
    occasion = Occasion(now(), origin, activity.conditions, activity.plan_item_id)
    if (first := activity.first_round) and origin is Origin.SENSOR:
        occasion = replace(occasion, started_at=first.started_at, id=first.id)
    return Runner(activity.make_test(origin), occasion, live)


async def conducted(app: PatientApp, activity: Activity[Any], run: Runner, source: SampleSource) -> Outcome:
    device = app.shell.device
    second = None
    if activity.feed_second and app.second_source and source.origin is Origin.SENSOR:
        second = SecondSensor(app.second_source, activity.second_name, partial(activity.feed_second, run.test))
    recording_name = SECOND_ROUND if activity.first_round and source.origin is Origin.SENSOR else MAIN_SENSOR
    worn = source is device.motion
    app.shell.hold(True)
    try:
        if activity.takes_photos and source.origin is Origin.SENSOR and not await device.camera.open():
            app.shell.tell(say("run.no_camera"))
        async with device.display.awake(dimmed=activity.dims_screen and worn):
            vault = app.vault if app.is_open and activity.saves else None
            if vault and isinstance(source, Replay) and source.recording:
                return await _stored_as_import(vault, source.recording, await run.go(source, None))
            return await run.go(source, vault, second, recording_name)
    finally:
        device.camera.close()
        app.shell.hold(False)


async def _stored_as_import(vault: Vault, recording: Recording, outcome: Outcome) -> Outcome:
    if (result := outcome.result) is None:
        return outcome
    found = Measurement(result.kind, result.duration_s, result.figures, result.details, result.series, result.warnings)
    # The cues sounded during the replay, and so changed nothing in the recording.
    conditions = replace(result.conditions, cues=False)
    (stored,) = await asyncio.to_thread(store_imported, vault, recording, [found], conditions)
    return replace(outcome, result=stored.result, saved=True, imported=stored)
