"""Finds swings, out and back, in one signal of progress. It judges nothing, so that it finds poor attempts too."""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.care.exercises.columns import TIME
from stepreach.engine.care.exercises.model import Path
from stepreach.engine.samples import Flags, Floats

# Shares of the taught range: a smaller rise is no swing, and a smaller fall is no progress.
SMALLEST_SWING = 0.2
_SMALLEST_FALL = 0.03
# A swing is timed at this share of its height, so that rests don't count and the verdict can come as it ends.
_TIMED_AT = 0.3
# A smooth stroke spends this many times as long below that share as between it and halfway on to the top.
_TAIL = 1.6
# A limb that comes this far back, and then stops or sets off again, has finished too. A lesser dip is a hesitation.
_ENOUGH_RETURN = 0.5
# In taught times: how long such a stop lasts, how far back a swing's start is sought, and the longest swing.
_STALL, _LOOK_BACK, _LONGEST = 0.25, 1.0, 8.0


@dataclass(frozen=True, eq=False)
class Swing:
    """The rows of a track from a swing's low point to its return, and the moments at which it is timed."""

    rows: Floats
    base: Floats  # the row at the near end of its range
    peak: Floats  # and at the far end
    chord: Floats  # from the one to the other, in the path's signal
    height: float  # along the path's axis, in taught ranges
    start_s: float
    left_s: float  # when it had clearly left the rest
    back_s: float  # and was as near to it again
    end_s: float
    returned: bool  # all the way

    @property
    def width_s(self) -> float:
        return self.back_s - self.left_s


class SwingFinder:
    """Keeps only the rows that a swing could still need, so a row costs the same however long the set is."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._axis = np.array(path.axis) / path.extent
        self._frames = path.time_s * path.rate_hz
        self._rows: list[Floats] = []
        self._progress: list[float] = []  # in taught ranges
        self._base = 0
        self._peak: int | None = None
        self._low = 0  # since the peak
        self._fell = 0  # the last row that was clearly lower than those before it

    def feed(self, track: Floats) -> list[Swing]:
        swings = []
        for row, progress in zip(track, (track[:, self._path.columns] @ self._axis).tolist(), strict=True):
            self._rows.append(row)
            self._progress.append(progress)
            if self._peak is None:
                self._await_rise()
            elif swing := self._await_return(self._peak):
                swings.append(swing)
        return swings

    def flush(self) -> list[Swing]:
        """The samples have ended: a swing that is nearly back counts."""
        if self._peak is None or not self._came_back(self._peak):
            return []
        return [self._finish(self._peak, returned=False)]

    def _await_rise(self) -> None:
        progress, now = self._progress, len(self._progress) - 1
        earliest = now - round(_LOOK_BACK * self._frames)
        if progress[now] <= progress[self._base]:
            self._base = now
        elif self._base < earliest:  # so that a gyroscope's drift through a rest adds nothing to the next swing
            self._base = min(range(earliest, now + 1), key=progress.__getitem__)
        if progress[now] - progress[self._base] >= SMALLEST_SWING:
            self._peak = self._low = self._fell = now
        elif self._base > 2 * _LONGEST * self._frames:
            self._forget(self._base - round(_LONGEST * self._frames))

    def _await_return(self, peak: int) -> Swing | None:
        progress, now = self._progress, len(self._progress) - 1
        if progress[now] < progress[self._low]:
            self._low = now
        if progress[now] < progress[self._fell] - _SMALLEST_FALL:
            self._fell = now
        height = progress[peak] - progress[self._base]
        if progress[peak] - progress[now] >= (1 - _TIMED_AT) * (1 - self._path.rest_at) * height:
            return self._finish(peak, returned=True)
        stopped = now - self._fell > _STALL * self._frames
        if (stopped or progress[now] - progress[self._low] >= SMALLEST_SWING) and self._came_back(peak):
            return self._finish(peak, returned=False)
        if progress[now] > progress[peak]:
            self._peak = self._low = self._fell = now
        if now - self._base > _LONGEST * self._frames:  # a change of posture
            self._forget(now)
        return None

    def _came_back(self, peak: int) -> bool:
        height = min(self._progress[peak] - self._progress[self._base], 1.0)
        return self._progress[peak] - self._progress[self._low] >= _ENOUGH_RETURN * (1 - self._path.rest_at) * height

    def _finish(self, peak: int, *, returned: bool) -> Swing:
        progress, base, low = np.array(self._progress), self._base, self._low
        rest_at = self._path.rest_at
        if not returned and not rest_at:
            # It ended higher than it began, as after getting into position: what lay below is no part of it.
            base += _last(progress[base:peak] <= progress[low])
        height = progress[peak] - progress[base]
        rest = progress[base] + rest_at * height
        back_level = max(rest + _TIMED_AT * (progress[peak] - rest), progress[low])
        back = peak + 1 + int(np.argmax(progress[peak + 1 :] <= back_level))
        far_level = (back_level + progress[peak]) / 2
        back_s = self._crossing_s(back - 1, back_level)
        fall_s = back_s - self._crossing_s(peak + _last(progress[peak:back] >= far_level), far_level)
        if rest_at:
            left_level = rest - _TIMED_AT * (rest - progress[base])
            left = _last(progress[:base] >= left_level)
            left_s, rise_s = self._crossing_s(left, left_level), fall_s
        else:
            left = base + _last(progress[base:peak] <= back_level)
            left_s = self._crossing_s(left, back_level)
            rise_s = self._crossing_s(left + int(np.argmax(progress[left + 1 :] >= far_level)), far_level) - left_s
        swing = Swing(
            rows=np.array(self._rows[min(base, left) : back + 1]),
            base=self._rows[base],
            peak=self._rows[peak],
            chord=(self._rows[peak] - self._rows[base])[self._path.columns],
            height=float(height),
            start_s=left_s - min(_TAIL * rise_s, (back_s - left_s) / 3),
            left_s=left_s,
            back_s=back_s,
            end_s=back_s + min(_TAIL * fall_s, (back_s - left_s) / 3),
            returned=returned,
        )
        self._forget(low)
        return swing

    def _crossing_s(self, before: int, level: float) -> float:
        first, second = self._progress[before : before + 2]
        share = min(max((level - first) / (second - first), 0.0), 1.0) if second != first else 0.0
        return float(self._rows[before][TIME] + share / self._path.rate_hz)

    def _forget(self, rows: int) -> None:
        del self._rows[:rows], self._progress[:rows]
        self._base, self._peak = max(self._base - rows, 0), None


def _last(holds: Flags) -> int:
    """The last row that holds, or the first where none does."""
    return int(np.flatnonzero(holds).max(initial=0))


def swings_in(track: Floats, path: Path) -> list[Swing]:
    finder = SwingFinder(path)
    return finder.feed(track) + finder.flush()
