"""An axis that reads the same throughout while the sensor is plainly moving, which no working one does."""

import numpy as np

from stepreach.engine.messages import Message, message
from stepreach.engine.samples import Floats, Samples
from stepreach.engine.signal.stillness import stuck_axes
from stepreach.engine.signal.windows import in_blocks

_WINDOW_S = 10.0
_SHORTEST_S = 2.0
# Plain movement: the standard deviation of another axis. The coarsest rounding is well under it.
_MOVING_M_S2 = 0.5
_TURNING_RAD_S = 0.3


def dead_axis_warnings(samples: Samples, rate_hz: float, *, gyroscope: bool) -> list[Message]:
    if samples.duration_s < _SHORTEST_S:
        return []
    sensors = [("dead_axis", samples.acc_m_s2, _MOVING_M_S2)]
    if gyroscope and samples.gyr_rad_s is not None:
        sensors.append(("dead_gyroscope_axis", samples.gyr_rad_s, _TURNING_RAD_S))
    length = min(len(samples), round(_WINDOW_S * rate_hz))
    return [
        message(f"reading.note.{key}", axis="xyz"[axis])
        for key, values, moving in sensors
        for axis in _dead_axes(in_blocks(values, length), moving)
    ]


def _dead_axes(blocks: Floats, moving: float) -> list[int]:
    stuck = stuck_axes(blocks)
    return [axis for axis in range(3) if np.any(blocks[stuck[:, axis]].std(axis=1) > moving)]
