"""Teaching in the clinic: the capture of one repetition, and the training set. Neither leaves a result."""

import math
from abc import abstractmethod

import numpy as np

from stepreach.engine.care.exercises.model import Channel, Model
from stepreach.engine.exercise.guiding.paced import PacedTest, Phase, counted, spoken
from stepreach.engine.exercise.judging.judge import Judge
from stepreach.engine.exercise.judging.track import GAP_S, Tracker
from stepreach.engine.exercise.learning.capture import LEAST_MOVEMENT, RATE_HZ, SMOOTHING_S
from stepreach.engine.exercise.learning.teaching import LONGEST_TRAINING_S, model_of_capture, proposed_limits
from stepreach.engine.exercise.measure import Repetition
from stepreach.engine.guided import Cue, Event, Finished, Signal
from stepreach.engine.messages import UnmeasurableError, message
from stepreach.engine.samples import Floats, Samples

FEWEST_TRAINING, ENOUGH_TRAINING = 4, 20
# People start before the signal, so this much of the countdown is kept.
_LEAD_S = 1.0
# The capture ends by itself, since reaching for a button would be captured too. In shares of the movement's range,
# the limb is then this near its start, and has moved this little for `_SETTLED_S`.
_BACK, _SETTLED, _SETTLED_S = 0.3, 0.07, 1.2
_NO_MOVEMENT_S, _LONGEST_CAPTURE_S = 15.0, 60.0


class _Recorded(PacedTest):
    """Counts down, and then keeps the samples."""

    def __init__(self, instruction: str) -> None:
        super().__init__(Phase.COUNTDOWN)
        self._instruction = instruction
        self._blocks: list[Samples] = []

    def _step(self, samples: Samples) -> list[Event]:
        if self.phase is Phase.MOVING or self.countdown_s <= _LEAD_S:
            self._blocks.append(samples)
            if events := self._follow(samples):
                return events
        return self._count_down(self._instruction) if self.phase is Phase.COUNTDOWN else []

    @abstractmethod
    def _follow(self, samples: Samples) -> list[Event]: ...


class GuidedCapture(_Recorded):
    """Once finished without a reason, `samples` holds the repetition and `model` what it alone teaches."""

    def __init__(self) -> None:
        super().__init__("capture")
        self.samples = Samples.empty()
        self.model: Model | None = None
        self._tracker = Tracker(RATE_HZ, SMOOTHING_S)
        self._rows: list[Floats] = []

    def _follow(self, samples: Samples) -> list[Event]:
        if len(self._blocks) > 1 and samples.time_s[0] - self._blocks[-2].time_s[-1] >= GAP_S:
            raise UnmeasurableError("exercise.error.broken_capture")
        self._rows += list(self._tracker.feed(samples))
        if self.phase is not Phase.MOVING or not self._rows:
            return []
        signal = self._moving_signal()
        if signal is None:
            return self._stopped() if self.phase_s >= _NO_MOVEMENT_S else []
        return self._stopped() if _is_over(signal) or self.phase_s >= _LONGEST_CAPTURE_S else []

    def _moving_signal(self) -> Floats | None:
        track = np.array(self._rows)
        for channel in Channel:
            signal = track[:, channel.columns] - track[0, channel.columns]
            if np.linalg.norm(signal, axis=1).max() >= LEAST_MOVEMENT[channel]:
                return np.asarray(signal)
        return None

    def _stopped(self) -> list[Event]:
        self.samples = Samples.joined(self._blocks)
        try:
            self.model = model_of_capture(self.samples)
        except UnmeasurableError as error:
            return self._finish(Finished(None, error.message))
        return [spoken("captured"), *self._finish(Finished(None))]


def _is_over(signal: Floats) -> bool:
    distances = np.linalg.norm(signal, axis=1)
    stir = np.linalg.norm(np.ptp(signal[-math.ceil(_SETTLED_S * RATE_HZ) :], axis=0))
    return bool(distances[-1] <= _BACK * distances.max() and stir <= _SETTLED * distances.max())


class GuidedTraining(_Recorded):
    """Counts the repetitions as they are found, and judges none. Once finished, `samples` holds them."""

    def __init__(self, captured: Model) -> None:
        super().__init__("train")
        self.samples = Samples.empty()
        self.repetitions: list[Repetition] = []
        self._judge = Judge(captured, proposed_limits(captured))

    def _follow(self, samples: Samples) -> list[Event]:
        events: list[Event] = []
        for repetition in self._judge.feed(samples):
            self.repetitions.append(repetition)
            events += [Cue(Signal.GOOD), *counted(len(self.repetitions))]
        enough = len(self.repetitions) >= ENOUGH_TRAINING and self.duration_s >= self.repetitions[-1].end_s + _LEAD_S
        return events + self._stopped() if enough or self.duration_s >= LONGEST_TRAINING_S else events

    def _stopped(self) -> list[Event]:
        self.repetitions += self._judge.finish()
        if len(self.repetitions) < FEWEST_TRAINING:
            reason = message("exercise.error.short_training", found=len(self.repetitions), least=FEWEST_TRAINING)
            return self._finish(Finished(None, reason))
        # What follows the last repetition is a hand reaching for the button.
        start_s, end_s = self.repetitions[0].start_s - _LEAD_S, self.repetitions[-1].end_s + _LEAD_S
        self.samples = Samples.joined(self._blocks).between(start_s, end_s)
        return self._finish(Finished(None))
