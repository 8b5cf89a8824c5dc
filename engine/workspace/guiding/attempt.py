"""One try at one reach, from its prompt to its verdict."""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import dist

from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.samples import Samples
from stepreach.engine.workspace.analysis import fit_reaches
from stepreach.engine.workspace.guiding.watch import REST_S, WristMoment
from stepreach.engine.workspace.measure import Fault, Reach
from stepreach.engine.workspace.reaches import SHIFT_M
from stepreach.engine.workspace.tracking.device import Device
from stepreach.engine.workspace.tracking.grid import STEP_S, TICKS_A_STEP, on_grid
from stepreach.engine.workspace.tracking.rests import stillness
from stepreach.engine.workspace.volume import NO_MOVEMENT_M

LEAD_IN_S = 1.0  # of rest before the prompt, from which the fit finds which way is up
# A small or short-falling movement may be a false start or a hesitation, so its verdict waits for more.
_SECOND_THOUGHTS_S = 2.0
# A hand held out is asked back after the first of these, and taken to have landed there after the second.
_REMIND_S, _HELD_OUT_S = 3.0, 8.0
# A reach that takes longer has drifted too far to measure.
_LONGEST_S = 25.0
# A slow slide looks still from moment to moment, so the whole attempt is looked over again this often.
# A long one is looked over less often, as each look costs more.
_LOOK_S, _LOOK_SHARE = 0.5, 0.08
# A reach that is never faster than this is still creeping home when it first looks still.
_SLOW_M_S, _SLOW_LANDING_S = 0.2, 1.0
_ARRIVING_S, _TURNING_RAD_S = 3.0, 0.08


@dataclass
class Attempt:
    prompt_s: float
    device: Device
    blocks: list[Samples]  # from a little before the prompt
    reach: Reach | None = None  # as it stood when the hand last stopped
    learned: Device | None = None
    came_back: bool = False
    moving: bool = False
    moving_since_s: float | None = None
    still_since_s: float = field(init=False)
    _look_s: float = field(init=False)  # when the next look is due
    _measured_s: float = field(init=False)
    _rest_s: float = field(init=False)  # when the latest rest began

    def __post_init__(self) -> None:
        self.still_since_s = self._look_s = self._measured_s = self._rest_s = self.prompt_s

    @property
    def now_s(self) -> float:
        return float(self.blocks[-1].time_s[-1])

    @property
    def started(self) -> bool:
        """A twitch, or settling the hand, is no start."""
        return self.moving or (self.reach is not None and self.reach.distance_m >= NO_MOVEMENT_M)

    @property
    def held_out(self) -> bool:
        return self.started and not (self.moving or self.came_back) and self.now_s - self.still_since_s >= _REMIND_S

    def follow(self, moment: WristMoment) -> Reach | None:
        """The reach, once it is over."""
        self.blocks.append(moment.samples)
        if moment.gap_s:
            return replace(self.measured(), fault=Fault.GAP)
        self._notice(moment)
        if not self.started:
            self.moving_since_s = None
            return None
        if self.moving_since_s is None:
            self.moving_since_s = moment.time_s
        if moment.time_s - self.moving_since_s > _LONGEST_S:
            return replace(self.measured(), fault=Fault.NO_REST)
        if self._over and self._measured_s < self.now_s:
            self.measured()  # a longer rest measures better
        return self.reach if self._over else None

    def _notice(self, moment: WristMoment) -> None:
        """Whether the hand is moving. The reach is measured each time that it stops."""
        if not moment.still:
            self.moving, self._look_s = True, self.now_s
            return
        if self.now_s < self._look_s:
            return
        self._look_s = self.now_s + max(_LOOK_S, _LOOK_SHARE * (self.now_s - self.prompt_s))
        rest_s = self.now_s - REST_S if self.moving and self._stopped_turning() else self._resting_since_s()
        # A gentle reach may show only once it is over, as a rest that began later than it seemed.
        if rest_s is not None and (self.moving or rest_s > self._rest_s + _LOOK_S):
            self.still_since_s, self._rest_s = self.now_s, rest_s
            self.measured()
        self.moving = rest_s is None

    def _stopped_turning(self) -> bool:
        """A wrist that turned on its way, and has stopped turning, isn't sliding. That saves a look."""
        recent = Samples.joined(self.blocks[-round(_ARRIVING_S / STEP_S) :])
        if recent.gyr_rad_s is None:
            return False
        resting_rad_s = recent.gyr_rad_s[recent.time_s > self.now_s - REST_S].mean(axis=0)
        return dist(recent.gyr_rad_s.mean(axis=0), resting_rad_s) > _TURNING_RAD_S

    def _resting_since_s(self) -> float | None:
        """When the present rest began, if there is one. The last moments don't count: smoothing has half of them."""
        try:
            grid = replace(on_grid(Samples.joined(self.blocks)), ongoing=True)
        except UnmeasurableError:
            return self._rest_s
        stops = stillness(grid, [grid.step_at(self.prompt_s)]).stops
        if not stops or stops[-1].stop < grid.steps - 2 or stops[-1].length_s < REST_S:
            return None
        return float(grid.edges_s[stops[-1].start * TICKS_A_STEP])

    @property
    def _over(self) -> bool:
        return self.started and not self.moving and self.now_s - self.still_since_s >= self._patience_s()

    def measured(self) -> Reach:
        """From the samples so far, with times on their clock."""
        samples, self._measured_s = Samples.joined(self.blocks), self.now_s
        try:
            fit = fit_reaches(samples, self.device, [(self.prompt_s, self.now_s)])
        except UnmeasurableError:  # the gaps left next to nothing
            return Reach(None, self.prompt_s, self.now_s, 0.0, 1.0, (0.0, 0.0, 0.0), fault=Fault.GAP)
        self.reach, self.came_back, self.learned = fit.reaches[0], fit.came_back[0], fit.device
        return self.reach

    def _patience_s(self) -> float:
        if self.reach is None or not self.came_back:
            return _HELD_OUT_S
        if not self.reach.ok or self.reach.distance_m <= SHIFT_M:
            return _SECOND_THOUGHTS_S
        strides_m = [dist(*pair) for pair in pairwise(self.reach.path_m)]
        slow = max(strides_m) * len(strides_m) < _SLOW_M_S * (self.reach.end_s - self.reach.start_s)
        return _SLOW_LANDING_S if slow else 0.0
