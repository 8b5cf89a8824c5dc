"""Finds a device's faults from a recording of it lying still in several positions.

It is the reach test's own fit: the size of gravity in each position fixes the accelerometer, and the turns
between the positions fix the gyroscope.
"""

import numpy as np

from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.samples import GRAVITY_M_S2, Floats, Samples
from stepreach.engine.workspace.tracking.device import Calibration, Device
from stepreach.engine.workspace.tracking.grid import by_step, on_grid
from stepreach.engine.workspace.tracking.rests import stillness
from stepreach.engine.workspace.tracking.track import first_track, refined_track

FEWEST_POSITIONS = 4
_SHORTEST_POSITION_S = 0.5
_DISTINCT_COSINE = np.cos(np.radians(35))
# No working accelerometer is this far from gravity at rest.
_WORST_GRAVITY_M_S2 = 2.5


def calibrate(samples: Samples) -> Calibration:
    grid = on_grid(samples)
    still = stillness(grid, may_slide=False)
    readings_m_s2 = by_step(grid.acc_m_s2).mean(axis=1)
    positions: list[Floats] = []
    for stop in still.stops:
        up_m_s2 = readings_m_s2[stop.start : stop.stop].mean(axis=0)
        if stop.length_s >= _SHORTEST_POSITION_S and is_new_position(up_m_s2, positions):
            positions.append(up_m_s2)
    if len(positions) < FEWEST_POSITIONS:
        raise UnmeasurableError("workspace.error.few_positions", found=len(positions), wanted=FEWEST_POSITIONS)
    if np.abs(np.linalg.norm(positions, axis=1) - GRAVITY_M_S2).max() > _WORST_GRAVITY_M_S2:
        raise UnmeasurableError("workspace.error.not_gravity")
    first = first_track(grid, still, Device.known_from(None))
    return refined_track(grid, still, first, still.last_steps, ()).device.stored()


def is_new_position(up_m_s2: Floats, earlier: list[Floats]) -> bool:
    return all(
        up_m_s2 @ other < _DISTINCT_COSINE * np.linalg.norm(up_m_s2) * np.linalg.norm(other) for other in earlier
    )
