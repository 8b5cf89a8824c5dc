"""A demo patient's reach test."""

from stepreach.engine.result import Measurement
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.simulate import reacher


def reach_test(ability: float) -> Measurement:
    distances_m = [distance_m * (0.65 + 0.35 * ability) for distance_m in reacher.DISTANCES_M]
    return analyse(reacher.reach_test(distances_m))
