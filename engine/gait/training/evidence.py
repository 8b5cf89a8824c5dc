"""Whether the latest strides show a limp, or only this walk's own scatter."""

from collections import deque

import numpy as np

from stepreach.engine.samples import Floats
from stepreach.engine.signal.statistics import median

FEWEST_STRIDES = 2

_HYSTERESIS = 0.02
_MOST_STRIDES, _MOST_STRIDES_TO_RECOVER = 8, 4
_PRECISION = 0.03  # one standard error of a live value
_ONE_STRIDE = 0.08  # the cue comes on only if each of two strides is under the threshold, give or take this
# The question is asked at every step and over several spans, so chance has many tries.
_STANDARD_ERRORS, _METHOD_ERRORS = 3.5, 2.0
# Until a walk has shown its own scatter, it is taken to have this much, with the weight of two strides.
_UNKNOWN_SCATTER, _UNKNOWN_WEIGHT = 0.06, 2
_LOOKS_REMEMBERED = 30


class LimpEvidence:
    def __init__(self, threshold: float) -> None:
        self._threshold = threshold
        self._scatters: deque[float] = deque(maxlen=_LOOKS_REMEMBERED)
        self._method_errors: deque[float] = deque(maxlen=_LOOKS_REMEMBERED)

    def judge(self, strides_s: Floats, method_error: float, *, cued: bool) -> tuple[float | None, bool]:
        """The symmetry to show, and whether to cue. `strides_s` are the latest steady steps, in pairs."""
        scatter = self._scatter(strides_s)
        self._method_errors.append(method_error)
        counts = np.arange(1, min(len(strides_s), _MOST_STRIDES) + 1)
        feet_s = np.cumsum(strides_s[::-1][:_MOST_STRIDES], axis=0)
        symmetries = feet_s.min(axis=1) / feet_s.max(axis=1)  # of the last stride, the last two, and so on
        wanted = min(max(FEWEST_STRIDES, round((scatter / _PRECISION) ** 2)), _MOST_STRIDES)
        if cued:
            symmetry = float(symmetries[min(wanted, _MOST_STRIDES_TO_RECOVER, len(counts)) - 1])
            return symmetry, symmetry < self._threshold + _HYSTERESIS
        errors = scatter / np.sqrt(counts)
        chance = np.hypot(_STANDARD_ERRORS * errors, _METHOD_ERRORS * median(np.array(self._method_errors)))
        limps = (1 - symmetries > chance) & (symmetries < self._threshold - np.maximum(_HYSTERESIS, errors))
        limps[: FEWEST_STRIDES - 1] = False
        # One odd step, such as the last before a stop, isn't a limp.
        shorter = int(feet_s[limps.argmax()].argmin())
        if (
            limps.any()
            and (strides_s[-2:, shorter] / strides_s[-2:, 1 - shorter]).max() < self._threshold + _ONE_STRIDE
        ):
            return float(symmetries[limps.argmax()]), True
        if len(counts) < min(wanted, _MOST_STRIDES_TO_RECOVER):
            return None, False
        return float(symmetries[min(wanted, len(counts)) - 1]), False

    def _scatter(self, strides_s: Floats) -> float:
        """Of one stride's symmetry. The greatest change is left out, as it may be the limp setting in."""
        asymmetry = 2 * np.diff(strides_s, axis=1)[:, 0] / strides_s.sum(axis=1)
        changes = np.sort(np.abs(np.diff(asymmetry)))[:-1]
        if len(changes) >= 3:
            self._scatters.append(float(changes.mean()))
        if len(self._scatters) >= 3:
            return max(median(np.array(self._scatters)), 0.7 * self._scatters[-1])
        return float(changes.sum() + _UNKNOWN_WEIGHT * _UNKNOWN_SCATTER) / (len(changes) + _UNKNOWN_WEIGHT)
