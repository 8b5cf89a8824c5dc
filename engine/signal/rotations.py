"""Rotation matrices, many at a time."""

import numpy as np
from numpy.typing import ArrayLike

from stepreach.engine.samples import Floats
from stepreach.engine.signal.vectors import unit_vector

UP = np.array([0.0, 0.0, 1.0])

# The cross matrices of x, y and z, flattened.
_CROSS_TERMS = np.cross(np.eye(3), np.eye(3)[:, None]).reshape(3, 9)


def cross_matrices(vectors: Floats) -> Floats:
    """The matrix that takes any w to `vector x w`."""
    return (vectors @ _CROSS_TERMS).reshape(*np.shape(vectors), 3)


def turns(vectors_rad: Floats) -> Floats:
    """The rotation about each vector, by its length (Rodrigues' formula)."""
    angle = np.linalg.norm(vectors_rad, axis=-1)[..., None, None]
    cross = cross_matrices(vectors_rad)
    return np.eye(3) + np.sinc(angle / np.pi) * cross + 0.5 * np.sinc(angle / (2 * np.pi)) ** 2 * (cross @ cross)


def about_axis(axis: int, angles_rad: Floats) -> Floats:
    """Turns about x, y or z, which are axes 0, 1 and 2."""
    first, second = (axis + 1) % 3, (axis + 2) % 3
    rotations = np.zeros((*np.shape(angles_rad), 3, 3))
    rotations[..., axis, axis] = 1
    rotations[..., first, first] = rotations[..., second, second] = np.cos(angles_rad)
    rotations[..., second, first] = np.sin(angles_rad)
    rotations[..., first, second] = -rotations[..., second, first]
    return rotations


def small_angles(rotations: Floats) -> Floats:
    """The inverse of `turns`, up to a quarter turn. It reads a larger turn as the smaller one with the same sine."""
    sines = 0.5 * (rotations - np.swapaxes(rotations, -1, -2))[..., [2, 0, 1], [1, 2, 0]]
    angle = np.arcsin(np.minimum(np.linalg.norm(sines, axis=-1, keepdims=True), 1))
    return sines / np.sinc(angle / np.pi)


def rotation_vectors(rotations: Floats) -> Floats:
    """The inverse of `turns`, for anything under half a turn."""
    small = small_angles(rotations)
    beyond_a_quarter = np.einsum("...ii->...", rotations) < 1
    small[beyond_a_quarter] *= np.pi / np.linalg.norm(small[beyond_a_quarter], axis=-1, keepdims=True) - 1
    return small


def applied(rotations: Floats, vectors: Floats) -> Floats:
    return np.einsum("...ij,...j->...i", rotations, vectors)


def chained(steps: Floats) -> Floats:
    """The identity, then the product of the first step, of the first two, and so on."""
    products = np.concatenate([np.eye(3)[None], steps])
    stride = 1
    while stride < len(products):
        products[stride:] = products[:-stride] @ products[stride:]
        stride *= 2
    return products


def levelling(up: Floats) -> Floats:
    """The least turn that makes this vector point up."""
    axis = np.array([up[1], -up[0], 0.0])
    flat = float(np.linalg.norm(axis))
    return turns(np.arctan2(flat, up[2]) * (axis / flat if flat > 1e-9 else np.array([1.0, 0.0, 0.0])))


def swivel_toward(attitude: Floats, target: Floats) -> Floats:
    """The turn about the vertical that brings `attitude` nearest to `target`."""
    wanted = target @ attitude.T
    return turns(UP * np.arctan2(wanted[1, 0] - wanted[0, 1], wanted[0, 0] + wanted[1, 1]))


def turn_between(vector: Floats, target: Floats) -> Floats:
    """The least turn that lays one vector along another, as its axis times its angle."""
    axis = np.cross(vector, target)
    angle_rad = np.arctan2(np.linalg.norm(axis), vector @ target)
    if np.linalg.norm(axis) < 1e-9:
        axis = np.cross(vector, np.eye(3)[np.argmin(np.abs(vector))])
    return angle_rad * axis / max(float(np.linalg.norm(axis)), 1e-12)


def turn_onto(source: ArrayLike, target: ArrayLike) -> Floats:
    """`turn_between` as a matrix, made of two reflections. The directions must not be opposite."""
    start = unit_vector(source)
    halfway = unit_vector(start + unit_vector(target))
    return np.asarray((np.eye(3) - 2 * np.outer(halfway, halfway)) @ (np.eye(3) - 2 * np.outer(start, start)))
