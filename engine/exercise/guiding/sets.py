"""The exercise at home: the start position, a countdown, and sets whose repetitions are judged aloud."""

import math
from dataclasses import dataclass, replace

from stepreach.engine.care.exercises.model import Exercise
from stepreach.engine.exercise.checking import lacks_gyroscope, summed_up
from stepreach.engine.exercise.guiding.paced import PacedTest, Phase, counted, spoken
from stepreach.engine.exercise.guiding.position import correction
from stepreach.engine.exercise.judging.judge import Judge
from stepreach.engine.exercise.judging.track import GAP_S
from stepreach.engine.exercise.judging.verdicts import Verdict
from stepreach.engine.exercise.measure import Repetition
from stepreach.engine.guided import Cue, Event, Finished, Signal
from stepreach.engine.messages import message
from stepreach.engine.result import STOPPED_FOR_PAIN, Measurement
from stepreach.engine.samples import Samples

MISSES_BEFORE_PAUSE = 3
# The position is the mean over this long, which evens out a tremor, and must be right for as long again.
_STEADY_S = 0.75
_ADVICE_EVERY_S = 5.0
_UNSEEN_S = 15.0  # beyond the longest allowed time


@dataclass(frozen=True)
class Dose:
    """Every attempt counts toward a set, so that a bad day never means more work."""

    sets: int = 1
    repetitions: int = 10
    rest_s: float = 60.0


class GuidedSets(PacedTest):
    def __init__(self, exercise: Exercise, dose: Dose) -> None:
        super().__init__(Phase.POSITION)
        self.exercise, self.dose = exercise, dose
        self.repetitions: list[Repetition] = []
        self._judge = Judge(exercise.model, exercise.limits)
        self._recent = Samples.empty()
        self._misses = self._pauses = self._gaps = 0
        self._out_of_place_s = self._spoke_s = 0.0  # in the phase's time
        self._hurt = self._lacks_gyroscope = False
        self._paused_at_s: float | None = None

    @property
    def set_number(self) -> int:
        return min(len(self.repetitions) // self.dose.repetitions + 1, self.dose.sets)

    @property
    def done_in_set(self) -> int:
        return len(self.repetitions) - (self.set_number - 1) * self.dose.repetitions

    @property
    def rest_left_s(self) -> float:
        return max(self.dose.rest_s - self.phase_s, 0.0)

    # Each button answers only in its own phase, so that a second tap does nothing.

    def start_anyway(self) -> list[Event]:
        return self._turn_to(Phase.COUNTDOWN, "get_ready") if self.phase is Phase.POSITION else []

    def end_rest(self) -> list[Event]:
        return self._turn_to(Phase.POSITION, "take_position") if self.phase is Phase.REST else []

    def no_pain(self) -> list[Event]:
        if self.phase is not Phase.PAIN:
            return []
        return self._turn_to(Phase.POSITION, "take_position") if self.done_in_set else self._turn_to(Phase.REST, "rest")

    def it_hurts(self) -> list[Event]:
        self._hurt = True
        return self.stop()

    def pause(self) -> list[Event]:
        """Nothing that is done from now on is judged, and no set begins."""
        if self._paused_at_s is not None or self.phase is Phase.DONE:
            return []
        self._paused_at_s = self.duration_s
        return [spoken("paused")]

    def resume(self) -> list[Event]:
        paused, self._paused_at_s = self._paused_at_s is not None, None
        if not paused or self.phase is Phase.DONE:
            return []
        if self.phase in (Phase.REST, Phase.PAIN):
            return [spoken(self.phase)]
        return self._turn_to(Phase.POSITION, "take_position")

    def so_far(self) -> Measurement | None:
        if not self.repetitions:
            return None
        counts = {"hurt": self._hurt, "paused": self._pauses, "gaps": self._gaps, "no_gyroscope": self._lacks_gyroscope}
        warnings = [message(f"exercise.warning.{key}", count=int(count)) for key, count in counts.items() if count]
        planned = self.dose.sets * self.dose.repetitions
        return summed_up(self.exercise, self.repetitions, self.duration_s, warnings, planned)

    def _step(self, samples: Samples) -> list[Event]:
        self._watch(samples)
        # The judge sees every sample, as it would in a file, though only what is done during a set counts.
        found = self._judge.feed(samples)
        if self._paused_at_s is not None:
            return self._announce(found)
        match self.phase:
            case Phase.POSITION:
                return self._check_position()
            case Phase.COUNTDOWN:
                return self._count_down("begin")
            case Phase.MOVING:
                return self._announce(found) if found else self._mind_silence()
            case Phase.REST if self.phase_s >= self.dose.rest_s:
                return [Cue(Signal.NUDGE), *self.end_rest()]
        return []

    def _stopped(self) -> list[Event]:
        events = self._announce(self._judge.finish())
        if self.phase is Phase.DONE:
            return events
        reason = None if self.repetitions else message(STOPPED_FOR_PAIN if self._hurt else "exercise.nothing_done")
        return events + self._finish(Finished(self.so_far(), reason))

    def _turn_to(self, phase: Phase, words: str) -> list[Event]:
        self._enter(phase)
        return [spoken(words)]

    def _enter(self, phase: Phase) -> None:
        super()._enter(phase)
        self._out_of_place_s = self._spoke_s = 0.0
        self._misses = 0

    def _watch(self, samples: Samples) -> None:
        if self.phase is Phase.MOVING and samples.time_s[0] - self._recent.time_s[-1] >= GAP_S:
            self._gaps += 1
        self._lacks_gyroscope |= lacks_gyroscope(self.exercise, samples)
        self._recent = Samples.joined([self._recent, samples]).between(self.duration_s - _STEADY_S, self.duration_s + 1)

    def _check_position(self) -> list[Event]:
        advice = correction(self._recent.acc_m_s2.mean(axis=0), self.exercise.model)
        if advice:
            self._out_of_place_s = self.phase_s
        if self.phase_s - self._out_of_place_s >= 2 * _STEADY_S:
            return self.start_anyway()
        if advice and self.phase_s - self._spoke_s >= _ADVICE_EVERY_S:
            self._spoke_s = self.phase_s
            return [spoken(f"position.{advice}")]
        return []

    def _mind_silence(self) -> list[Event]:
        if self.phase_s - self._spoke_s < self.exercise.limits.longest_s + _UNSEEN_S:
            return []
        self._spoke_s = self.phase_s
        return [Cue(Signal.NUDGE), spoken("unseen")]

    def _announce(self, found: list[Repetition]) -> list[Event]:
        events: list[Event] = []
        for repetition in found:
            # A verdict comes a moment after its repetition, so one from before a pause may still be due.
            if self.phase is not Phase.MOVING or repetition.end_s > (self._paused_at_s or math.inf):
                break
            good, number = repetition.verdict is Verdict.CORRECT, self.done_in_set + 1
            self.repetitions.append(replace(repetition, set_number=self.set_number))
            self._misses, self._spoke_s = 0 if good else self._misses + 1, self.phase_s
            word = f"fault.{repetition.fault}" if repetition.fault else f"verdict.{repetition.verdict}"
            events += [Cue(Signal.GOOD if good else Signal.TRY_AGAIN), spoken(word), *counted(number)]
            events += self._after_repetition(number)
        return events

    def _after_repetition(self, number: int) -> list[Event]:
        if len(self.repetitions) == self.dose.sets * self.dose.repetitions:
            return [spoken("finished"), *self._finish(Finished(self.so_far()))]
        if self._misses == MISSES_BEFORE_PAUSE:
            self._pauses += 1
            return self._turn_to(Phase.PAIN, "pain")
        if number == self.dose.repetitions:
            return [Cue(Signal.DONE), *self._turn_to(Phase.REST, "rest")]
        return []
