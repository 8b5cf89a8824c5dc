import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stepreach.engine.exercise.judging.warping import warped_distances


def textbook_distance(first, second):
    best = np.full((len(first) + 1, len(second) + 1), np.inf)
    best[0, 0] = 0
    for i, a in enumerate(first):
        for j, b in enumerate(second):
            best[i + 1, j + 1] = ((a - b) ** 2).sum() + min(best[i, j], best[i + 1, j], best[i, j + 1])
    return np.sqrt(best[-1, -1] / len(first))


@given(st.integers(1, 12), st.integers(1, 12), st.integers(0, 1000))
def test_the_distances_are_those_of_the_textbook_recurrence(points, other_points, seed):
    random = np.random.default_rng(seed)
    path, others = random.normal(size=(points, 3)), random.normal(size=(3, other_points, 3))
    assert warped_distances(path, others) == pytest.approx([textbook_distance(path, other) for other in others])
