"""An exercise's figures, and the details of its result."""

from dataclasses import dataclass

from stepreach.engine.care.exercises.model import Limits
from stepreach.engine.exercise.judging.verdicts import Fault, Verdict
from stepreach.engine.figures import Better, Figure
from stepreach.engine.result import NamedDetails

KIND = "exercise"


@dataclass(frozen=True)
class Repetition:
    start_s: float
    end_s: float
    verdict: Verdict
    time_s: float  # the time that was judged, which leaves out any rest
    range_deg: float | None
    fault: Fault | None = None
    set_number: int = 1


@dataclass(frozen=True)
class ExerciseDetails(NamedDetails):
    """It holds what it was judged by, so that teaching the exercise again changes no old result."""

    limits: Limits
    taught_range_deg: float | None
    repetitions: tuple[Repetition, ...]
    planned_repetitions: int | None = None


# One repetition in a set of ten is 10 points, so a change needs two.
_SHARE_NOISE = 20

SHARES = {
    Verdict.CORRECT: Figure("correct_percent", "%", Better.HIGHER, noise=_SHARE_NOISE, decimals=0, possible=(0, 100)),
    Verdict.WRONG: Figure("wrong_percent", "%", Better.LOWER, noise=_SHARE_NOISE, decimals=0, possible=(0, 100)),
    Verdict.TOO_SHORT: Figure(
        "too_short_percent", "%", Better.LOWER, noise=_SHARE_NOISE, decimals=0, possible=(0, 100)
    ),
    Verdict.TOO_LONG: Figure("too_long_percent", "%", Better.LOWER, noise=_SHARE_NOISE, decimals=0, possible=(0, 100)),
}
REPETITIONS = Figure("repetitions", "{count}", Better.NEITHER, noise=2, decimals=0)
RANGE = Figure("range_deg", "deg", Better.HIGHER, noise=10, decimals=0)
REPETITION_TIME = Figure("repetition_time_s", "s", Better.NEITHER, noise=0.5, decimals=1)

FIGURES = (*SHARES.values(), REPETITIONS, RANGE, REPETITION_TIME)
