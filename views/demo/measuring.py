"""Each measure's simulator, run as few times as will do."""

from functools import cache

from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.measures import MEASURES
from stepreach.engine.result import Measurement
from stepreach.engine.simulate.simulator import SimulatedPatient, Simulator
from stepreach.storage.wording import say


def simulators() -> dict[str, Simulator]:
    return {kind: measure.simulator for kind, measure in MEASURES.items() if measure.simulator}


@cache
def exercise(simulator: Simulator) -> Exercise | None:
    return simulator.teach(say("demo.exercise")) if simulator.teach else None


def measurement(simulator: Simulator, ability: float) -> Measurement:
    return _measured(simulator, round(min(max(ability, 0), 1) * simulator.levels) / simulator.levels)


@cache
def _measured(simulator: Simulator, ability: float) -> Measurement:
    return simulator.measure(SimulatedPatient(ability, exercise(simulator)))
