"""A demo patient's walk."""

from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.simulate import walker
from stepreach.engine.result import Measurement, Side


def walk(ability: float) -> Measurement:
    samples = walker.walk(40, 0.78 - 0.2 * ability, 0.56, step_m=0.4 + 0.2 * ability, rate_hz=50)
    return analyse(samples, height_m=1.7, threshold=0.85, weaker_side=Side.LEFT).measurement
