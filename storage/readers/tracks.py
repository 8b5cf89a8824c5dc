"""What every format's reader gives: each sensor's rows, as the file has them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import tzinfo
from enum import Enum, auto

from stepreach.engine.messages import Message
from stepreach.engine.samples import Floats


class Channel(Enum):
    ACCELERATION = auto()  # with gravity
    LINEAR = auto()  # without gravity, in the device's axes
    FREE = auto()  # without gravity, in the earth's axes
    GRAVITY = auto()
    GYROSCOPE = auto()
    ORIENTATION = auto()  # the quaternion w, x, y, z that turns the device's axes into the earth's, z up
    MARKER = auto()


ACCELERATIONS = (Channel.ACCELERATION, Channel.LINEAR, Channel.FREE)  # the most useful first


@dataclass(frozen=True, eq=False)
class Track:
    """Consecutive rows of one sensor. Stamps are Unix time where the file has a date, and may be in any order."""

    channel: Channel
    time_s: Floats
    values: Floats

    def __len__(self) -> int:
        return len(self.time_s)


Feed = Iterator[list[Track]]


@dataclass
class Notes:
    """What a reader has to tell the user, gathered as it reads."""

    warnings: list[Message] = field(default_factory=list)
    unreadable_rows: int = 0

    def warn(self, warning: Message) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)


class Signs(Enum):
    """Where the signs of acceleration are known from. The motion can't show them: reversed, it is a mirror image."""

    FIXED = auto()  # the maker of the format
    AGREED = auto()  # the plain recording's contract, unless a person says that the file breaks it
    UNKNOWN = auto()


@dataclass(frozen=True)
class Contents:
    format: str
    scales: dict[Channel, float]  # for each channel that it has: what gives SI units and our signs
    feeds: list[Feed]  # read side by side
    zone: tzinfo | None = None  # where the file says; else it is this device's
    inverted_if_in_g: bool = False
    signs: Signs = Signs.FIXED
    exported_from: str = ""  # the id of the result, in our own export


def wanted(channels: set[Channel]) -> set[Channel]:
    """Of the channels on offer, the fewest that give acceleration with gravity, and rotation."""
    lead = next((channel for channel in ACCELERATIONS if channel in channels), None)
    if lead is None:
        return set()
    chosen = {lead, Channel.GYROSCOPE, Channel.MARKER}
    if lead is Channel.LINEAR and Channel.GRAVITY in channels:
        chosen.add(Channel.GRAVITY)
    elif lead is not Channel.ACCELERATION:
        chosen.add(Channel.ORIENTATION)
    if Channel.GYROSCOPE not in channels:
        chosen.add(Channel.ORIENTATION)
    return chosen & channels
