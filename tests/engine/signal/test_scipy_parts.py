import numpy as np
import pytest

from stepreach.engine.signal.scipy_parts import banded_solution, hull_volume


def test_a_hull_has_its_volume_and_a_flat_one_has_none():
    assert hull_volume([(0, 0, 0), *np.eye(3)]) == pytest.approx(1 / 6)
    assert hull_volume([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0)]) == 0


def test_bands_are_listed_from_the_top_diagonal_down():
    matrix, bands = np.array([[4, 1, 0], [2, 5, 1], [0, 3, 6]]), np.array([[0.0, 1, 1], [4, 5, 6], [2, 3, 0]])
    assert banded_solution(bands, matrix @ [1.0, 2, 3]) == pytest.approx([1, 2, 3])
