"""A second sensor beside a test's first. Whatever becomes of it, the test goes on."""

import time
from collections.abc import Callable
from contextlib import aclosing
from dataclasses import dataclass

from stepreach.engine.messages import Message, message
from stepreach.engine.samples import Samples
from stepreach.storage.recording.sources import SampleSource
from stepreach.storage.wording.failures import failure_message


@dataclass(frozen=True)
class SecondSensor:
    source: SampleSource
    name: str  # of its recording
    feed: Callable[[Samples], object]


class SecondStream:
    """Its blocks wait for the first sensor's next one, so as to hide no silence of that."""

    def __init__(self, sensor: SecondSensor) -> None:
        self.sensor = sensor
        self._waiting: list[Samples] = []
        self._heard_at_s = time.monotonic()
        self._lost = False

    def trouble(self, silent_after_s: float) -> Message | None:
        if self._lost:
            return message("run.failed.second_sensor")
        return message("run.second_silent") if time.monotonic() - self._heard_at_s > silent_after_s else None

    async def pump(self, wanted: Callable[[], bool]) -> None:
        try:
            async with aclosing(self.sensor.source.blocks()) as blocks:
                async for block in blocks:
                    self._heard_at_s = time.monotonic()
                    if wanted():
                        self._waiting.append(block)
        except Exception as error:
            self._lose(error)

    def take(self) -> list[Samples]:
        blocks, self._waiting = self._waiting, []
        return blocks

    def feed(self, block: Samples) -> None:
        try:
            self.sensor.feed(block)
        except Exception as error:
            self._lose(error)

    def _lose(self, error: Exception) -> None:
        if not self._lost:
            self._lost = True
            failure_message(error)  # for the log
