"""A clock that was put back while it recorded, as a phone's is when it asks the network for the time."""

from dataclasses import dataclass

import numpy as np

from stepreach.engine.samples import Floats

# A few rows out of order are only sorted, and so is a file whose rows are all over the place.
_FEWEST_ROWS = 5
_MOST_STEPS = 200
_NEARBY_ROWS = 50
# Beyond this, and a tenth of the time recorded, it may be another recording, unless the motion shows that it isn't.
_SMALL_S = 5.0


@dataclass(frozen=True)
class SetBack:
    at_s: float  # the last stamp before it
    by_s: float


def mend(time_s: Floats, values: Floats, rows: range, first_s: float, known: list[SetBack]) -> float:
    """Moves on, in place, all that follows each set-back among `rows`, and returns by how much in all.

    `first_s` is the recording's first stamp. The sensors of one device share `known`, so that they stay together.
    """
    steps_s = np.diff(time_s)
    if steps_s.min(initial=0) >= 0 or not (usual := (steps_s >= 0) & (steps_s < 1.5)).any():
        return 0.0
    interval_s = float(steps_s[usual].mean())
    after = np.flatnonzero(steps_s < -(_FEWEST_ROWS - 1) * interval_s) + 1
    after = after[(after >= rows.start) & (after < rows.stop)]
    if not interval_s or len(after) > _MOST_STEPS:
        return 0.0
    total_s = 0.0
    for row in after.tolist():
        found = SetBack(float(time_s[row - 1]), float(time_s[row - 1] - time_s[row]) + interval_s)
        same = [s for s in known[-_MOST_STEPS:] if abs(s.at_s - found.at_s) + abs(s.by_s - found.by_s) < 4 * interval_s]
        if not same and _is_set_back(time_s, values, row, interval_s, first_s):
            known.append(found)
            same = [found]
        if same:
            time_s[row:] += same[0].by_s
            total_s += same[0].by_s
    return total_s


def _is_set_back(time_s: Floats, values: Floats, row: int, interval_s: float, first_s: float) -> bool:
    back_s = time_s[row - 1] - time_s[row]
    if len(time_s) - row < _FEWEST_ROWS or abs(time_s[row] - first_s) < min(1.0, back_s / 4):
        return False  # the time starts again
    reach = int(min(2 * back_s / interval_s, len(time_s))) + _FEWEST_ROWS
    start = max(0, row - reach)
    if np.diff(time_s[start : row + reach]).max() > back_s / 2:
        return False  # late rows left a hole, and the stamps leap on again after them
    again = values[row : row + _FEWEST_ROWS]
    twins = start + np.flatnonzero(time_s[start:row] == time_s[row])[:_NEARBY_ROWS]
    if any(np.array_equal(values[twin : twin + _FEWEST_ROWS], again) for twin in twins):
        return False  # old rows, sent again
    before, after = values[max(0, row - _NEARBY_ROWS) : row], values[row : row + _NEARBY_ROWS]
    jumps = np.abs(np.vstack([np.diff(before, axis=0), np.diff(after, axis=0)])).sum(axis=1)
    jump = np.abs(values[row] - values[row - 1]).sum()
    if back_s <= max(_SMALL_S, (time_s[row - 1] - first_s) / 10):
        return bool(jump <= 1.5 * jumps.max())
    # Two recordings that end and start at rest would join as smoothly, so it has to be moving on both sides.
    spread = min(np.ptp(side, axis=0).sum() for side in (before, after))
    return bool(jump <= jumps.max() and np.median(jumps) < spread / 6)
