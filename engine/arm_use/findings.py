"""What has been found so far, and how one more block of the recording adds to it."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field

import numpy as np

from stepreach.engine.arm_use.detection.carried import find_riding, find_rising, find_turning, find_walking
from stepreach.engine.arm_use.detection.tremor import find_tremor
from stepreach.engine.arm_use.detection.use import find_handling, steady_work
from stepreach.engine.arm_use.detection.wear import NON_WEAR_RULES
from stepreach.engine.arm_use.filters import RATE_HZ, widened
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.arm_use.log import ArmLog, JointLog, overlap, without
from stepreach.engine.arm_use.movements.counting import Movement, MovementCounter
from stepreach.engine.arm_use.movements.dynamics import Arm, Load, loads
from stepreach.engine.arm_use.movements.forearm import forearm_path
from stepreach.engine.arm_use.movements.joints import joints_of
from stepreach.engine.samples import Flags, Floats, Span
from stepreach.engine.spans import merged, runs

# The arm's path: the forearm's where it has no second sensor, and else the two joints' as one.
_FOREARM, _ELBOW, _SHOULDER = slice(0, 3), slice(3, 6), slice(6, 9)


@dataclass(frozen=True, eq=False)
class Block:
    """Only the rows of the core are noted. The rest are the neighbours', there for the filters."""

    time_s: Floats
    core: slice
    wrist: Limb
    upper_arm: Limb | None


@dataclass
class _Count:
    counter: MovementCounter = field(default_factory=MovementCounter)
    done: list[Movement] = field(default_factory=list)

    def note(self, block: Block, path_rad_s: Floats, load: Load) -> None:
        speed, moment = (None if values is None else values[block.core] for values in (load.speed_m_s, load.moment_n_m))
        self.done += self.counter.feed(block.time_s[block.core], path_rad_s[block.core], speed, moment)

    def __deepcopy__(self, memo: object) -> _Count:
        return _Count(deepcopy(self.counter), list(self.done))

    @property
    def movements(self) -> list[Movement]:
        return self.done + self.counter.unfinished()


@dataclass
class _Stretches:
    spans: list[Span] = field(default_factory=list)

    def note(self, block: Block, holds: Flags) -> None:
        time_s, step_s = block.time_s[block.core], 1 / RATE_HZ
        found = [(float(time_s[start]), float(time_s[stop - 1]) + step_s) for start, stop in runs(holds[block.core])]
        self.spans[-1:] = merged(self.spans[-1:] + found, within_s=step_s / 2)

    def __deepcopy__(self, memo: object) -> _Stretches:
        return _Stretches(list(self.spans))


class Findings:
    def __init__(self, arm: Arm | None) -> None:
        self.shows_tremor = False
        self._arm = arm
        self._has_gyroscope = False
        self._recorded, self._paired, self._handling, self._tremor = (_Stretches() for _ in range(4))
        self._still = {rule: _Stretches() for rule in NON_WEAR_RULES}
        self._whole_arm, self._elbow, self._shoulder = (_Count() for _ in range(3))

    def note(self, block: Block) -> None:
        wrist = block.wrist
        self._has_gyroscope |= wrist.gyr_rad_s is not None
        self._recorded.note(block, wrist.present)
        for rule, still in self._still.items():
            still.note(block, rule.holds(wrist))
        if block.upper_arm is None and wrist.at_rest:
            return  # a night or a nap costs next to nothing
        walking = find_walking(wrist)
        shaking = find_tremor(wrist) & ~walking
        carried = walking | find_turning(wrist) | find_rising(wrist) | (find_riding(wrist) & ~widened(shaking, 3.0))
        self._tremor.note(block, shaking)
        self._handling.note(block, find_handling(wrist, shaking, carried))
        self._note_movements(block, walking, carried)

    def log(self, extent: Span) -> ArmLog | None:
        """None where nothing was recorded."""
        if not (recorded := overlap(self._recorded.spans, [extent])):
            return None
        worn = without(
            recorded, merged(span for rule in NON_WEAR_RULES for span in rule.unworn(self._still[rule].spans))
        )
        movements = self._whole_arm.movements
        use = overlap(merged([*self._handling.spans, *steady_work(movements)]), worn)
        tremor = overlap(self._tremor.spans, worn) if self.shows_tremor else None
        joints = None
        if self._paired.spans:
            joints = JointLog(self._elbow.movements, self._shoulder.movements, self._paired.spans, self._arm)
        still = tuple(self._still[rule].spans for rule in NON_WEAR_RULES)
        return ArmLog(extent, recorded, worn, use, tremor, movements, self._has_gyroscope, joints, still=still)

    def _note_movements(self, block: Block, walking: Flags, carried: Flags) -> None:
        wrist, upper_arm = block.wrist, block.upper_arm
        path_rad_s = np.zeros((len(wrist), _SHOULDER.stop), order="F")
        alone = _clear_of_gaps(wrist)
        if upper_arm is not None and upper_arm.turning is not None and wrist.turning is not None:
            paired = alone & _clear_of_gaps(upper_arm)
            alone &= ~paired
            joints = joints_of(wrist.turning, upper_arm.turning, walking)
            path_rad_s[:, _ELBOW] = joints.elbow_rad_s * paired[:, None]
            path_rad_s[:, _SHOULDER] = joints.shoulder_rad_s * paired[:, None]
            elbow, shoulder = loads(self._arm, joints.upper_arm, joints.forearm) if self._arm else (Load(), Load())
            self._paired.note(block, paired)
            self._elbow.note(block, path_rad_s[:, _ELBOW], elbow)
            self._shoulder.note(block, path_rad_s[:, _SHOULDER], shoulder)
        if alone.any():
            path_rad_s[:, _FOREARM] = forearm_path(wrist, carried) * alone[:, None]
        self._whole_arm.note(block, path_rad_s, Load())


def _clear_of_gaps(limb: Limb) -> Flags:
    """The filters ring beside a gap, though not where a sensor merely starts or stops."""
    inner = np.maximum.accumulate(limb.present) & np.maximum.accumulate(limb.present[::-1])[::-1]
    return limb.present & ~widened(inner & ~limb.present, 0.5)
