"""What is kept of a taught exercise. It is stored, synced and written to files, so fields are only ever added."""

from dataclasses import dataclass
from enum import StrEnum

from stepreach.engine.care.exercises.columns import ACC, ANGLE, LIFT
from stepreach.engine.result import Side

Vector = tuple[float, float, float]

# Raise it when an older release would judge wrongly with a model that this one teaches.
MODEL_VERSION = 1

PLACEMENTS = ("hand", "wrist", "upper_arm", "thigh", "shin", "foot", "chest")
RATE_RANGE_HZ = (10.0, 50.0)
SMOOTHING_RANGE_S = (0.1, 1.5)
TIME_RANGE_S = (0.1, 300.0)
MOST_TRAINING = 100
SHAPE_POINTS = 20


class Channel(StrEnum):
    ANGLE = "angle"
    ACCELERATION = "acceleration"
    LIFT = "lift"  # for a limb that rises and falls without turning, as in a heel raise

    @property
    def columns(self) -> slice:
        return {Channel.ANGLE: ANGLE, Channel.ACCELERATION: ACC, Channel.LIFT: LIFT}[self]


class Strictness(StrEnum):
    GENTLE = "gentle"
    USUAL = "usual"
    STRICT = "strict"


@dataclass(frozen=True)
class Path:
    """Where to look for the exercise's swings."""

    channel: Channel
    rate_hz: float
    smoothing_s: float
    axis: Vector  # a unit vector, from the near end of the range to the far end
    extent: float  # the taught range along it, in the channel's unit
    time_s: float  # roughly that of a repetition: the scale of every wait
    rest_at: float = 0.0  # where the rest lies in the range: above 0, the limb goes one way and then the other

    @property
    def columns(self) -> slice:
        return self.channel.columns


@dataclass(frozen=True)
class Pattern:
    """What a good swing along a path looks like."""

    path: Path
    shapes: tuple[tuple[Vector, ...], ...]  # of the capture and of each training repetition
    rest_up: Vector  # which way is up at the start, in the sensor's axes
    mean_up: Vector  # and on average through a swing
    acc_change_m_s2: Vector  # from the near end of the range to the far end
    range_deg: float | None
    size: float  # of a taught swing, in the channel's own measure
    width_s: float  # of a taught swing
    stretch: float  # a repetition's whole time over its swing's width
    shape_spread: float  # how far a taught shape typically lies from the nearest other
    direction_spread_deg: float  # how far a taught swing's direction typically lies from the axis
    acc_spread: float  # the typical `acc_error` of a taught swing
    least_range: float  # of the taught swings, as shares of their mean
    greatest_range: float


@dataclass(frozen=True)
class Attempt:
    """A swing, measured against a pattern."""

    start_s: float
    end_s: float
    time_s: float
    range_share: float  # of the taught range
    range_deg: float | None
    shape: float  # its warped distance from the nearest taught shape, in its own ranges
    direction_deg: float  # between its axis and the taught one
    posture_deg: float
    acc_error: float  # how far the accelerometer's change is from the taught one, as a share of it
    returned: bool


@dataclass(frozen=True)
class Model:
    patterns: tuple[Pattern, ...]  # the best first; a second serves a device without a gyroscope
    training: tuple[Attempt, ...]  # each measured against the others, to show what a change of limits would pass
    start_up: Vector  # which way is up in the start position, in the sensor's axes
    version: int = MODEL_VERSION


@dataclass(frozen=True)
class Limits:
    shortest_s: float
    longest_s: float
    strictness: Strictness = Strictness.USUAL


@dataclass(frozen=True)
class Exercise:
    id: str
    name: str
    model: Model
    limits: Limits
    instructions: str = ""
    placement: str | None = None  # one of PLACEMENTS
    side: Side | None = None
    photo: bytes | None = None  # a small JPEG
    simulated: bool = False
