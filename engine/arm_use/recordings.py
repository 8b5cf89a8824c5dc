"""Follows an arm through the recordings of up to three sensors, put on the wrist's clock by their own time stamps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import combinations

import numpy as np

from stepreach.engine.arm_use.log import ArmLog, overlap
from stepreach.engine.arm_use.measure import DEFAULT_GOAL_MIN
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.arm_use.summary import Day, days_of, zone_of
from stepreach.engine.arm_use.tracker import follow
from stepreach.engine.messages import Message, StepreachError, UnmeasurableError, UnreadableError, message
from stepreach.engine.recorded import RecordedMotion
from stepreach.engine.samples import Samples

# Two exports of one sensor may round its stamps and readings differently.
_SAME_WITHIN_S, _SAME_WITHIN_M_S2 = 0.002, 0.01
_FEWEST_SHARED_ROWS = 20


@dataclass(frozen=True)
class FollowedArm:
    """Times are from the wrist's first sample."""

    log: ArmLog
    other: ArmLog | None
    started_at: datetime
    warnings: tuple[Message, ...] = ()

    def days(self, goal_min: float = DEFAULT_GOAL_MIN) -> list[Day]:
        days = days_of(self.log, self.other, self.started_at, zone_of(self.started_at), goal_min)
        return [
            replace(day, measurement=replace(day.measurement, warnings=self.warnings + day.measurement.warnings))
            for day in days
        ]


def follow_recordings(
    wrist: RecordedMotion,
    axis: str,
    arm: Arm | None = None,
    upper_arm: RecordedMotion | None = None,
    other_wrist: RecordedMotion | None = None,
    other_axis: str | None = None,
) -> FollowedArm:
    for sensor, second in (("upper_arm", upper_arm), ("other_wrist", other_wrist)):
        if second and (second.started_at is None) != (wrist.started_at is None):
            raise UnmeasurableError("arm_use.error.other_clock", sensor=_name(sensor))
    check_different({"wrist": wrist, "upper_arm": upper_arm, "other_wrist": other_wrist})
    warnings: tuple[Message, ...] = ()
    if upper_arm and not (upper_arm.has_gyroscope and wrist.has_gyroscope):
        upper_arm, warnings = None, (message("arm_use.warning.joints_need_gyroscopes"),)
    log = follow(wrist.blocks(), axis, _aligned(upper_arm, wrist, "upper_arm") if upper_arm else None, arm)
    if upper_arm and log.joints is None:
        raise _apart("upper_arm")
    other = follow(_aligned(other_wrist, wrist, "other_wrist"), other_axis or axis) if other_wrist else None
    if other and not overlap(log.recorded, other.recorded):
        raise _apart("other_wrist")
    return FollowedArm(log, other, wrist.likely_start(), warnings)


def check_different(files: Mapping[str, RecordedMotion | None]) -> None:
    """Refuses one sensor's recording in two places, which would compare an arm with itself."""
    for (place, first), (other_place, second) in combinations(files.items(), 2):
        if first and second and (first is second or _same_sensor(first, second, other_place)):
            names = {"first": _name(place), "second": _name(other_place)}
            raise UnmeasurableError("arm_use.error.same_file", **names)


def _same_sensor(first: RecordedMotion, second: RecordedMotion, sensor: str) -> bool:
    """Whether they read alike in all the time that they share. Two sensors differ at once, so little is read."""
    blocks = _aligned(second, first, sensor)
    other, shared = next(blocks, None), 0
    for block in first.blocks():
        while other is not None:
            own = block.between(other.time_s[0] - _SAME_WITHIN_S, other.time_s[-1] + _SAME_WITHIN_S)
            rows = np.minimum(np.searchsorted(other.time_s, own.time_s - _SAME_WITHIN_S), len(other) - 1)
            apart_m_s2 = np.abs(np.abs(own.acc_m_s2) - np.abs(other.acc_m_s2[rows]))
            if np.count_nonzero(apart_m_s2 > _SAME_WITHIN_M_S2) > len(own) / 100:
                return False
            shared += len(own)
            if other.time_s[-1] > block.time_s[-1]:
                break
            other = next(blocks, None)
        if other is None:
            break
    return shared >= _FEWEST_SHARED_ROWS


def second_file_error(sensor: str, error: StepreachError) -> UnreadableError:
    """Says which of the files it was."""
    return UnreadableError("arm_use.error.second_file", sensor=_name(sensor), cause=str(error))


def _aligned(second: RecordedMotion, wrist: RecordedMotion, sensor: str) -> Iterator[Samples]:
    try:
        for block in second.blocks():
            yield block.shifted(second.clock_start_s - wrist.clock_start_s)
    except UnreadableError as error:
        raise second_file_error(sensor, error) from error


def _apart(sensor: str) -> UnmeasurableError:
    return UnmeasurableError("arm_use.error.apart", sensor=_name(sensor))


def _name(sensor: str) -> str:
    return str(message(f"arm_use.sensor.{sensor}"))
