"""Counting down the days in which a deletion can be undone, on a clock that may be wrong."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

UNDO_PERIOD = timedelta(days=7)
# A longer step is more likely a wrong month or year than an absence.
_LONGEST_BELIEVED = 2 * UNDO_PERIOD


@dataclass(frozen=True)
class Countdown:
    read_at: datetime  # what the clock said last time
    passed_s: float = 0.0
    set_back_s: float = 0.0  # putting the clock right again moves it on by this much, though no time passes
    doubted: bool = False  # one long step wasn't counted. A second is, or a rare user would keep things for ever

    @property
    def left(self) -> timedelta:
        return max(UNDO_PERIOD - timedelta(seconds=self.passed_s), timedelta())

    def at(self, now: datetime) -> "Countdown":
        if not self.left:
            return self
        step_s, moved = (now - self.read_at).total_seconds(), replace(self, read_at=now)
        if step_s < 0:
            was_a_jump = -step_s > _LONGEST_BELIEVED.total_seconds()
            return replace(moved, set_back_s=self.set_back_s - step_s, doubted=self.doubted and not was_a_jump)
        if step_s >= self.set_back_s:
            step_s, moved = step_s - self.set_back_s, replace(moved, set_back_s=0.0)
        if step_s > _LONGEST_BELIEVED.total_seconds() and not self.doubted:
            return replace(moved, doubted=True)
        return replace(moved, passed_s=self.passed_s + step_s)
