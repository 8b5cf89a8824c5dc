"""The method of m-Physio (Raso, Hervás and Bravo, 2010), from a summary of it. The constants are untuned.

The acceleration is smoothed. A repetition lasts from leaving the start posture to returning to it. It is warped onto
the capture, and is correct up to the worst distance in training.
"""

import numpy as np

from benchmarks.baselines.exercise_command import Match, Taught, main
from stepreach.engine.exercise.judging.warping import warped_distances
from stepreach.engine.spans import runs

_AWAY = 0.35  # of the capture's greatest distance from its start
_SMOOTHING = 0.1  # of the capture's length


def search(capture: np.ndarray, recording: np.ndarray, _: Taught | None) -> list[Match]:
    half = round(_SMOOTHING * len(capture) / 2) + 1
    capture, recording = (_smoothed(rows[:, :3], half) for rows in (capture, recording))
    reach = np.linalg.norm(capture - capture[0], axis=1)
    shown = capture[reach > _AWAY * reach.max()]
    away = np.linalg.norm(recording - capture[0], axis=1) > _AWAY * reach.max()
    return [
        Match(start, stop, float(warped_distances(recording[start:stop], shown[None])[0]))
        for start, stop in runs(away)
        if stop - start > half
    ]


def _smoothed(rows: np.ndarray, half: int) -> np.ndarray:
    padded = np.pad(rows, ((half, half), (0, 0)), mode="edge")
    return np.lib.stride_tricks.sliding_window_view(padded, 2 * half + 1, axis=0).mean(axis=-1)


if __name__ == "__main__":
    main(search, allowance=1.0)
