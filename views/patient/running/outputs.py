"""Passes a run's events to this device's speaker, motor and camera, and to whichever screen shows it."""

import time
from collections.abc import Mapping

import flet as ft

from stepreach.engine.guided import Signal
from stepreach.engine.messages import Message
from stepreach.views.patient.state import PatientApp

# Nobody reads a number that changes faster, and each drawing costs battery.
REDRAW_S = 0.5


class DeviceOutputs(ft.Observable):
    """A component that takes it as an argument is drawn again as the test moves on."""

    def __init__(self, app: PatientApp, spoken_cues: Mapping[Signal, str], *, worn: bool) -> None:
        self._worn = worn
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
            self._device.speaker.speak_cue(self._spoken_cues[signal])
        if self._app.preferences.vibration:
            self._device.motor.pulse(signal, firm=self._worn)

    async def photo(self) -> bytes | None:
        return await self._device.camera.photo()

    def progressed(self, *, urgent: bool) -> None:
        if urgent or time.monotonic() - self._drawn_at_s >= REDRAW_S:
            self._drawn_at_s = time.monotonic()
            self.notify()
