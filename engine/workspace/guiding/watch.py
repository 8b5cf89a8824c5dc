"""Follows live samples a step at a time, and says whether the device has been still."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Floats, Samples
from stepreach.engine.workspace.tracking.grid import GAP_S, STEP_S, TICK_S
from stepreach.engine.workspace.tracking.rests import LARGEST_BIAS_RAD_S, WristMotion, still_limit

# Stillness for this long is a rest. Smoothing needs a little more on either side.
REST_S = 0.4
_MARGIN_TICKS = 25
WINDOW_S = REST_S + 2 * _MARGIN_TICKS * TICK_S
# The steadiest moment of so long shows the gyroscope's bias, and how still this hand gets.
_MEMORY_S = 20


@dataclass(frozen=True, eq=False)
class WristMoment:
    time_s: float
    samples: Samples  # those since the moment before
    gap_s: float  # of a gap that has just ended, else 0
    still: bool  # for the last `REST_S`
    up_m_s2: Floats


class Watch:
    """The moments fall on the samples' own clock, so how the samples come in blocks changes nothing."""

    def __init__(self) -> None:
        self._waiting = Samples.empty()
        self._recent = Samples.empty()
        self._lulls: deque[tuple[float, Floats]] = deque(maxlen=round(_MEMORY_S / STEP_S))

    def moments(self, samples: Samples) -> Iterator[WristMoment]:
        self._waiting = Samples.joined([self._waiting, samples])
        while len(self._waiting):
            last_s = self._recent.time_s[-1] if len(self._recent) else self._waiting.time_s[0]
            due = int(np.searchsorted(self._waiting.time_s, last_s + STEP_S - 1e-6))
            if due == len(self._waiting):
                return
            new, self._waiting = self._waiting[: due + 1], self._waiting[due + 1 :]
            yield self._moment(new, float(np.diff(new.time_s, prepend=last_s).max()))

    def _moment(self, new: Samples, longest_interval_s: float) -> WristMoment:
        now_s, gap_s = float(new.time_s[-1]), longest_interval_s if longest_interval_s >= GAP_S else 0.0
        recent = new[-1:] if gap_s else Samples.joined([self._recent, new])
        self._recent = recent.between(now_s - WINDOW_S - GAP_S, np.inf)
        return WristMoment(now_s, new, gap_s, self._still(now_s), self._recent.acc_m_s2.mean(axis=0))

    def _still(self, now_s: float) -> bool:
        window = self._recent.at(now_s - np.arange(0, WINDOW_S, TICK_S))
        if self._recent.duration_s < WINDOW_S or window.gyr_rad_s is None:
            return False
        inner = slice(_MARGIN_TICKS, -_MARGIN_TICKS)
        motion = WristMotion.of(window.acc_m_s2, window.gyr_rad_s)
        mean_rad_s = motion.rates_rad_s[-1, inner].mean(axis=0)
        bias_rad_s = mean_rad_s if np.linalg.norm(mean_rad_s) < LARGEST_BIAS_RAD_S else np.zeros(3)
        self._lulls.append((float(motion.stir(bias_rad_s)[inner].max()), bias_rad_s))
        resting, bias_rad_s = min(self._lulls, key=lambda lull: lull[0])
        return bool(motion.stir(bias_rad_s)[inner].max() < still_limit(resting))
