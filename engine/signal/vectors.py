"""Lengths and directions of vectors, which are the rows of an array."""

from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from stepreach.engine.samples import Floats


def dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("ij,ij->i", first, second)


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def unit_vectors(vectors: Floats) -> Floats:
    return vectors / np.maximum(length(vectors), 1e-9)[:, None]


def unit_vector(direction: ArrayLike) -> Floats:
    """Zero stays zero."""
    vector = np.array(direction, dtype=float)
    return vector / (sqrt(np.vdot(vector, vector)) or 1.0)


def degrees_between(first: ArrayLike, second: ArrayLike) -> float:
    return float(np.degrees(np.arccos(np.clip(unit_vector(first) @ unit_vector(second), -1, 1))))
