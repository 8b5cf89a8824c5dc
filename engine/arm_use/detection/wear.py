"""Finds when the sensor lay somewhere, and was not on an arm."""

from collections.abc import Sequence
from dataclasses import dataclass

from stepreach.engine.arm_use.filters import low_passed, wobble_over
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.samples import Flags, Span


@dataclass(frozen=True)
class NonWearRule:
    """The sensor was off the arm if its slow movement stays within `within_m_s2` for `lasting_s`."""

    below_hz: float
    within_m_s2: float
    lasting_s: float

    def holds(self, limb: Limb) -> Flags:
        return wobble_over(low_passed(limb.acc_m_s2, self.below_hz), 10.0, 10.0) < self.within_m_s2

    def unworn(self, still: Sequence[Span]) -> list[Span]:
        return [(start_s, end_s) for start_s, end_s in still if end_s - start_s >= self.lasting_s]


NON_WEAR_RULES = (
    # Not even breathing shows.
    NonWearRule(below_hz=0.6, within_m_s2=0.02, lasting_s=15 * 60),
    # For a noisy sensor or a shaky shelf: 13 mg for an hour, as in van Hees et al. 2013.
    NonWearRule(below_hz=10.0, within_m_s2=0.13, lasting_s=60 * 60),
)
