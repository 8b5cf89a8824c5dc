"""What the patient has chosen for arm use, and what the plan asks."""

from dataclasses import dataclass

from stepreach.engine.arm_use.measure import DEFAULT_GOAL_MIN
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.result import Side
from stepreach.storage.vault import Setting


@dataclass(frozen=True)
class ArmUseSettings:
    goal_min: float = DEFAULT_GOAL_MIN
    nudge: bool = False
    nudge_after_min: float = 10.0
    file_axis: str = "x"  # the last that was confirmed
    weight_kg: float | None = None
    upper_arm_m: float | None = None
    forearm_m: float | None = None

    def arm(self, height_m: float | None) -> Arm | None:
        return Arm.scaled(height_m, self.weight_kg, self.upper_arm_m, self.forearm_m)


@dataclass(frozen=True)
class Task:
    """What is about to be measured."""

    side: Side
    goal_min: float
    plan_item_id: str | None
    settings: ArmUseSettings


ARM_USE_SETTINGS = Setting("arm_use", ArmUseSettings)
