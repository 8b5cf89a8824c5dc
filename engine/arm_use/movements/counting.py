"""Counts movements as the turning points of a path, with hysteresis, so that speed doesn't matter.

The path is a joint's summed turning. A leg of it ends at its farthest point, once the path has come back far enough
from there. Two legs, out and back, are one movement.
"""

from dataclasses import dataclass, replace
from math import dist, radians

import numpy as np

from stepreach.engine.arm_use.filters import RATE_HZ
from stepreach.engine.samples import Floats
from stepreach.engine.signal.vectors import length

SMALLEST_TURN_RAD = radians(15)
# The path is looked at once in so much turning, which makes a resting arm cost nothing.
_STEP_RAD = radians(2)
# A large swing overshoots and settles. For a moment after it, a turn back must be this share of it.
_SETTLING_SHARE, _SETTLING_S = 0.3, 1.5
# A pause this near to where it began ends a movement, even if the next one carries on in the same direction.
_HOME_SHARE, _PAUSE_S = 0.3, 0.5
# After so long a rest, what went before is no part of the next movement.
_REST_S = 3.0


@dataclass(frozen=True, slots=True)
class Movement:
    start_s: float
    end_s: float
    turn_rad: float  # of the way out
    travel_m: float = 0.0
    peak_moment_n_m: float = 0.0


@dataclass(slots=True)
class _Point:
    time_s: float
    place: list[float]
    travelled_m: float


class MovementCounter:
    """Is fed a path piece by piece. A pause at the far end may last through any number of pieces."""

    def __init__(self) -> None:
        self._last: _Point | None = None
        self._arc_rad = self._travelled_m = self._peak_n_m = self._peak_beyond_n_m = 0.0
        self._place: Floats | float = 0.0
        self._home: _Point | None = None  # set while on the way back
        self._start = self._far = _Point(0.0, [], 0.0)
        self._leg_rad = 0.0

    def feed(
        self, time_s: Floats, rate_rad_s: Floats, speed_m_s: Floats | None = None, moment_n_m: Floats | None = None
    ) -> list[Movement]:
        """The movements that these rows complete. The speed is summed over each, and the moment's peak is kept."""
        nothing = np.zeros(len(time_s))
        places = self._place + np.cumsum(rate_rad_s, axis=0) / RATE_HZ
        arc_rad = self._arc_rad + np.cumsum(length(rate_rad_s)) / RATE_HZ
        travelled_m = self._travelled_m + np.cumsum(nothing if speed_m_s is None else speed_m_s) / RATE_HZ
        looked = np.diff(arc_rad // _STEP_RAD, prepend=self._arc_rad // _STEP_RAD) > 0
        looked[0] |= self._last is None
        self._place, self._arc_rad, self._travelled_m = places[-1], arc_rad[-1], travelled_m[-1]
        points = map(_Point, time_s[looked].tolist(), places[looked].tolist(), travelled_m[looked].tolist())
        moments = (nothing if moment_n_m is None else moment_n_m)[looked].tolist()
        found: list[Movement] = []
        for point, moment in zip(points, moments, strict=True):
            self._step(point, moment, found)
        return found

    def unfinished(self) -> list[Movement]:
        """The movement that is on its way back, which counts if the path ends here."""
        return [] if self._home is None else [self._movement(self._home)]

    def _step(self, point: _Point, moment_n_m: float, found: list[Movement]) -> None:
        last, self._last = self._last, point
        if last is None:
            self._begin(point)
        elif point.time_s - last.time_s >= _PAUSE_S:
            self._pause(replace(last, time_s=point.time_s - _PAUSE_S), point.time_s - last.time_s, found)
        if moment_n_m > self._peak_beyond_n_m:
            self._peak_beyond_n_m = moment_n_m
        out_rad = dist(point.place, self._start.place)
        if out_rad > self._leg_rad:
            self._reach(point, out_rad)
            return
        back_rad = dist(point.place, self._far.place)
        if self._leg_rad < SMALLEST_TURN_RAD:
            if back_rad > self._leg_rad:
                self._start = self._far
                self._reach(point, back_rad)
        elif back_rad >= SMALLEST_TURN_RAD and (
            back_rad >= _SETTLING_SHARE * self._leg_rad or point.time_s - self._far.time_s > _SETTLING_S
        ):
            if self._home is None:
                self._home = self._start
            else:
                found.append(self._movement(self._home))
                self._home, self._peak_n_m = None, 0.0
            self._start = self._far
            self._reach(point, back_rad)

    def _pause(self, where: _Point, pause_s: float, found: list[Movement]) -> None:
        if self._home is not None:
            turn_rad = dist(self._home.place, self._start.place)
            if dist(where.place, self._home.place) < _HOME_SHARE * turn_rad:
                found.append(self._movement(self._home))
                self._begin(where)
        elif self._leg_rad < SMALLEST_TURN_RAD and where.time_s - self._start.time_s + pause_s >= 2 * _REST_S:
            self._begin(where)

    def _begin(self, point: _Point) -> None:
        self._home, self._start, self._far = None, point, point
        self._leg_rad = self._peak_n_m = self._peak_beyond_n_m = 0.0

    def _reach(self, point: _Point, leg_rad: float) -> None:
        self._far, self._leg_rad = point, leg_rad
        self._peak_n_m, self._peak_beyond_n_m = max(self._peak_n_m, self._peak_beyond_n_m), 0.0

    def _movement(self, home: _Point) -> Movement:
        turn_rad = dist(home.place, self._start.place)
        travel_m = self._far.travelled_m - home.travelled_m
        return Movement(home.time_s, self._far.time_s, turn_rad, travel_m, self._peak_n_m)
