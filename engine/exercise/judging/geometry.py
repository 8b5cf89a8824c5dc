"""Directions in the sensor's axes."""

import numpy as np
from numpy.typing import ArrayLike

from stepreach.engine.care.exercises.model import Vector
from stepreach.engine.samples import Floats


def unit(direction: ArrayLike) -> Floats:
    """Zero stays zero."""
    return np.asarray(np.asarray(direction) / (np.linalg.norm(direction) or 1.0))


def degrees_between(first: ArrayLike, second: ArrayLike) -> float:
    return float(np.degrees(np.arccos(np.clip(unit(first) @ unit(second), -1, 1))))


def turn_onto(source: ArrayLike, target: ArrayLike) -> Floats:
    """The smallest rotation that turns one direction onto another, as two reflections."""
    start = unit(source)
    halfway = unit(start + unit(target))
    return np.asarray((np.eye(3) - 2 * np.outer(halfway, halfway)) @ (np.eye(3) - 2 * np.outer(start, start)))


def stored(values: Floats) -> Vector:
    x, y, z = np.round(values, 4).tolist()
    return x, y, z
