"""An axis that reads the same throughout while the sensor is plainly moving, which no working one does."""

import numpy as np

from stepreach.engine.messages import Message, message
from stepreach.engine.samples import Floats, Samples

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
        for axis in range(3)
        if _is_dead(values[: len(values) // length * length].reshape(-1, length, 3), axis, moving)
    ]


def _is_dead(windows: Floats, axis: int, moving: float) -> bool:
    windows = windows[windows[:, 0, axis] == windows[:, -1, axis]]
    windows = windows[np.ptp(windows[:, :, axis], axis=1) == 0]
    return bool(np.any(windows.std(axis=1) > moving))
