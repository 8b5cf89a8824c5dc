"""Whether a swing is an attempt at the exercise at all, and what its verdict is: time first, then range, then form."""

import math
from dataclasses import dataclass
from enum import StrEnum

from stepreach.engine.care.exercises.model import Attempt, Limits, Model, Pattern, Strictness


class Verdict(StrEnum):
    CORRECT = "correct"
    WRONG = "wrong"
    TOO_SHORT = "too_short"
    TOO_LONG = "too_long"


class Fault(StrEnum):
    """Why a repetition was wrong."""

    SHALLOW = "shallow"
    TOO_FAR = "too_far"
    POSTURE = "posture"
    DIRECTION = "direction"
    NO_RETURN = "no_return"
    SHAPE = "shape"


@dataclass(frozen=True)
class _Tolerance:
    least_range: float  # shares of the taught range
    greatest_range: float
    beyond_approved: float | None  # how far past the approved repetitions' own ranges those two give way
    form: float  # the greatest unlikeness


_TOLERANCES = {
    Strictness.GENTLE: _Tolerance(0.7, 1.6, 0.1, 1.3),
    Strictness.USUAL: _Tolerance(0.84, 1.45, 0.0, 1.0),
    Strictness.STRICT: _Tolerance(0.92, 1.2, None, 0.7),
}
# So that one poor repetition, left in the training set, doesn't become the standard.
_MOST_GIVEN = 0.12
# Any one of these alone makes an unlikeness of 1. They leave room for a strap that sits 20° differently.
_SHAPE, _DIRECTION_DEG, _POSTURE_DEG, _ACC_ERROR = 0.15, 40.0, 40.0, 1.0
# Someone whose approved repetitions differ from one another is allowed this many times that difference on top.
_SPREADS = 1.3
# At the taught pace the shape is held closer, as no hold has been dropped or drawn out.
_PACED_SHAPE, _PACED_SPREADS = 0.08, 2.5


def unlikeness(attempt: Attempt, pattern: Pattern) -> float:
    """How far the form is from the taught one, whatever the pace and the range."""
    return math.hypot(*_departures(attempt, pattern).values())


def _departures(attempt: Attempt, pattern: Pattern) -> dict[Fault, float]:
    direction = attempt.direction_deg / (_DIRECTION_DEG + _SPREADS * pattern.direction_spread_deg)
    acc = attempt.acc_error / (_ACC_ERROR + _SPREADS * pattern.acc_spread)
    return {
        Fault.SHAPE: attempt.shape / (_SHAPE + _SPREADS * pattern.shape_spread),
        Fault.DIRECTION: math.hypot(direction, acc),
        Fault.POSTURE: attempt.posture_deg / _POSTURE_DEG,
    }


def verdict_of(attempt: Attempt, pattern: Pattern, limits: Limits) -> tuple[Verdict, Fault | None]:
    if attempt.time_s < limits.shortest_s:
        return Verdict.TOO_SHORT, None
    if attempt.time_s > limits.longest_s:
        return Verdict.TOO_LONG, None
    fault = _fault(attempt, pattern, limits.strictness)
    return (Verdict.WRONG if fault else Verdict.CORRECT), fault


def _fault(attempt: Attempt, pattern: Pattern, strictness: Strictness) -> Fault | None:
    tolerance = _TOLERANCES[strictness]
    least, greatest = tolerance.least_range, tolerance.greatest_range
    if tolerance.beyond_approved is not None:
        least = min(least, max(pattern.least_range - tolerance.beyond_approved, least - _MOST_GIVEN))
        greatest = max(greatest, min(pattern.greatest_range + tolerance.beyond_approved, greatest + _MOST_GIVEN))
    if attempt.range_share < least:
        return Fault.SHALLOW
    if attempt.range_share > greatest:
        return Fault.TOO_FAR
    departures = _departures(attempt, pattern)
    departures[Fault.SHAPE] = attempt.shape / (_PACED_SHAPE + _PACED_SPREADS * pattern.shape_spread)
    if math.hypot(*departures.values()) <= tolerance.form:
        return None
    return max(departures, key=departures.__getitem__) if attempt.returned else Fault.NO_RETURN


def training_verdicts(model: Model, limits: Limits) -> list[Verdict]:
    """What the approved repetitions would get under these limits."""
    return [verdict_of(attempt, model.patterns[0], limits)[0] for attempt in model.training]
