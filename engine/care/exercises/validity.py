"""Checks an exercise that came from a file or from another device, before anything is judged by it."""

from collections.abc import Iterator
from dataclasses import astuple

import numpy as np

from stepreach.engine.care.exercises.model import (
    MODEL_VERSION,
    MOST_TRAINING,
    RATE_RANGE_HZ,
    SHAPE_POINTS,
    SMOOTHING_RANGE_S,
    TIME_RANGE_S,
    Channel,
    Exercise,
    Limits,
    Pattern,
)
from stepreach.engine.messages import UnreadableError

# No angle, acceleration or time in a model comes near it.
_LARGEST_NUMBER = 1e5
_SMALLEST_SCALE = 1e-3


def validated(exercise: Exercise) -> Exercise:
    model = exercise.model
    if model.version > MODEL_VERSION:
        raise UnreadableError("exercise.error.newer_model")
    sound = (
        all(abs(number) < _LARGEST_NUMBER for number in _numbers(astuple(model)))
        and 1 <= len(model.patterns) <= len(Channel)
        and 1 <= len(model.training) <= MOST_TRAINING
        and all(_is_sound(pattern) for pattern in model.patterns)
        and _is_unit(model.start_up)
        and limits_make_sense(exercise.limits)
    )
    if not sound:
        raise UnreadableError("exercise.error.damaged_model")
    return exercise


def limits_make_sense(limits: Limits) -> bool:
    return TIME_RANGE_S[0] <= limits.shortest_s < limits.longest_s <= TIME_RANGE_S[1]


def _is_sound(pattern: Pattern) -> bool:
    path = pattern.path
    return (
        RATE_RANGE_HZ[0] <= path.rate_hz <= RATE_RANGE_HZ[1]
        and SMOOTHING_RANGE_S[0] <= path.smoothing_s <= SMOOTHING_RANGE_S[1]
        and TIME_RANGE_S[0] <= path.time_s <= TIME_RANGE_S[1]
        and 0 <= path.rest_at < 1
        and min(path.extent, pattern.size, pattern.width_s, pattern.stretch, pattern.range_deg or 1) >= _SMALLEST_SCALE
        and min(pattern.shape_spread, pattern.direction_spread_deg, pattern.acc_spread) >= 0
        and all(_is_unit(direction) for direction in (path.axis, pattern.rest_up, pattern.mean_up))
        and 1 <= len(pattern.shapes) <= MOST_TRAINING + 1
        and all(len(shape) == SHAPE_POINTS for shape in pattern.shapes)
    )


def _is_unit(direction: tuple[float, ...]) -> bool:
    return bool(abs(np.linalg.norm(direction) - 1) < 0.01)


def _numbers(value: object) -> Iterator[float]:
    if isinstance(value, tuple):
        for part in value:
            yield from _numbers(part)
    elif isinstance(value, float):
        yield value
