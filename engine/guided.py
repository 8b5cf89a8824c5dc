"""What a guided test is: a state machine whose only clock is the samples that it is fed."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol, runtime_checkable

from stepreach.engine.messages import Message
from stepreach.engine.result import Measurement
from stepreach.engine.samples import Marker, Samples


class Signal(StrEnum):
    """Each has a tone and a pattern of pulses of its own."""

    TICK = "tick"  # a countdown's second, or the metronome's beat
    START = "start"
    UNEVEN = "uneven"
    GOOD = "good"
    TRY_AGAIN = "try_again"
    NUDGE = "nudge"
    DONE = "done"


@dataclass(frozen=True)
class Say:
    """Shown until the next one, and spoken. A spoken message has no values, as it is recorded beforehand."""

    message: Message


@dataclass(frozen=True)
class Cue:
    signal: Signal


@dataclass(frozen=True)
class Metronome:
    """Starts an even beat, or stops it with None. Blocks arrive too unevenly to carry each beat."""

    interval_s: float | None


@dataclass(frozen=True)
class TakePhoto:
    name: str


@dataclass(frozen=True)
class DropPhoto:
    name: str


@dataclass(frozen=True)
class Finished:
    """The last event. Where nothing was measured, `reason` says why and what to do."""

    measurement: Measurement | None
    reason: Message | None = None


Event = Say | Cue | Metronome | TakePhoto | DropPhoto | Finished


class GuidedTest(Protocol):
    def feed(self, samples: Samples) -> list[Event]:
        """The next block. How samples are cut into blocks changes nothing, and a gap in them is a pause."""

    def stop(self) -> list[Event]:
        """Ends at once, with `Finished`, and keeps what was measured."""

    def so_far(self) -> Measurement | None:
        """What stopping now would keep. It is asked for every few seconds, so its cost stays flat."""


@runtime_checkable
class Marking(Protocol):
    """A test whose prompts are kept with its recording, so that the recording can be analysed again."""

    @property
    def markers(self) -> tuple[Marker, ...]: ...


@runtime_checkable
class Pausable(Protocol):
    """A test that asks for movements, and would count it against a patient who is busy with the screen."""

    def pause(self) -> list[Event]:
        """No events where it is paused already."""

    def resume(self) -> list[Event]: ...
