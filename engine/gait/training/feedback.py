"""When the cues and the metronome sound."""

from math import inf
from statistics import median

from stepreach.engine.gait.training.live import TICKS_PER_S, WalkMoment
from stepreach.engine.guided import Cue, Event, Metronome, Signal

# A reminder waits twice as long as the one before it, so that a limp that can't be helped isn't nagged at.
_FIRST_REMINDER_S, _LONGEST_REMINDER_S = 6.0, 24.0
_LEAST_APART_S = 3.0
_EVEN_FOR_S = 1.0
_BEAT_LEARNED_FROM = 5 * TICKS_PER_S  # moments


class Cues:
    def __init__(self) -> None:
        self._told_uneven = False
        self._sounded_s = -inf
        self._reminder_s = _FIRST_REMINDER_S
        self._not_even_s = 0.0

    def at(self, moment: WalkMoment) -> list[Event]:
        if moment.cue or moment.symmetry is None:
            self._not_even_s = moment.time_s
        quiet_s = moment.time_s - self._sounded_s
        due = quiet_s >= (self._reminder_s if self._told_uneven else _LEAST_APART_S)
        if due and moment.cue and moment.symmetry is not None:
            longer_s = min(2 * self._reminder_s, _LONGEST_REMINDER_S)
            self._reminder_s = longer_s if self._told_uneven else _FIRST_REMINDER_S
            self._told_uneven, self._sounded_s = True, moment.time_s
            return [Cue(Signal.UNEVEN)]
        if self._told_uneven and moment.time_s - self._not_even_s >= _EVEN_FOR_S and quiet_s >= _LEAST_APART_S:
            self._told_uneven, self._sounded_s = False, moment.time_s
            return [Cue(Signal.GOOD)]
        return []


class Beat:
    """The metronome, at the cadence of the walk's first seconds. It then holds, or it would chase the walker."""

    def __init__(self) -> None:
        self._strides_s: list[float] = []
        self.interval_s: float | None = None  # while it sounds

    def at(self, moment: WalkMoment) -> list[Event]:
        if moment.stride_s is not None and len(self._strides_s) < _BEAT_LEARNED_FROM:
            self._strides_s.append(moment.stride_s)
        sounds = moment.stride_s is not None and len(self._strides_s) == _BEAT_LEARNED_FROM
        if sounds == (self.interval_s is not None):
            return []
        self.interval_s = median(self._strides_s) / 2 if sounds else None
        return [Metronome(self.interval_s)]
