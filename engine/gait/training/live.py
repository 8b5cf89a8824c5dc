"""Symmetry five times a second, from the past alone, and whether it is held to be under the threshold."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from stepreach.engine.gait.finding.bouncing import LONGEST_STEP_S
from stepreach.engine.gait.finding.stretches import survey
from stepreach.engine.gait.finding.trunk import Trunk
from stepreach.engine.gait.steps.bouts import Bout, bouts_of
from stepreach.engine.gait.steps.chains import StepChain
from stepreach.engine.gait.steps.contacts import KNOWN_AFTER_S
from stepreach.engine.gait.steps.doubts import Doubt
from stepreach.engine.gait.steps.steadiness import MOST_RISE_RATIO
from stepreach.engine.gait.steps.vaulting import STAIR_RISE_M
from stepreach.engine.gait.training.evidence import FEWEST_STRIDES, LimpEvidence
from stepreach.engine.gait.window import Backlog, Window
from stepreach.engine.samples import Floats
from stepreach.engine.signal.statistics import median

TICKS_PER_S = 5
LONGEST_LOOK_BACK_S = 20.0

_SHORTEST_LOOK_BACK_S, _LOOK_BACK_STRIDES = 10.0, 10
_STRIDES_HELD = 5
_RISES_REMEMBERED = 120  # about a minute's steps, so that a flight of stairs never becomes the usual walk
_IDLE_SURVEY_S, _WALKING_SURVEY_S = 0.6, 1.5
# A misplaced phone, or a walk too faint to time, looks right now and then. It stays in doubt while this share of the
# latest looks say so.
_DOUBTS_REMEMBERED, _FEWEST_DOUBTS, _DOUBTED_SHARES = 18, 3, {Doubt.PLACEMENT: 1 / 3, Doubt.FAINT_STEPS: 2 / 3}
_LEAST_REGULARITY_TO_PLACE = 0.35


@dataclass(frozen=True, slots=True)
class WalkMoment:
    time_s: float
    symmetry: float | None = None
    cue: bool = False
    walking_since_s: float | None = None  # None outside walking
    stride_s: float | None = None
    doubt: Doubt | None = None
    in_gap: bool = False  # the sensor gave nothing


class LiveSymmetry:
    """Looks for a contact only when one is due: in between, nothing new can be known.

    The ticks in between survey the walk for its axes and rhythm, so that no one update does all the work.
    """

    def __init__(self, threshold: float, *, in_pocket: bool = False) -> None:
        self._evidence, self._in_pocket = LimpEvidence(threshold), in_pocket
        self._doubt: Doubt | None = None
        self._doubts: deque[Doubt | None] = deque(maxlen=_DOUBTS_REMEMBERED)
        self._due_s = self._judged_s = self._survey_due_s = self._stretch_start_s = 0.0
        self._trunk: Trunk | None = None
        self._bout: Bout | None = None
        self._symmetry: float | None = None
        self._cue = False
        self._rises_m: deque[float] = deque(maxlen=_RISES_REMEMBERED)

    def at(self, time_s: float, backlog: Backlog) -> WalkMoment:
        if self._trunk and self._due_s <= time_s < self._survey_due_s + _WALKING_SURVEY_S:
            window = backlog.window(max(self._stretch_start_s, time_s - self._look_back_s), time_s)
            self._look(time_s, bouts_of(window, self._trunk.over(window), in_pocket=self._in_pocket, live=True))
        elif time_s >= self._survey_due_s:
            self._survey(time_s, backlog.window(time_s - self._look_back_s, time_s))
        if self._bout is None:
            return WalkMoment(time_s)
        return WalkMoment(time_s, self._symmetry, self._cue, self._bout.start_s, self._bout.stride_s, self._doubt)

    @property
    def _look_back_s(self) -> float:
        # A very slow walk takes the longest to show.
        strides_s = _LOOK_BACK_STRIDES * self._trunk.stride_s if self._trunk else LONGEST_LOOK_BACK_S
        return min(max(strides_s, _SHORTEST_LOOK_BACK_S), LONGEST_LOOK_BACK_S)

    def _survey(self, time_s: float, window: Window) -> None:
        ongoing = [each for each in survey(window).stretches if time_s - each.window.end_s < LONGEST_STEP_S]
        self._trunk = ongoing[-1].trunk if ongoing else None
        if self._trunk is None:
            self._lose_walk(time_s)
        else:
            self._stretch_start_s = ongoing[-1].window.start_s
            self._survey_due_s = time_s + (_WALKING_SURVEY_S if self._symmetry or self._doubt else _IDLE_SURVEY_S)

    def _lose_walk(self, time_s: float) -> None:
        self._trunk, self._bout, self._symmetry, self._cue = None, None, None, False
        self._doubt = None
        self._doubts.clear()
        self._survey_due_s = time_s + _IDLE_SURVEY_S

    def _look(self, time_s: float, bouts: list[Bout]) -> None:
        bout = bouts[-1] if bouts else None
        if bout is None or time_s > bout.runs[-1].contact_s[-1] + 1.25 * bout.stride_s + KNOWN_AFTER_S:
            self._lose_walk(time_s)
            return
        run = bout.runs[-1]
        next_step_s = run.step_s[-2] if len(run.step_s) > 2 else bout.stride_s / 2
        self._bout, self._due_s = bout, run.contact_s[-1] + next_step_s + KNOWN_AFTER_S
        stopping = time_s > self._due_s + 0.3 * bout.stride_s
        self._doubt = self._doubt_of(bout)
        if self._doubt or stopping or run.turning[-2:].any():
            self._symmetry, self._cue = None, False
        elif (strides_s := _latest_strides(run)) is not None and self._on_the_level(run):
            self._symmetry, self._cue = self._evidence.judge(strides_s, bout.method_error, cued=self._cue)
            self._judged_s = time_s
        else:
            # A stumble can't be judged, but neither does it show that the walk has evened out.
            self._symmetry = None
            self._cue &= time_s - self._judged_s < _STRIDES_HELD * bout.stride_s

    def _on_the_level(self, run: StepChain) -> bool:
        self._rises_m.append(float(run.rise_m[-4:].mean()))
        return self._rises_m[-1] < MOST_RISE_RATIO * median(np.array(self._rises_m))

    def _doubt_of(self, bout: Bout) -> Doubt | None:
        seen = bout.doubt
        irregular = self._trunk is not None and self._trunk.regularity < _LEAST_REGULARITY_TO_PLACE
        # Stooping and turning tilt a well-placed phone too.
        if seen is Doubt.PLACEMENT and irregular and not self._in_pocket:
            seen = Doubt.FAINT_STEPS
        self._doubts.append(seen)
        if seen:
            return seen
        for doubt, share in _DOUBTED_SHARES.items():
            if self._doubts.count(doubt) >= max(_FEWEST_DOUBTS, share * len(self._doubts)):
                return doubt
        run = bout.runs[-1]
        return Doubt.STAIRS if (run.on_stairs is not None and run.on_stairs[-2:].all()) or self._climbs(run) else None

    def _climbs(self, run: StepChain) -> bool:
        """A flight is half over before the survey has its rhythm. Sooner, it shows as rising further and no quicker."""
        if not self._rises_m or len(run.step_s) < 3 or self._trunk is None:
            return False
        least_m = max(STAIR_RISE_M, MOST_RISE_RATIO * median(np.array(self._rises_m)))
        return bool(run.rise_m[-2:].min() > least_m and run.step_s[-2:].sum() >= self._trunk.stride_s)


def _latest_strides(run: StepChain) -> Floats | None:
    """The latest steady steps, in pairs."""
    strides = (len(run.steady) - 1 - int(np.flatnonzero(~run.steady).max(initial=0))) // 2
    return run.step_s[-2 * strides :].reshape(-1, 2) if strides >= FEWEST_STRIDES else None
