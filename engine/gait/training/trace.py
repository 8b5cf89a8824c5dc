"""What is kept of the live values, in bounded room: a graph, their spread, and the episodes under the threshold."""

from dataclasses import replace

import numpy as np

from stepreach.engine.gait.measure import SYMMETRY, Episode
from stepreach.engine.gait.training.live import TICKS_PER_S, WalkMoment
from stepreach.engine.result import Series

MOST_POINTS = 720
MOST_EPISODES = 200

_LEVELS = 200  # between 0 and 1
_PASSED_SHARE = 0.7
_FEWEST_VALUES = 5 * TICKS_PER_S
# A dip that comes back this soon is the same episode.
_EPISODE_OVER_AFTER_S = 3.0


class Trace:
    def __init__(self, threshold: float) -> None:
        self._threshold = threshold
        self._ticks_a_point = 1
        self._points = np.zeros((MOST_POINTS, 2))  # the sum of the values, and their count
        self._last_tick = 0
        self._levels = np.zeros(_LEVELS + 1, int)
        self._above = 0
        self._closed: list[Episode] = []
        self.episode_count = 0
        self.open_episode: Episode | None = None

    def add(self, moment: WalkMoment) -> None:
        self._last_tick = round(moment.time_s * TICKS_PER_S)
        while self._last_tick >= MOST_POINTS * self._ticks_a_point:
            self._points = np.vstack([self._points[::2] + self._points[1::2], np.zeros((MOST_POINTS // 2, 2))])
            self._ticks_a_point *= 2
        self._follow_episode(moment)
        if moment.symmetry is not None:
            self._points[self._last_tick // self._ticks_a_point] += (moment.symmetry, 1)
            self._levels[round(moment.symmetry * _LEVELS)] += 1
            self._above += moment.symmetry >= self._threshold

    def _follow_episode(self, moment: WalkMoment) -> None:
        episode, time_s = self.open_episode, round(moment.time_s, 1)
        if episode and time_s - episode.end_s > _EPISODE_OVER_AFTER_S:
            self._closed.append(episode)
            if len(self._closed) >= MOST_EPISODES:
                self._closed.remove(max(self._closed, key=lambda closed: closed.lowest))
            episode = None
        if moment.cue and moment.symmetry is not None:
            if episode is None:
                self.episode_count += 1
                episode = Episode(self.episode_count, time_s, time_s, 1.0)
            episode = replace(episode, end_s=time_s, lowest=min(episode.lowest, round(moment.symmetry, 3)))
        self.open_episode = episode

    @property
    def episodes(self) -> tuple[Episode, ...]:
        """In order of time. Past `MOST_EPISODES`, the mildest are left out."""
        return (*self._closed, self.open_episode) if self.open_episode else tuple(self._closed)

    @property
    def above_threshold_percent(self) -> float | None:
        judged = int(self._levels.sum())
        return 100 * self._above / judged if judged else None

    @property
    def usual_level(self) -> float | None:
        """The symmetry that 70% of the live values reached."""
        at_or_under = np.cumsum(self._levels)
        if at_or_under[-1] < _FEWEST_VALUES:
            return None
        return int(np.searchsorted(at_or_under, (1 - _PASSED_SHARE) * at_or_under[-1])) / _LEVELS

    def series(self) -> Series:
        width = self._ticks_a_point
        points = self._points[: self._last_tick // width + 1].tolist()
        ticks = (min(index * width + (width - 1) / 2, self._last_tick) for index in range(len(points)))
        values = tuple(round(total / count, 3) if count else None for total, count in points)
        return Series(SYMMETRY.key, SYMMETRY.unit, tuple(round(tick / TICKS_PER_S, 1) for tick in ticks), values)
