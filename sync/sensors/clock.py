"""Puts a remote sensor's stamps on this device's clock, so that two sensors agree."""

from collections import deque

_WINDOW_S = 30.0
# Twice the worst drift of two quartz clocks, and too little to bend a step or a reach.
_SLEW = 2e-4
# A watch's samples wait in its phone for up to this long. Any other difference is a clock that is wrong.
_LONGEST_RELAY_S = 5.0


class SensorClock:
    """Estimates a sensor's clock offset from the batch that arrived with the least delay.

    That hides a delay which every batch has, as a watch's do. For a `relayed` sensor its own clock, which is set
    from the network like ours, is believed wherever it can be right.
    """

    def __init__(self, *, relayed: bool = False) -> None:
        self._relayed = relayed
        self._lags: deque[tuple[float, float]] = deque()
        self._offset_s: float | None = None

    def offset_s(self, newest_stamp_s: float, arrived_s: float, *, in_use: bool) -> float:
        """What to add to this batch's stamps. While a test is running it only creeps."""
        since_s = arrived_s - self._lags[-1][0] if self._lags else 0.0
        self._lags.append((arrived_s, arrived_s - newest_stamp_s))
        while self._lags[0][0] < arrived_s - _WINDOW_S:
            self._lags.popleft()
        target_s = min(lag_s for _, lag_s in self._lags)
        if self._relayed and 0 <= target_s <= _LONGEST_RELAY_S:
            target_s = 0.0
        if self._offset_s is None or not in_use:
            self._offset_s = target_s
        else:
            reach_s = _SLEW * min(abs(since_s), 1.0)
            self._offset_s += min(max(target_s - self._offset_s, -reach_s), reach_s)
        return self._offset_s
