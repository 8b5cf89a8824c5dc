"""What the guided capture, training and sets share: a clock made of samples, and a countdown."""

import math
from abc import ABC, abstractmethod
from enum import StrEnum

import numpy as np

from stepreach.engine.exercise.judging.track import GAP_S
from stepreach.engine.guided import Cue, Event, Finished, Say, Signal
from stepreach.engine.messages import UnmeasurableError, message
from stepreach.engine.result import Measurement
from stepreach.engine.samples import Samples

# Decisions are taken at these intervals, wherever the sensor's blocks happen to end.
_STEP_S = 0.05
COUNTDOWN_S = 5
_HIGHEST_SPOKEN = 100


class Phase(StrEnum):
    POSITION = "position"
    COUNTDOWN = "countdown"
    MOVING = "moving"
    PAIN = "pain"
    REST = "rest"
    DONE = "done"


class PacedTest(ABC):
    """A guided test that is stepped evenly. Its times count from the first sample, as a file's do."""

    def __init__(self, phase: Phase) -> None:
        self.phase = phase
        self.phase_s = 0.0  # how long the phase has lasted, without gaps
        self.duration_s = 0.0
        self._first_s: float | None = None
        self._waiting = Samples.empty()
        self._ticks = 0

    @property
    def countdown_s(self) -> int:
        return math.ceil(COUNTDOWN_S - self.phase_s)

    def feed(self, samples: Samples) -> list[Event]:
        if self.phase is Phase.DONE or not len(samples):
            return []
        events: list[Event] = []
        if self._first_s is None:
            self._first_s = float(samples.time_s[0])
            events.append(spoken("take_position"))
        waiting = Samples.joined([self._waiting, samples.shifted(-self._first_s)])
        start = 0
        for stop in (np.flatnonzero(np.diff(waiting.time_s // _STEP_S)) + 1).tolist():
            events += self._stepped(waiting[start:stop])
            start = stop
        self._waiting = waiting[start:]
        return events

    def stop(self) -> list[Event]:
        events = self._stepped(self._waiting) if len(self._waiting) else []
        return events if self.phase is Phase.DONE else events + self._stopped()

    def so_far(self) -> Measurement | None:
        return None

    @abstractmethod
    def _step(self, samples: Samples) -> list[Event]: ...

    @abstractmethod
    def _stopped(self) -> list[Event]: ...

    def _stepped(self, samples: Samples) -> list[Event]:
        if self.phase is Phase.DONE:
            return []
        passed_s = float(samples.time_s[-1]) - self.duration_s
        self.duration_s = float(samples.time_s[-1])
        self.phase_s += passed_s if passed_s < GAP_S else 0
        try:
            return self._step(samples)
        except UnmeasurableError as error:
            return self._finish(Finished(None, error.message))

    def _enter(self, phase: Phase) -> None:
        self.phase, self.phase_s, self._ticks = phase, 0.0, 0

    def _count_down(self, go: str) -> list[Event]:
        if self.phase_s >= COUNTDOWN_S:
            self._enter(Phase.MOVING)
            return [Cue(Signal.START), spoken(go)]
        if self.phase_s < self._ticks:
            return []
        self._ticks += 1
        return [Cue(Signal.TICK)]

    def _finish(self, finished: Finished) -> list[Event]:
        self._enter(Phase.DONE)
        return [finished] if finished.reason else [Cue(Signal.DONE), finished]


def spoken(key: str) -> Say:
    return Say(message(f"spoken.exercise.{key}"))


def counted(number: int) -> list[Event]:
    return [Say(message(f"spoken.number.{number}"))] if number <= _HIGHEST_SPOKEN else []
