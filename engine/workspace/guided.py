"""The guided reach test. Left alone it always ends by itself, so that someone who can't tap can finish it."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from math import ceil

from stepreach.engine.guided import Cue, Event, Finished, Say, Signal
from stepreach.engine.messages import message
from stepreach.engine.result import Measurement, Result
from stepreach.engine.samples import Marker, Samples
from stepreach.engine.workspace.guiding.attempt import LEAD_IN_S, Attempt
from stepreach.engine.workspace.guiding.sheet import Sheet, Slot
from stepreach.engine.workspace.guiding.watch import Watch, WristMoment
from stepreach.engine.workspace.measure import Reach, Zero
from stepreach.engine.workspace.protocol import NINE_REACHES, Protocol
from stepreach.engine.workspace.tracking.device import Calibration, Device

COUNTDOWN_S = 5.0
BREAK_S = 10.0
_BREAK_BETWEEN_ROUNDS_S = 30.0
OFFER_S = 10.0
# Long enough to hear a sentence and put the hand back. A hand that never settles is prompted all the same.
_SETTLE_S, _LONGEST_SETTLE_S = 4.0, 15.0
_WAIT_FOR_MOVEMENT_S = 12.0
_MOST_PROMPTS = _MOST_TRIES = _MOST_ROUNDS = 2
# A longer gap means that the app was left, which is no fault of the reach.
_LEFT_THE_APP_S = 3.0


class Phase(StrEnum):
    COUNTDOWN = "countdown"
    SETTLING = "settling"
    REACHING = "reaching"
    BREAK = "break"
    OFFER = "offer"  # of a second round
    PAUSED = "paused"
    FINISHED = "finished"


@dataclass(frozen=True)
class Progress:
    """What a screen shows."""

    phase: Phase
    slot: Slot  # the reach that is being asked for, or comes next
    done: int
    total: int
    seconds_left: int | None


class ReachTest:
    def __init__(
        self,
        calibration: Calibration | None = None,
        *,
        rounds: int = 1,
        overhead: bool = True,
        protocol: Protocol = NINE_REACHES,
        first_round: Result | None = None,
    ) -> None:
        """After a `first_round`, this is the second, and its measurement holds both."""
        self._sheet = Sheet(protocol, calibration, rounds, overhead, first_round)
        self._device = self._sheet.device
        self._watch = Watch()
        self._phase = Phase.COUNTDOWN
        self._phase_s = 0.0  # how long the phase has run, gaps apart
        self._length_s = COUNTDOWN_S
        self._attempt: Attempt | None = None
        self._prompts = 0
        self._reminded = False
        self._spoiled: Counter[Slot] = Counter()
        self._asked_again: Slot | None = None
        self._now_s: float | None = None

    @property
    def markers(self) -> tuple[Marker, ...]:
        return self._sheet.markers

    @property
    def progress(self) -> Progress:
        timed = self._phase in (Phase.COUNTDOWN, Phase.BREAK, Phase.OFFER)
        sheet = self._sheet
        return Progress(self._phase, sheet.slot, sheet.done, len(sheet.slots), self._seconds_left if timed else None)

    def feed(self, samples: Samples) -> list[Event]:
        if self._phase is not Phase.FINISHED and len(samples) and samples.gyr_rad_s is None:
            self._phase = Phase.FINISHED
            return [Finished(self.so_far(), message("workspace.error.no_gyroscope_here"))]
        return [event for moment in self._watch.moments(samples) for event in self._step(moment)]

    def stop(self) -> list[Event]:
        if self._phase is Phase.FINISHED:
            return []
        self._enter(Phase.FINISHED)
        measurement = self._sheet.measurement()
        return [Finished(measurement, None if measurement else message("workspace.error.nothing_measured"))]

    def so_far(self) -> Measurement | None:
        return self._sheet.draft()

    def tapped(self, shown: Progress, step: Callable[[], list[Event]]) -> list[Event]:
        """A button's step, unless the test has left the reach that was `shown` beside it."""
        return step() if shown.done == self._sheet.done else []

    def next(self) -> list[Event]:
        """Takes the reach as it stands, or cuts a wait short."""
        if self._attempt is not None:
            return self._verdict(self._attempt, self._attempt.measured(), tapped=True)
        if self._phase is Phase.OFFER:
            return self._finish()
        return self._settle("hand_on_mark") if self._phase is Phase.BREAK else []

    def redo(self) -> list[Event]:
        """Drops the last reach, with any that is under way, and asks for it again.

        Where a reach is already being asked for again, that one was the last, and the one before it stays.
        """
        if self._phase in (Phase.FINISHED, Phase.COUNTDOWN):
            return []
        if self._sheet.full or self._asked_again != self._sheet.slot:
            self._sheet.take_back()
        self._asked_again = self._sheet.slot
        del self._spoiled[self._sheet.slot]
        return self._settle("redo")

    def skip(self) -> list[Event]:
        """Leaves the reach untried, and so the volume unstated."""
        return self._unmeasured(None, "skipped")

    def cannot_reach(self) -> list[Event]:
        return self._unmeasured(Zero.CANNOT, "cannot")

    def pause(self) -> list[Event]:
        if self._phase in (Phase.FINISHED, Phase.PAUSED):
            return []
        self._enter(Phase.PAUSED)
        return [_say("paused")]

    def resume(self) -> list[Event]:
        if self._phase is not Phase.PAUSED:
            return []
        return self._onward(None) if self._sheet.full else self._settle("hand_on_mark")

    def another_round(self) -> list[Event]:
        if self._phase is not Phase.OFFER:
            return []
        self._sheet.rounds += 1
        self._enter(Phase.BREAK, _BREAK_BETWEEN_ROUNDS_S)
        return [_say("rest_before_round")]

    @property
    def _seconds_left(self) -> int:
        return max(ceil(self._length_s - self._phase_s - 1e-6), 0)

    def _enter(self, phase: Phase, length_s: float = 0.0) -> None:
        self._phase, self._phase_s, self._length_s, self._attempt = phase, 0.0, length_s, None

    def _step(self, moment: WristMoment) -> list[Event]:
        before_s, self._now_s = self._now_s, moment.time_s
        if self._phase in (Phase.PAUSED, Phase.FINISHED):
            return []
        self._sheet.record(moment.samples)
        if before_s is None:
            return [_say("get_ready"), Cue(Signal.TICK)]
        seconds_left = self._seconds_left
        self._phase_s += min(moment.time_s - before_s, 1.0) if moment.gap_s < _LEFT_THE_APP_S else 0.0
        if self._attempt is not None:
            return self._reaching(self._attempt, moment)
        if self._seconds_left:
            ticks = self._phase is Phase.COUNTDOWN and self._seconds_left < seconds_left
            return [Cue(Signal.TICK)] if ticks else []
        if self._phase is Phase.OFFER:
            return self._finish()
        if self._phase is Phase.BREAK or (self._phase is Phase.COUNTDOWN and not moment.still):
            return self._settle("hand_on_mark")
        return [Cue(Signal.START), *self._prompt()] if moment.still or self._phase_s > _LONGEST_SETTLE_S else []

    def _prompt(self) -> list[Event]:
        self._enter(Phase.REACHING)
        lead_in = self._sheet.latest(LEAD_IN_S)
        self._attempt = Attempt(float(lead_in.time_s[-1]), self._device, [lead_in])
        self._prompts, self._reminded = 1, False
        self._sheet.mark(self._attempt.prompt_s)
        return [_say(f"reach.{self._sheet.target.name}")]

    def _reaching(self, attempt: Attempt, moment: WristMoment) -> list[Event]:
        if moment.gap_s >= _LEFT_THE_APP_S:
            return self._settle("hand_on_mark")
        if reach := attempt.follow(moment):
            return self._verdict(attempt, reach, tapped=False)
        if attempt.held_out and not self._reminded:
            self._reminded = True
            return [_say("come_back")]
        if attempt.started or self._phase_s < _WAIT_FOR_MOVEMENT_S:
            return []
        if self._prompts == _MOST_PROMPTS:
            reach = attempt.measured()
            if reach.unclear or attempt.started:
                return self._verdict(attempt, reach, tapped=False)
            return self._unmeasured(Zero.NO_MOVEMENT, "no_movement")
        self._prompts, self._phase_s = self._prompts + 1, 0.0
        return [Cue(Signal.NUDGE), _say(f"reach.{self._sheet.target.name}")]

    def _verdict(self, attempt: Attempt, reach: Reach, *, tapped: bool) -> list[Event]:
        if reach.fault:
            self._spoiled[self._sheet.slot] += 1
            if self._spoiled[self._sheet.slot] < _MOST_TRIES:
                self._asked_again = self._sheet.slot
                return [Cue(Signal.TRY_AGAIN), *self._settle(f"again.{reach.trouble}")]
        elif attempt.learned:
            self._device = Device.known_from(attempt.learned.stored())
        self._sheet.enter(reach, (attempt.prompt_s, attempt.now_s))
        if reach.fault:
            return [Cue(Signal.NUDGE), *self._onward("moving_on")]
        return [Cue(Signal.GOOD), *self._onward("hand_on_mark" if tapped else None)]

    def _unmeasured(self, zero: Zero | None, sentence: str) -> list[Event]:
        if self._phase not in (Phase.REACHING, Phase.SETTLING) or self._now_s is None:
            return []
        nothing = Reach(None, self._now_s, self._now_s, 0.0, 0.0, (0.0, 0.0, 0.0))
        self._sheet.enter(replace(nothing, zero=zero) if zero else None)
        return self._onward(sentence)

    def _onward(self, sentence: str | None) -> list[Event]:
        """To the next reach, after `sentence` where there is one to hear first."""
        sheet = self._sheet
        if sheet.full and sheet.rounds >= _MOST_ROUNDS:
            return self._finish()
        if sheet.full:
            self._enter(Phase.OFFER, OFFER_S)
            return [_say("offer_round")]
        if sheet.starts_round:
            self._enter(Phase.BREAK, _BREAK_BETWEEN_ROUNDS_S)
            return [_say("rest_before_round")]
        if sheet.starts_stage:
            self._enter(Phase.BREAK, BREAK_S)
            return [_say("rest")]
        return self._settle(sentence) if sentence else self._prompt()

    def _settle(self, sentence: str) -> list[Event]:
        self._enter(Phase.SETTLING, _SETTLE_S)
        return [_say(sentence)]

    def _finish(self) -> list[Event]:
        return [Cue(Signal.DONE), _say("finished"), *self.stop()]


def _say(sentence: str) -> Say:
    return Say(message(f"spoken.workspace.{sentence}"))
