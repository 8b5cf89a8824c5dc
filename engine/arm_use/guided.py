"""A live period of arm use: a pose that finds the forearm's axis, then ordinary life until it is stopped."""

from dataclasses import replace

import numpy as np

from stepreach.engine.arm_use.axis import axis_from_pose
from stepreach.engine.arm_use.limb import along_x
from stepreach.engine.arm_use.log import ArmLog
from stepreach.engine.arm_use.measure import DEFAULT_GOAL_MIN
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.arm_use.second import SecondPlace, SecondPose
from stepreach.engine.arm_use.summary import period_of
from stepreach.engine.arm_use.tracker import ArmTracker
from stepreach.engine.guided import Cue, Event, Finished, Say, Signal
from stepreach.engine.messages import message
from stepreach.engine.result import Measurement
from stepreach.engine.samples import Samples, Span
from stepreach.engine.spans import total_s

_LISTEN_S = 4.0  # to hear the prompt and lower the arm
_POSE_S = 2.0
_REMIND_S = 20.0
_UPDATE_S = 5.0
_SHORTEST_PERIOD_S = 10.0


class ArmUsePeriod:
    """`use_s` and `worn_s` are for the screen, and are brought up to date every few seconds."""

    def __init__(
        self,
        goal_min: float = DEFAULT_GOAL_MIN,
        nudge_after_s: float | None = None,
        second: SecondPlace | None = None,
        arm: Arm | None = None,
    ) -> None:
        self.axis: str | None = None
        self.use_s = self.worn_s = 0.0
        self._goal_min, self._nudge_after_s = goal_min, nudge_after_s
        self.second, self._arm = second, arm
        self._tracker, self._other_wrist, self._second_pose = ArmTracker(), ArmTracker(), SecondPose()
        self._posed: Span | None = None
        self._has_gyroscope = False
        self._pose = Samples.empty()
        self._next_look_s: float | None = None
        self._prompted_s = self._nudged_s = 0.0

    def feed(self, samples: Samples) -> list[Event]:
        events: list[Event] = []
        while len(samples):
            if self._next_look_s is None:
                self._prompted_s = float(samples.time_s[0])
                self._next_look_s = self._prompted_s + _LISTEN_S + _POSE_S
                events.append(Say(message("spoken.arm_use.hang")))
            self._take(samples.between(-np.inf, self._next_look_s))
            samples = samples.between(self._next_look_s, np.inf)
            if len(samples):
                now_s = float(samples.time_s[0])
                events += self._look_at_use(now_s) if self.axis else self._look_at_pose(now_s)
                self._next_look_s = now_s + (_UPDATE_S if self.axis else _POSE_S / 4)
        return events

    def feed_second(self, samples: Samples) -> None:
        """On the first sensor's clock."""
        samples = self._second_pose.along_x(samples, self._posed)
        if self.second is SecondPlace.OTHER_WRIST:
            self._other_wrist.feed(samples)
        elif self.second and self.axis and self._has_gyroscope and samples.gyr_rad_s is not None:
            self._tracker.feed_upper_arm(samples.rotated(along_x(self.axis).T))

    def stop(self) -> list[Event]:
        if measurement := self.so_far():
            return [Cue(Signal.DONE), Finished(measurement)]
        if self._long_enough_log():
            return [Finished(None, message("arm_use.warning.not_worn"))]
        return [Finished(None, message("arm_use.live.too_short" if self.axis else "arm_use.live.no_pose"))]

    def so_far(self) -> Measurement | None:
        log = self._long_enough_log()
        if log is None or not log.worn:
            return None
        found = period_of(log, self._goal_min, self._other_wrist.log())
        if self.second and not (found.details.both_arms or found.details.elbow):
            return replace(found, warnings=(*found.warnings, message("arm_use.warning.second_unused")))
        return found

    def _long_enough_log(self) -> ArmLog | None:
        log = self._tracker.log()
        return log if log and total_s(log.recorded) >= _SHORTEST_PERIOD_S else None

    def _take(self, samples: Samples) -> None:
        if self.axis:
            self._tracker.feed(samples)
        else:
            self._pose = Samples.joined([self._pose, samples])

    def _look_at_pose(self, now_s: float) -> list[Event]:
        self._pose = self._pose.between(now_s - _POSE_S, now_s)
        if axis := axis_from_pose(self._pose):
            self.axis, self._tracker, self._nudged_s = axis, ArmTracker(axis, arm=self._arm), now_s
            self._posed, self._has_gyroscope = (now_s - _POSE_S, now_s), self._pose.gyr_rad_s is not None
            return [Cue(Signal.START), Say(message("spoken.arm_use.carry_on"))]
        if now_s - self._prompted_s < _REMIND_S:
            return []
        self._prompted_s = now_s
        return [Say(message("spoken.arm_use.hang_again"))]

    def _look_at_use(self, now_s: float) -> list[Event]:
        if (log := self._tracker.log()) is None:
            return []
        self.use_s, self.worn_s = total_s(log.use), total_s(log.worn)
        # A pause starts the wait afresh, and a sensor that lies on a table nudges nobody.
        if self._nudge_after_s is None or not log.worn or log.worn[-1][1] < now_s - _UPDATE_S:
            return []
        idle_from_s = max(self._nudged_s, log.worn[-1][0], log.use[-1][1] if log.use else -np.inf)
        if now_s - idle_from_s < self._nudge_after_s:
            return []
        self._nudged_s = now_s
        return [Cue(Signal.NUDGE)]
