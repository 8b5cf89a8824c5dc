"""Why steps that were counted can't be compared."""

from enum import StrEnum

from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.signals import rows_in, smoothed
from stepreach.engine.gait.steps.contacts import Contacts
from stepreach.engine.gait.steps.placement import cushioned, swings
from stepreach.engine.gait.steps.vaulting import jogs
from stepreach.engine.gait.window import Window
from stepreach.engine.signal.statistics import rms
from stepreach.engine.signal.stillness import stuck_axes
from stepreach.engine.signal.windows import in_blocks

# A contact's shock lasts under a tenth of a second: fewer samples than this can't time it.
LOWEST_TIMING_RATE_HZ = 24.0
# Under 60 steps a minute the shocks fade.
SLOW_STRIDE_S = 2.0

_LEAST_LIKENESS, _LEAST_FEET_LIKENESS = 0.6, 0.4
_LEAST_IF_SLOW = 0.72
_HURRIED_BOUNCE_M_S2 = 0.95  # hurried steps bounce less, and their clatter would pass for a pocket
_DEAD_AFTER_S = 4.0
_DISPUTED = 0.06  # of symmetry, between the witnesses


class Doubt(StrEnum):
    PLACEMENT = "placement"
    SLOW_SENSOR = "slow_sensor"
    FAINT_STEPS = "faint_steps"
    DEAD_AXIS = "dead_axis"
    JOGGING = "jogging"
    STAIRS = "stairs"

    @property
    def hides_speed(self) -> bool:
        """Whether speed and sides are unknown too, because the motion isn't that of a trunk in level walking."""
        return self not in (Doubt.SLOW_SENSOR, Doubt.FAINT_STEPS)


def doubt_of(window: Window, trunk: Trunk, contacts: Contacts, disagreement: float, *, on_stairs: bool) -> Doubt | None:
    """The doubt about a whole bout. Stairs are judged step by step; here they only excuse a soft landing."""
    if _has_dead_axis(window):
        return Doubt.DEAD_AXIS
    if jogs(trunk):
        return Doubt.JOGGING
    if trunk.by_beat_alone and rms(smoothed(trunk.vertical, 0.04)) < _HURRIED_BOUNCE_M_S2:
        return Doubt.FAINT_STEPS
    if swings(window, trunk, contacts.likeness):
        return Doubt.PLACEMENT
    if window.usual_spacing_s > 1 / LOWEST_TIMING_RATE_HZ:
        return Doubt.SLOW_SENSOR
    if trunk.stride_s > SLOW_STRIDE_S:
        return Doubt.FAINT_STEPS if min(contacts.likeness, contacts.feet_likeness) < _LEAST_IF_SLOW else None
    if cushioned(trunk, contacts.likeness, disputed=disagreement > _DISPUTED, on_stairs=on_stairs):
        return Doubt.PLACEMENT
    faint = trunk.by_beat_alone or contacts.likeness < _LEAST_LIKENESS or contacts.feet_likeness < _LEAST_FEET_LIKENESS
    return Doubt.FAINT_STEPS if faint else None


def _has_dead_axis(window: Window) -> bool:
    """An axis that reads the same for seconds on end, which no working one does on a walking body."""
    length = min(rows_in(_DEAD_AFTER_S), len(window))
    latest = window.acc_m_s2.T[len(window) % length :]
    return bool(stuck_axes(in_blocks(latest, length), within=1e-9).any())
