"""The guided calibration. Any new position will do, so a prompt that is misheard, or a watch's axes, do no harm."""

from stepreach.engine.guided import Cue, Event, Finished, Say, Signal
from stepreach.engine.messages import StepreachError, message
from stepreach.engine.samples import Floats, Samples
from stepreach.engine.workspace.guiding.watch import Watch, WristMoment
from stepreach.engine.workspace.tracking.calibration import calibrate, is_new_position
from stepreach.engine.workspace.tracking.device import Calibration

# Each has a prompt, `spoken.workspace.position.<name>`.
POSITIONS = ("face_up", "left_edge", "right_edge", "upright", "upside_down", "face_down")
_HOLD_S = 1.5
_REPEAT_S, _GIVE_UP_S = 20.0, 60.0


class CalibrationTest:
    """It measures nothing of the patient, so it finishes with no measurement, and leaves `calibration`."""

    def __init__(self) -> None:
        self.calibration: Calibration | None = None
        self._watch = Watch()
        self._blocks: list[Samples] = []
        self._positions: list[Floats] = []
        self._asked_s: float | None = None
        self._moved_s = 0.0
        self._prompts = 0
        self._finished = False

    @property
    def done(self) -> int:
        return len(self._positions)

    def feed(self, samples: Samples) -> list[Event]:
        if not self._finished and len(samples) and samples.gyr_rad_s is None:
            self._finished = True
            return [Finished(None, message("workspace.error.no_gyroscope_here"))]
        return [event for moment in self._watch.moments(samples) if not self._finished for event in self._step(moment)]

    def stop(self) -> list[Event]:
        if self._finished:
            return []
        self._finished = True
        if not self._positions:
            return [Finished(None, message("workspace.error.calibration_stopped"))]
        try:
            self.calibration = calibrate(Samples.joined(self._blocks))
        except StepreachError:
            return [Finished(None, message("workspace.error.calibration_stopped"))]
        return [Cue(Signal.DONE), Say(message("spoken.workspace.calibrated")), Finished(None)]

    def so_far(self) -> None:
        return None

    def _step(self, moment: WristMoment) -> list[Event]:
        self._blocks.append(moment.samples)
        if self._asked_s is None:
            return self._ask(moment)
        self._asked_s += moment.gap_s
        if not moment.still:
            self._moved_s = moment.time_s
        if moment.time_s - self._moved_s >= _HOLD_S and is_new_position(moment.up_m_s2, self._positions):
            self._positions.append(moment.up_m_s2)
            return self.stop() if self.done == len(POSITIONS) else [Cue(Signal.GOOD), *self._ask(moment)]
        waited_s = moment.time_s - self._asked_s
        if waited_s > _GIVE_UP_S:
            return self.stop()
        if waited_s > self._prompts * _REPEAT_S:
            self._prompts += 1
            return [Cue(Signal.NUDGE), self._prompt()]
        return []

    def _ask(self, moment: WristMoment) -> list[Event]:
        self._asked_s, self._moved_s, self._prompts = moment.time_s, moment.time_s, 1
        return [self._prompt()]

    def _prompt(self) -> Say:
        return Say(message(f"spoken.workspace.position.{POSITIONS[self.done]}"))
