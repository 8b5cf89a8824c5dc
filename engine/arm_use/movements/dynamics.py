"""Travel and joint moments of a two-link arm that holds nothing, on a shoulder that stays put.

The segments are scaled from height and weight by the tables in Winter's Biomechanics and Motor Control of Human
Movement (after Dempster, and Drillis and Contini). Each is a rod: twisting it takes no moment.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from stepreach.engine.arm_use.filters import rate_of
from stepreach.engine.samples import GRAVITY_M_S2, Floats
from stepreach.engine.signal.vectors import length

WEIGHT_RANGE_KG = (15.0, 300.0)
SEGMENT_RANGE_M = (0.12, 0.5)


@dataclass(frozen=True)
class _Segment:
    of_height: float
    of_weight: float
    centre: float  # of mass, from the upper joint, as a share of the length
    gyration: float  # the radius about that centre, likewise


_UPPER_ARM = _Segment(of_height=0.186, of_weight=0.028, centre=0.436, gyration=0.322)
_FOREARM_AND_HAND = _Segment(of_height=0.146, of_weight=0.022, centre=0.682, gyration=0.468)


@dataclass(frozen=True)
class Arm:
    upper_arm_m: float
    forearm_m: float  # from the elbow to the wrist
    body_weight_kg: float | None = None

    @classmethod
    def scaled(
        cls,
        height_m: float | None,
        weight_kg: float | None = None,
        upper_arm_m: float | None = None,
        forearm_m: float | None = None,
    ) -> Arm | None:
        """A length that wasn't measured comes from the height. Without either there is no arm to go by."""
        if height_m is not None:
            upper_arm_m = upper_arm_m or _UPPER_ARM.of_height * height_m
            forearm_m = forearm_m or _FOREARM_AND_HAND.of_height * height_m
        return cls(upper_arm_m, forearm_m, weight_kg) if upper_arm_m and forearm_m else None


@dataclass(frozen=True, eq=False)
class Load:
    """What one joint does at each row."""

    speed_m_s: Floats | None = None  # of the wrist for the elbow, and of the elbow for the shoulder
    moment_n_m: Floats | None = None


def loads(arm: Arm, upper_arm: Floats, forearm: Floats) -> tuple[Load, Load]:
    """The elbow's and the shoulder's, from the two segments' directions, with z up."""
    elbow_m = arm.upper_arm_m * upper_arm
    elbow_m_s, wrist_m_s = (length(rate_of(place)) for place in (elbow_m, elbow_m + arm.forearm_m * forearm))
    if arm.body_weight_kg is None:
        return Load(wrist_m_s), Load(elbow_m_s)
    at_elbow_n_m, force_n = _holding(_FOREARM_AND_HAND, arm.body_weight_kg, arm.forearm_m, forearm, elbow_m)
    own_n_m, _ = _holding(_UPPER_ARM, arm.body_weight_kg, arm.upper_arm_m, upper_arm, np.zeros_like(elbow_m))
    at_shoulder_n_m = own_n_m + at_elbow_n_m + np.cross(elbow_m, force_n)
    return Load(wrist_m_s, length(at_elbow_n_m)), Load(elbow_m_s, length(at_shoulder_n_m))


def _holding(
    segment: _Segment, body_weight_kg: float, length_m: float, direction: Floats, joint_m: Floats
) -> tuple[Floats, Floats]:
    """The moment and the force at its upper joint that move a segment so, by Newton's and Euler's laws."""
    mass_kg = segment.of_weight * body_weight_kg
    to_centre_m = segment.centre * length_m * direction
    force_n = mass_kg * (rate_of(rate_of(joint_m + to_centre_m)) + np.array([0, 0, GRAVITY_M_S2]))
    spin_n_m = mass_kg * (segment.gyration * length_m) ** 2 * np.cross(direction, rate_of(rate_of(direction)))
    return np.cross(to_centre_m, force_n) + spin_n_m, force_n
