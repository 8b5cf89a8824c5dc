"""Rotation matrices, many at a time."""

import numpy as np

from stepreach.engine.samples import Floats

UP = np.array([0.0, 0.0, 1.0])


def cross_matrices(vectors: Floats) -> Floats:
    """The matrix that takes any w to `vector x w`."""
    x, y, z = np.moveaxis(vectors, -1, 0)
    zero = np.zeros_like(x)
    return np.stack([zero, -z, y, z, zero, -x, -y, x, zero], axis=-1).reshape(*x.shape, 3, 3)


def turns(vectors_rad: Floats) -> Floats:
    """About each vector, by its length (Rodrigues' formula)."""
    angle = np.linalg.norm(vectors_rad, axis=-1)[..., None, None]
    cross = cross_matrices(vectors_rad)
    return np.eye(3) + np.sinc(angle / np.pi) * cross + 0.5 * np.sinc(angle / (2 * np.pi)) ** 2 * (cross @ cross)


def small_angles(rotations: Floats) -> Floats:
    """The inverse of `turns`, up to a quarter turn."""
    sines = 0.5 * (rotations - np.swapaxes(rotations, -1, -2))[..., [2, 0, 1], [1, 2, 0]]
    angle = np.arcsin(np.minimum(np.linalg.norm(sines, axis=-1, keepdims=True), 1))
    return sines / np.sinc(angle / np.pi)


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
