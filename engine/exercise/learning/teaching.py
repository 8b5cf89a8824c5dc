"""Learns an exercise from one captured repetition and a training set that a therapist approved."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from statistics import median

from stepreach.engine.care.exercises.columns import ACC
from stepreach.engine.care.exercises.model import MOST_TRAINING, TIME_RANGE_S, Attempt, Channel, Limits, Model, Pattern
from stepreach.engine.exercise.judging.attempts import measured, pattern_of, stored
from stepreach.engine.exercise.judging.swings import Swing, swings_in
from stepreach.engine.exercise.judging.track import GAP_S, track_of
from stepreach.engine.exercise.learning.capture import moving_channels, moving_time_s, net_turn_deg, still_start
from stepreach.engine.exercise.learning.paths import AUTOMATIC, Overrides, PathFit, candidate_paths, fitted
from stepreach.engine.messages import Message, UnmeasurableError, message
from stepreach.engine.samples import Samples
from stepreach.engine.signal.vectors import degrees_between, unit_vector

LONGEST_CAPTURE_S, LONGEST_TRAINING_S = 120.0, 1800.0
FEWEST_KEPT = 3
# Repetitions that feel right last 0.85 to 1.3 of the usual time. The limits leave a margin beyond that.
_SHORTEST, _LONGEST = 0.67, 1.5
# A training repetition resembles the capture within these. They are loose, as the capture is a single example.
_ALIKE_DIRECTION_DEG, _ALIKE_POSTURE_DEG, _ALIKE_SHAPE = 50.0, 45.0, 0.3
_ALIKE_RANGE, _ALIKE_TIME = 2.5, 3.0  # factors, either way
# A capture that turns this far is a clear example, and those limits shrink to this share.
_CLEAR_DEG, _CLEAR_SHARE = 45.0, 0.7
_LEAST_ALIKE = 0.6  # of the count
# The angle is preferred, since it doesn't change with the pace, and the lift is the last resort.
_HANDICAPS = {Channel.ANGLE: 0.0, Channel.ACCELERATION: 0.6, Channel.LIFT: 0.9}
# A change of acceleration this near the vertical is no tilt.
_VERTICAL_DEG = 25.0
# A second pattern that fits worse than this would give verdicts that can't be trusted.
_WORST_SPARE = 0.5


@dataclass(frozen=True)
class _Study:
    """The capture and the training set, seen along one path."""

    fit: PathFit
    captured: Swing
    alike: list[Swing]
    differences: list[str]  # how each of the others differs from the capture


class Lesson:
    """Raises `UnmeasurableError`, with the reason, where nothing can be learned."""

    def __init__(self, capture: Samples, training: Samples, count: int, overrides: Overrides = AUTOMATIC) -> None:
        if not 1 <= count <= MOST_TRAINING:
            raise UnmeasurableError("exercise.error.count", most=MOST_TRAINING)
        if training.duration_s > LONGEST_TRAINING_S:
            raise UnmeasurableError("exercise.error.long_training", minutes=round(LONGEST_TRAINING_S / 60))
        if training.gyr_rad_s is None:
            capture = replace(capture, gyr_rad_s=None)
        channels = _channels(capture)
        if not any(moving_channels(part) for part in training.unbroken(GAP_S)):
            raise UnmeasurableError("exercise.error.still_training")
        self._capture, self._count = capture, count
        studies = [_studies(capture, training, count, each, overrides) for each in channels]
        # The acceleration of a stroke that only goes out has a swing of its own, which mustn't stand in for a return.
        if channels[0] is Channel.ANGLE and not studies[0] and net_turn_deg(capture) >= _CLEAR_DEG:
            raise UnmeasurableError("exercise.error.no_return")
        self._studies = _usable(studies, count, has_gyroscope=capture.gyr_rad_s is not None)

    @property
    def warnings(self) -> list[Message]:
        study = self._studies[0]
        if study.fit.found == len(study.alike) == self._count:
            return []
        found = len(study.alike) if len(study.alike) < self._count else study.fit.found
        return [message("exercise.warning.other_count", found=found, given=self._count)]

    def model(self, struck: Collection[int] = ()) -> Model:
        """The model, leaving out the repetitions whose indices in `model().training` are `struck`."""
        first, *spares = self._studies
        dropped = [first.alike[place] for place in struck]
        kept = _without(first.alike, dropped)
        if len(kept) < min(FEWEST_KEPT, len(first.alike)):
            raise UnmeasurableError("exercise.error.too_few_kept", least=FEWEST_KEPT)
        pattern = pattern_of([first.captured, *kept], first.fit.path)
        training = tuple(_held_out(swing, pattern, place + 1) for place, swing in enumerate(kept))
        time_s = median(attempt.time_s for attempt in training)
        patterns = [pattern]
        for spare in spares:
            swings = [spare.captured, *_without(spare.alike, dropped)]
            stretch = time_s / median(swing.width_s for swing in swings)
            patterns.append(replace(pattern_of(swings, spare.fit.path), stretch=stretch))
        start = still_start(self._capture)
        return Model(tuple(patterns), training, pattern.rest_up if start is None else stored(unit_vector(start)))


def model_of_capture(capture: Samples) -> Model:
    """A model from the capture alone, good enough to find the training repetitions as they are done."""
    return Lesson(capture, capture, 1).model()


def proposed_limits(model: Model) -> Limits:
    times_s = [attempt.time_s for attempt in model.training]
    usual_s = median(times_s)
    shortest_s = math.floor(10 * min(_SHORTEST * usual_s + 0.05, max(0.95 * min(times_s), usual_s / 2))) / 10
    longest_s = math.ceil(10 * max(_LONGEST * usual_s - 0.05, min(1.05 * max(times_s), 2 * usual_s))) / 10
    return Limits(max(shortest_s, TIME_RANGE_S[0]), min(longest_s, TIME_RANGE_S[1]))


def _checked(capture: Samples) -> Samples:
    if capture.duration_s > LONGEST_CAPTURE_S:
        raise UnmeasurableError("exercise.error.long_capture", seconds=round(LONGEST_CAPTURE_S))
    if capture.gaps(GAP_S):
        raise UnmeasurableError("exercise.error.broken_capture")
    return capture


def _channels(capture: Samples) -> list[Channel]:
    channels = moving_channels(_checked(capture)) if len(capture) else []
    if not channels:
        raise UnmeasurableError("exercise.error.still_capture")
    return channels


def _studies(capture: Samples, training: Samples, count: int, channel: Channel, overrides: Overrides) -> list[_Study]:
    """Each path that finds a swing in the capture, the best first."""
    time_s = min(moving_time_s(capture, channel), max(training.duration_s / count, TIME_RANGE_S[0]))
    studies = []
    for path in candidate_paths(capture, channel, time_s, overrides):
        fit = fitted(path, training, count, overrides) or PathFit(path, [], 0, math.inf)
        track = track_of(capture, path.rate_hz, path.smoothing_s, path.time_s)
        if shown := swings_in(track, fit.path) or swings_in(track, path):
            captured = max(shown, key=lambda swing: swing.height)
            pattern = pattern_of([captured], fit.path)
            differences = [_difference(swing, captured, pattern) for swing in fit.swings]
            alike = [swing for swing, difference in zip(fit.swings, differences, strict=True) if not difference]
            studies.append(_Study(fit, captured, alike, list(filter(None, differences))))
    return sorted(studies, key=lambda study: study.fit.cost)


def _difference(swing: Swing, captured: Swing, pattern: Pattern) -> str | None:
    attempt = measured(swing, pattern)
    share = _CLEAR_SHARE if (pattern.range_deg or 0) >= _CLEAR_DEG else 1.0
    differs = {
        "posture": attempt.posture_deg > share * _ALIKE_POSTURE_DEG,
        "movement": attempt.direction_deg > share * _ALIKE_DIRECTION_DEG or attempt.shape > share * _ALIKE_SHAPE,
        "range": not 1 / _ALIKE_RANGE < attempt.range_share < _ALIKE_RANGE,
        "pace": not 1 / _ALIKE_TIME < swing.width_s / captured.width_s < _ALIKE_TIME,
    }
    return next((name for name, so in differs.items() if so), None)


def _usable(by_channel: list[list[_Study]], count: int, *, has_gyroscope: bool) -> list[_Study]:
    """The study to judge by, and then one for a device without a gyroscope where that would work."""
    least = math.ceil(_LEAST_ALIKE * count)
    best = [next((study for study in studies if len(study.alike) >= least), None) for studies in by_channel]
    found = [study for study in best if study]
    # The first channel tells movements apart where the later ones can't, so its refusal stands.
    if not found or (by_channel[0] and not best[0]):
        raise _refusal(by_channel[0], count)
    first = min(found, key=lambda study: study.fit.cost + _handicap(study, has_gyroscope))
    spares = [study for study in found if study.fit.path.channel is Channel.ACCELERATION]
    if first.fit.path.channel is Channel.ANGLE and spares and spares[0].fit.cost <= _WORST_SPARE:
        return [first, spares[0]]
    return [first]


def _handicap(study: _Study, has_gyroscope: bool) -> float:
    """The cost of using this channel. A limb that rises without turning shows no pause in its acceleration."""
    path = study.fit.path
    off_vertical_deg = 90 - abs(90 - degrees_between(path.axis, study.captured.rows[:, ACC].mean(axis=0)))
    if has_gyroscope and path.channel is Channel.ACCELERATION and off_vertical_deg < _VERTICAL_DEG:
        return _HANDICAPS[Channel.ACCELERATION] + _HANDICAPS[Channel.LIFT]
    return _HANDICAPS[path.channel]


def _refusal(studies: list[_Study], count: int) -> UnmeasurableError:
    if not studies:
        return UnmeasurableError("exercise.error.no_return")
    study = max(studies, key=lambda study: len(study.alike))
    if len(study.differences) > len(study.alike):
        return UnmeasurableError(f"exercise.error.unlike.{max(study.differences, key=study.differences.count)}")
    if not study.alike:
        return UnmeasurableError("exercise.error.unlike.movement")
    return UnmeasurableError("exercise.error.too_few_found", found=len(study.alike), given=count)


def _without(swings: list[Swing], dropped: list[Swing]) -> list[Swing]:
    return [
        swing
        for swing in swings
        if not any(other.left_s <= (swing.left_s + swing.back_s) / 2 <= other.back_s for other in dropped)
    ]


def _held_out(swing: Swing, pattern: Pattern, place: int) -> Attempt:
    """Measured against the other shapes, since it would match its own perfectly."""
    return measured(swing, replace(pattern, shapes=pattern.shapes[:place] + pattern.shapes[place + 1 :]))
