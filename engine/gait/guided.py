"""The guided walk, for training and for the community walk: settle, wait for walking, walk, pause, finish."""

from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from stepreach.engine.gait.analyser import Analyser
from stepreach.engine.gait.settings import WalkSettings
from stepreach.engine.gait.signals import rows_in
from stepreach.engine.gait.steps.doubts import Doubt
from stepreach.engine.gait.training.feedback import Beat, Cues
from stepreach.engine.gait.training.live import WalkMoment
from stepreach.engine.gait.training.photos import Album
from stepreach.engine.guided import Cue, Event, Finished, Say, Signal
from stepreach.engine.messages import message
from stepreach.engine.result import Measurement
from stepreach.engine.samples import GRAVITY_M_S2, LOWEST_RATE_HZ, Samples
from stepreach.engine.signal.statistics import median
from stepreach.engine.signal.stillness import still_reading

_SETTLED_AFTER_S = 2.5
# A phone that faces up is probably still in the hand that tapped Start.
_SETTLED_FACE_UP_AFTER_S = 8.0
_STILL_M_S2 = 0.5
_PAUSED_AFTER_S, _PAUSED_AFTER_STRIDES = 2.0, 2
_REMINDED_AFTER_S = 25.0
_LONGEST_WAIT_S = 300.0  # fitting a belt with one hand takes minutes
_DOUBT_SAID_AFTER_S, _STAIRS_SAID_AFTER_S = 5.0, 2.0  # a flight is soon over
_PLACEMENT_SAID_AGAIN_S, _DOUBT_SAID_AGAIN_S = 60.0, 300.0
_RATE_JUDGED_ON = 10  # samples


class Phase(StrEnum):
    SETTLING = "settling"
    WAITING = "waiting"
    WALKING = "walking"
    PAUSED = "paused"
    FINISHED = "finished"


@dataclass(frozen=True)
class WalkStatus:
    phase: Phase
    walked_s: float
    symmetry: float | None
    uneven: bool  # held to be under the threshold, whether or not cues sound
    episodes: int
    doubt: Doubt | None = None  # why the steps can't be compared just now


class GuidedWalk:
    def __init__(self, settings: WalkSettings) -> None:
        self.settings = settings
        self._analyser = Analyser(settings)
        self._cues, self._beat, self._album = Cues(), Beat(), Album(settings.photos)
        self._phase = Phase.SETTLING
        self._moment = WalkMoment(0.0)
        self._greeted = self._reminded = False
        self._walked_s = self._stride_s = 0.0
        self._active_s = 0.0  # the latest walking, or the start of the wait for it
        self._doubt_since_s = 0.0
        self._doubts_said_s: dict[Doubt, float] = {}
        self._doubt_shown = self._asked_to_move = False
        self._misplaced_s = 0.0  # of `_walked_s`
        self._first_times_s: list[float] = []

    @property
    def status(self) -> WalkStatus:
        moment, episodes = self._moment, self._analyser.trace.episode_count
        return WalkStatus(self._phase, self._walked_s, moment.symmetry, moment.cue, episodes, self._lasting_doubt)

    def feed(self, samples: Samples) -> list[Event]:
        if self._phase is Phase.FINISHED or not len(samples):
            return []
        events: list[Event] = [] if self._greeted else [_say("place_phone")]
        self._greeted = True
        if self._sensor_too_slow(samples):
            self._phase = Phase.FINISHED
            return events + _nothing_measured("slow_sensor")
        for moment in self._analyser.feed(samples):
            events += self._at(moment)
            if events and isinstance(events[-1], Finished):
                return events
        return events

    def stop(self) -> list[Event]:
        return [] if self._phase is Phase.FINISHED else self._finish()

    def so_far(self) -> Measurement | None:
        measurement = self._analyser.measurement()
        if not measurement.figures["steps"]:
            return None
        details = replace(measurement.details, episodes=self._album.named(measurement.details.episodes))
        return replace(measurement, details=details)

    def _sensor_too_slow(self, samples: Samples) -> bool:
        """Judged once, on the first samples. A sensor that slows later costs only its steps' symmetry."""
        wanted = _RATE_JUDGED_ON - len(self._first_times_s)
        self._first_times_s += samples.time_s[:wanted].tolist()
        return 0 < wanted <= len(samples) and median(np.diff(self._first_times_s)) > 1.1 / LOWEST_RATE_HZ

    def _at(self, moment: WalkMoment) -> list[Event]:
        if moment.doubt != self._moment.doubt:
            self._doubt_since_s = moment.time_s
        if moment.in_gap:  # nobody knows that the walker stood still
            self._active_s += moment.time_s - self._moment.time_s
        self._moment = moment
        events = self._album.follow(self._analyser.trace.open_episode)
        if self.settings.metronome and self.settings.gives_feedback:
            events += self._beat.at(moment)
        if self.settings.cues and self.settings.gives_feedback:
            events += self._cues.at(moment)
        if moment.walking_since_s is not None:
            return self._walking(moment.walking_since_s) + events + self._end_if_walked_enough()
        if self._phase in (Phase.SETTLING, Phase.WAITING):
            return events + self._before_walking()
        return events + self._standing()

    def _walking(self, since_s: float) -> list[Event]:
        moment = self._moment
        events: list[Event] = []
        if self._phase in (Phase.SETTLING, Phase.WAITING):
            self._active_s = since_s
            begun = "walk_begun" if self.settings.community else "check_begun" if self.settings.check else "begun"
            events = [Cue(Signal.START), _say(begun)]
        elif self._phase is Phase.PAUSED and not (self.settings.community or self._asked_to_move):
            events = [_say("resumed")]
        self._phase, self._stride_s = Phase.WALKING, moment.stride_s or 0.0
        walked_s = moment.time_s - max(self._active_s, since_s)
        self._walked_s += walked_s
        self._misplaced_s += walked_s if moment.doubt is Doubt.PLACEMENT else 0.0
        self._active_s = moment.time_s
        return events + self._doubt_aloud()

    @property
    def _lasting_doubt(self) -> Doubt | None:
        after_s = _STAIRS_SAID_AFTER_S if self._moment.doubt is Doubt.STAIRS else _DOUBT_SAID_AFTER_S
        return self._moment.doubt if self._moment.time_s - self._doubt_since_s >= after_s else None

    def _doubt_aloud(self) -> list[Event]:
        """Once, and again later for what the walker can put right. The sentence stays on the screen until it ends."""
        doubt, time_s = self._lasting_doubt, self._moment.time_s
        if doubt is None:
            return self._comparing_again() if self._doubt_shown and self._moment.symmetry is not None else []
        again_s = _PLACEMENT_SAID_AGAIN_S if doubt is Doubt.PLACEMENT else _DOUBT_SAID_AGAIN_S
        if time_s - self._doubts_said_s.get(doubt, -np.inf) < again_s:
            return []
        self._doubts_said_s[doubt], self._doubt_shown = time_s, True
        self._asked_to_move |= doubt is Doubt.PLACEMENT
        return [_say(doubt)]

    def _comparing_again(self) -> list[Event]:
        if self._asked_to_move:  # the training gets its full time from the right place
            self._walked_s -= self._misplaced_s
            del self._doubts_said_s[Doubt.PLACEMENT]
        self._doubt_shown, self._asked_to_move, self._misplaced_s = False, False, 0.0
        return [_say("comparing_again")]

    def _end_if_walked_enough(self) -> list[Event]:
        limit_s = self.settings.duration_s
        # The phone may just have been moved, and its steps not yet compared.
        moved = self._asked_to_move and self._moment.doubt is not Doubt.PLACEMENT
        return self._finish() if limit_s is not None and self._walked_s - moved * self._misplaced_s >= limit_s else []

    def _before_walking(self) -> list[Event]:
        waited_s = self._moment.time_s - self._active_s
        if self._phase is Phase.SETTLING and self._settled():
            self._phase, self._active_s = Phase.WAITING, self._moment.time_s
            return [_say("settled")]
        limit_s = self.settings.end_when_still_s
        if limit_s is not None and waited_s >= max(_LONGEST_WAIT_S, limit_s):
            return self._finish()
        if self._phase is Phase.WAITING and waited_s >= _REMINDED_AFTER_S and not self._reminded:
            self._reminded = True
            return [_say("no_walking_yet")]
        return []

    def _settled(self) -> bool:
        window = self._analyser.recent(_SETTLED_AFTER_S)
        if len(window) < rows_in(_SETTLED_AFTER_S):
            return False
        up_m_s2 = still_reading(window.acc_m_s2.T, _STILL_M_S2, by="each_axis")
        if up_m_s2 is None:
            return False
        face_up = up_m_s2[2] > 0.7 * GRAVITY_M_S2
        return not face_up or self._moment.time_s >= _SETTLED_FACE_UP_AFTER_S

    def _standing(self) -> list[Event]:
        still_s, limit_s = self._moment.time_s - self._active_s, self.settings.end_when_still_s
        if limit_s is not None and still_s >= max(limit_s, self._asked_to_move * _LONGEST_WAIT_S):
            return self._finish(spoken="ended_still")
        if self._phase is Phase.WALKING and (
            still_s >= max(_PAUSED_AFTER_S, _PAUSED_AFTER_STRIDES * self._stride_s) or self._moment.in_gap
        ):
            self._phase = Phase.PAUSED
            # Outdoors, every kerb would be announced. And whoever stopped to move the phone still needs that sentence.
            return [] if self.settings.community or self._asked_to_move else [_say("paused")]
        return []

    def _finish(self, spoken: str = "finished") -> list[Event]:
        self._phase, self._moment = Phase.FINISHED, WalkMoment(self._moment.time_s)
        events = self._beat.at(self._moment) + self._album.follow(None)
        measurement = self.so_far()
        if measurement is None:
            return events + _nothing_measured("no_walking")
        return [*events, Cue(Signal.DONE), _say(spoken), Finished(measurement)]


def _nothing_measured(reason: str) -> list[Event]:
    return [_say("nothing_measured"), Finished(None, message(f"gait.ended.{reason}"))]


def _say(name: str) -> Say:
    return Say(message(f"spoken.gait.{name}"))
