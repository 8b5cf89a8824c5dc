"""Whether the limb is in the start position, and if not, how to get there. Only the tilt can be sensed."""

import numpy as np

from stepreach.engine.care.exercises.model import Model
from stepreach.engine.samples import Floats
from stepreach.engine.signal.vectors import degrees_between, unit_vector

# Room for a strap that sits 20° differently.
_NEAR_DEG = 25.0
_TURNED_OVER_DEG = 110.0
_ALONG_THE_MOVEMENT_DEG = 30.0
# For each of a phone's axes (right, top, screen): what to say where it must point higher, and lower.
_TILTS = (("right_up", "right_down"), ("top_up", "top_down"), ("screen_up", "screen_down"))


def correction(acc_m_s2: Floats, model: Model) -> str | None:
    """The name of the advice, or None in the start position."""
    off_deg = degrees_between(acc_m_s2, model.start_up)
    if off_deg <= _NEAR_DEG:
        return None
    if off_deg >= _TURNED_OVER_DEG:
        return "turned_over"
    needed = np.array(model.start_up) - unit_vector(acc_m_s2)
    if degrees_between(-needed, model.patterns[0].acc_change_m_s2) <= _ALONG_THE_MOVEMENT_DEG:
        return "go_back"
    axis = int(np.abs(needed).argmax())
    return _TILTS[axis][int(needed[axis] < 0)]
