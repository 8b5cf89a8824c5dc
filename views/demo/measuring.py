"""Simulated motion, put through the real engines. `ability` runs from 0 (poor) to 1 (nearly recovered)."""

from datetime import UTC, datetime
from functools import cache

from stepreach.engine import gait
from stepreach.engine.arm_use.log import ArmLog
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.summary import days_of
from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.exercise.checking import check
from stepreach.engine.exercise.simulate import exerciser
from stepreach.engine.gait.simulate import walker
from stepreach.engine.result import Measurement, Side
from stepreach.engine.workspace import analysis as workspace
from stepreach.engine.workspace.simulate import reacher
from stepreach.storage.wording import say

# Each level is measured once and used for many days, so that the demo starts in seconds.
_LEVELS = {"walk": 12, "workspace": 4, "exercise": 6, "arm_use": 12}
_HOUR_S = 3600.0
_USE_MIN = {7: 6, 8: 14, 10: 5, 12: 16, 13: 7, 15: 4, 18: 17, 19: 8}  # by the hour: mostly meals


@cache
def exercise() -> Exercise:
    return exerciser.taught_exercise(say("demo.exercise"))


def measurement(kind: str, ability: float) -> Measurement:
    steps = _LEVELS[kind]
    return _measured(kind, round(min(max(ability, 0), 1) * steps) / steps)


@cache
def _measured(kind: str, ability: float) -> Measurement:
    return {"walk": _walk, "workspace": _reach_test, "exercise": _exercise_set, "arm_use": _day_of_arm_use}[kind](
        ability
    )


def _walk(ability: float) -> Measurement:
    samples = walker.walk(40, 0.78 - 0.2 * ability, 0.56, step_m=0.4 + 0.2 * ability, rate_hz=50)
    return gait.analyse(samples, height_m=1.7, threshold=0.85, weaker_side=Side.LEFT).measurement


def _reach_test(ability: float) -> Measurement:
    distances_m = [distance_m * (0.65 + 0.35 * ability) for distance_m in reacher.DISTANCES_M]
    return workspace.analyse(reacher.reach_test(distances_m))


def _exercise_set(ability: float) -> Measurement:
    misses = [exerciser.Effort(range_deg=40), exerciser.Effort(time_s=1.2)] * 3
    efforts = [exerciser.Effort()] * 10
    for index in range(round(len(misses) * (1 - ability))):
        efforts[(9 - 3 * index) % len(efforts)] = misses[index]
    return check(exercise(), exerciser.exercise_set(efforts))


def _day_of_arm_use(ability: float) -> Measurement:
    """From spans alone: a day of samples would take longer than all the rest."""
    day, worn = (0.0, 24 * _HOUR_S), (7 * _HOUR_S, 21 * _HOUR_S)
    use = [(hour * _HOUR_S, hour * _HOUR_S + 60 * minutes * (0.3 + ability)) for hour, minutes in _USE_MIN.items()]
    movements = [Movement(at_s, at_s + 3, 0.8) for start_s, end_s in use for at_s in range(int(start_s), int(end_s), 5)]
    log = ArmLog(day, [day], [worn], use, [], movements, has_gyroscope=True)
    return next(days_of(log, None, datetime(2026, 1, 1, tzinfo=UTC), UTC)).measurement
