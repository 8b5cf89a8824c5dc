"""All that is kept of a recording once its samples have gone by: stretches of time, and movements."""

from collections.abc import Sequence
from dataclasses import dataclass

from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.samples import Span


@dataclass(frozen=True)
class JointLog:
    elbow: list[Movement]
    shoulder: list[Movement]
    recorded: list[Span]  # by both sensors
    arm: Arm | None


@dataclass(frozen=True)
class ArmLog:
    """Its spans are in order and don't overlap. Times are on the samples' own clock."""

    extent: Span
    recorded: list[Span]
    worn: list[Span]
    use: list[Span]
    tremor: list[Span] | None  # None where the sensor was too slow to show it
    movements: list[Movement]
    has_gyroscope: bool
    joints: JointLog | None = None
    other_axis: str | None = None  # the one that hangs down in walking, where that is not the one given
    still: tuple[list[Span], ...] = ()  # by each of the rules of wear, however briefly
    axis: str = ""  # the one that was given


def overlap(first: Sequence[Span], second: Sequence[Span]) -> list[Span]:
    shared: list[Span] = []
    one = other = 0
    while one < len(first) and other < len(second):
        start_s, end_s = max(first[one][0], second[other][0]), min(first[one][1], second[other][1])
        if start_s < end_s:
            shared.append((start_s, end_s))
        if first[one][1] < second[other][1]:
            one += 1
        else:
            other += 1
    return shared


def without(spans: Sequence[Span], cuts: Sequence[Span]) -> list[Span]:
    edges = [float("-inf"), *(edge for cut in cuts for edge in cut), float("inf")]
    return overlap(spans, list(zip(edges[::2], edges[1::2], strict=True)))
