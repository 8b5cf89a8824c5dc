"""Cuts a track into reaches: each leaves a rest, and ends at the next stop that lies where it began."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.samples import Floats
from stepreach.engine.workspace.measure import Fault
from stepreach.engine.workspace.tracking.grid import STEP_S, Break, Grid
from stepreach.engine.workspace.tracking.rests import Stillness, Stop
from stepreach.engine.workspace.tracking.track import Landing, WristTrack

# People land a centimetre or two from the mark, with the wrist turned a few degrees.
_LANDING_SD_M = np.array([0.01, 0.01, 0.006])
_LANDING_SD_RAD = 0.1
# This far away, they didn't come back.
MISSED_M = 0.09
# After this long, drift is too large to show whether they did.
_DRIFTED_S = 15.0
# Settling the hand between reaches is smaller and quicker than this.
SHIFT_M = 0.05
_SHIFT_S = 1.6
# Unprompted, a smaller movement out and back is a fidget.
_SMALLEST_M = 0.03
# Where no prompt says otherwise, a longer stop is no pause in a reach, nor has a reach more stops.
_LONGEST_PAUSE_S = 5.0
_MOST_STOPS = 8
_HESITATION_S = 0.8
_SLIGHT_RAD = 0.02


@dataclass(frozen=True)
class Outing:
    """From one step to another."""

    start: int
    end: int
    fault: Fault | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    grid: Grid
    stillness: Stillness
    track: WristTrack  # with an origin at the end of each stop

    def prompted(self, first: int, last: int) -> Outing:
        """The one reach between a prompt's rest and the next one's."""
        stops = self.stillness.stops_within(first, last)
        if not self.stillness.still[first]:
            stops.insert(0, Stop(first, first + 1, first, first))
        outing = max(self._outings(stops, last, prompted=True), key=self.extent_m, default=None)
        if outing is None:
            # Two moves as small as shifts are a tiny reach. After fewer, the hand stayed where it was.
            outing = _between(stops[0], stops[2]) if len(stops) > 2 else Outing(first, stops[0].leaving)
            outing = Outing(first, last, Fault.GAP) if self.grid.lost[first:last].any() else outing
        return outing if self.stillness.still[first] or outing.fault else replace(outing, fault=Fault.NO_REST)

    def unprompted(self) -> list[Outing]:
        outings = self._outings(self.stillness.stops, self.grid.steps - 1, prompted=False)
        return [outing for outing in outings if self.extent_m(outing) > (SHIFT_M if outing.fault else _SMALLEST_M)]

    def extent_m(self, outing: Outing) -> float:
        return float(np.linalg.norm(self.track.away_m(outing.start, outing.end), axis=1).max())

    def came_back(self, outing: Outing) -> bool:
        """At a pause the wrist is about as far from its start as it ever was, in place and in attitude.

        Drift hides the place in a slow, small reach, and a hand can travel without turning, so both have a say.
        """
        extent_m = max(self.extent_m(outing), 1e-4)
        turned_rad = self.track.turned_rad(outing.start, outing.end)
        most_rad = max(float(turned_rad.max()), 1e-4)
        shares = np.array([self._miss_m(outing) / extent_m, turned_rad[-1] / most_rad])
        drift_m = np.sqrt(np.linalg.eigvalsh(self._drift_m2(outing))[-1] + _LANDING_SD_M[0] ** 2)
        doubts = np.hypot([drift_m / extent_m, _LANDING_SD_RAD / most_rad], [0.12, 0.2])
        return bool(np.average(shares, weights=doubts**-2) < 0.7)

    def landing(self, outing: Outing) -> Landing | None:
        """How near its start the hand is taken to land: nearer for a tiny reach, less near if the first fit missed."""
        if outing.fault:
            nearly = outing.fault is Fault.NO_REST and self.came_back(outing)
            return Landing(outing.end, np.full(3, SHIFT_M)) if nearly else None
        usual_m = min(1, 0.2 + self.extent_m(outing) / 0.1) * _LANDING_SD_M
        surprise = self._miss_in_sd(outing, usual_m)
        excess_m2 = self._miss_m(outing) ** 2 * max(1 - (2.5 / max(surprise, 1e-9)) ** 2, 0)
        return Landing(outing.end, np.sqrt(usual_m**2 + min(excess_m2, MISSED_M**2) / 3))

    def _outings(self, stops: Sequence[Stop], last: int, *, prompted: bool) -> Iterator[Outing]:
        at = 0
        while at < len(stops) and stops[at].stop <= last:
            ahead = stops[at:] if prompted else _within_one_reach(stops[at : at + _MOST_STOPS])
            back = self._return_among(ahead)
            if self._starts_with_shift(ahead, back):
                at += 1
            elif back is None and ahead[-1] is stops[-1] and ahead[-1].stop <= last:
                yield self._judged(Outing(ahead[0].leaving, last, Fault.NO_REST))
                return
            else:
                end = back or (len(ahead) - 1 if prompted else 1)
                yield self._judged(_between(ahead[0], ahead[end]))
                at += end

    def _return_among(self, stops: Sequence[Stop]) -> int | None:
        for index in range(1, min(len(stops), 4 * _MOST_STOPS)):
            if self.came_back(_between(stops[0], stops[index])) or self._starts_another(stops[index : index + 2]):
                # A hesitation short of the mark is no return yet.
                while index + 1 < len(stops) and self._still_returning(stops[0], stops[index], stops[index + 1]):
                    index += 1
                return index
        return None

    def _starts_another(self, stops: Sequence[Stop]) -> bool:
        """What follows a pause is the way back. If a whole reach follows, it was a rest."""
        if len(stops) < 2 or stops[0].length_s < _HESITATION_S:
            return False
        return self.extent_m(_between(*stops)) > MISSED_M and self.came_back(_between(*stops))

    def _still_returning(self, home: Stop, stop: Stop, then: Stop) -> bool:
        so_far, onward = _between(home, stop), _between(stop, then)
        if stop.length_s > (_LONGEST_PAUSE_S if self._missed(so_far) else _HESITATION_S) or self.came_back(onward):
            return False
        return self.extent_m(onward) < 0.7 * self.extent_m(so_far) and (
            self._miss_m(_between(home, then)) < self._miss_m(so_far)
        )

    def _starts_with_shift(self, stops: Sequence[Stop], back: int | None) -> bool:
        """Whether the first move only settles the hand, so that any reach starts from the next stop."""
        if len(stops) < 2 or back == 1:
            return False
        first = _between(stops[0], stops[1])
        if self.extent_m(first) > SHIFT_M or (stops[1].start - stops[0].stop) * STEP_S > _SHIFT_S:
            return False
        if back is None:
            return True
        return stops[1].length_s > 0.5 and self.extent_m(first) < 0.5 * self.extent_m(_between(stops[0], stops[back]))

    def _judged(self, outing: Outing) -> Outing:
        if self._interrupted(outing):
            return replace(outing, fault=Fault.GAP)
        return replace(outing, fault=Fault.NO_RETURN) if not outing.fault and self._missed(outing) else outing

    def _interrupted(self, outing: Outing) -> bool:
        """A break in the rest at either end hides nothing of the reach."""
        moving = outing.start + np.flatnonzero(~self.stillness.still[outing.start : outing.end])
        if not len(moving):
            return False
        broken = any(moving[0] + 2 < one.step < moving[-1] - 2 and self._bears_out(one) for one in self.grid.breaks)
        return broken or bool(self.grid.lost[max(moving[0] - 1, 0) : moving[-1] + 2].any())

    def _bears_out(self, suspected: Break) -> bool:
        """Whether the fit found the turn too. If not, it was a jerk of the hand."""
        turned_rad = self.track.turned_rad(suspected.steps.start, suspected.steps.stop)[-1]
        return bool(turned_rad > max(0.6 * float(np.linalg.norm(suspected.turn_rad)), _SLIGHT_RAD))

    def _missed(self, outing: Outing) -> bool:
        if (outing.end - outing.start) * STEP_S > _DRIFTED_S:
            return not self.came_back(outing)
        # A wrist that lies as it did is seldom anywhere else, so that takes more proof.
        lies_as_before = self.track.turned_rad(outing.start, outing.end)[-1] < _LANDING_SD_RAD
        return self._miss_m(outing) > MISSED_M and self._miss_in_sd(outing) > (5.5 if lies_as_before else 3.5)

    def _miss_m(self, outing: Outing) -> float:
        return float(np.linalg.norm(self.track.away_m(outing.start, outing.end)[-1]))

    def _miss_in_sd(self, outing: Outing, allowed_sd_m: Floats = 2 * _LANDING_SD_M[[0, 0, 0]]) -> float:
        miss_m = self.track.away_m(outing.start, outing.end)[-1]
        return float(np.sqrt(miss_m @ np.linalg.solve(self._drift_m2(outing) + np.diag(allowed_sd_m**2), miss_m)))

    def _drift_m2(self, outing: Outing) -> Floats:
        """The covariance of the miss. The legs between origins may err the same way, so it is their sum, widened."""
        legs = [stop.stop - 1 for stop in self.stillness.stops if outing.start < stop.start < stop.stop <= outing.end]
        return self.track.covariances_m2[[*legs, outing.end]].sum(axis=0) * (1.5 if legs else 1)


def _between(left: Stop, reached: Stop) -> Outing:
    return Outing(left.leaving, reached.arrived)


def _within_one_reach(stops: Sequence[Stop]) -> Sequence[Stop]:
    for index, stop in enumerate(stops):
        if index and stop.length_s > _LONGEST_PAUSE_S:
            return stops[: index + 1]
    return stops
