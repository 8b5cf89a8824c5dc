import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from stepreach.engine.signal import quaternions, rotations
from stepreach.engine.signal.vectors import degrees_between, unit_vector, unit_vectors


@pytest.fixture
def vectors():
    return np.random.default_rng(0).normal(size=(40, 3))


def test_matrices_agree_with_scipys(vectors):
    turned = Rotation.from_rotvec(vectors)
    assert_allclose(rotations.turns(vectors), turned.as_matrix(), atol=1e-12)
    assert_allclose(rotations.applied(turned.as_matrix(), vectors[::-1]), turned.apply(vectors[::-1]), atol=1e-12)
    assert_allclose(rotations.cross_matrices(vectors) @ vectors[0], np.cross(vectors, vectors[0]), atol=1e-12)
    for axis, name in enumerate("xyz"):
        expected = Rotation.from_euler(name, vectors[:, :1]).as_matrix()
        assert_allclose(rotations.about_axis(axis, vectors[:, 0]), expected, atol=1e-12)


@pytest.mark.parametrize(("inverse", "most_rad"), [(rotations.small_angles, 1.5), (rotations.rotation_vectors, 3.1)])
def test_a_turn_is_recovered_from_its_matrix(vectors, inverse, most_rad):
    turns_rad = unit_vectors(vectors) * np.linspace(0, most_rad, len(vectors))[:, None]
    assert_allclose(inverse(Rotation.from_rotvec(turns_rad).as_matrix()), turns_rad, atol=1e-9)


def test_each_form_of_the_least_turn_is_scipys(vectors):
    for vector in vectors:
        least = Rotation.align_vectors([rotations.UP], [vector])[0]
        assert_allclose(rotations.levelling(vector), least.as_matrix(), atol=1e-9)
        assert_allclose(rotations.turn_onto(vector, rotations.UP), least.as_matrix(), atol=1e-9)
        assert_allclose(rotations.turn_between(vector, rotations.UP), least.as_rotvec(), atol=1e-9)


def test_upside_down_is_turned_upright():
    down = -rotations.UP
    for turn in (rotations.levelling(down), rotations.turns(rotations.turn_between(down, rotations.UP))):
        assert_allclose(turn @ down, rotations.UP, atol=1e-12)


def test_a_swivel_restores_the_heading(vectors):
    attitude, swivel = Rotation.from_rotvec([vectors[0], [0, 0, 2.5]]).as_matrix()
    assert_allclose(rotations.swivel_toward(attitude, swivel @ attitude), swivel, atol=1e-12)


def test_directions_have_no_size_and_zero_has_no_direction():
    assert degrees_between((2, 0, 0), (-3, 3, 0)) == pytest.approx(135)
    assert not unit_vector((0, 0, 0)).any()
    assert_allclose(unit_vectors(np.array([[0.0, 0, 0], [3, 0, 4]])), [[0, 0, 0], [0.6, 0, 0.8]])


def test_logged_orientations_agree_with_scipys(vectors):
    turned = Rotation.from_euler("xyz", 50 * vectors, degrees=True)
    expected = turned.apply(vectors, inverse=True)
    assert_allclose(quaternions.into_device(quaternions.from_euler_degrees(50 * vectors), vectors), expected, atol=1e-9)
    android = quaternions.from_rotation_vector(turned.as_quat(canonical=True)[:, :3])
    assert_allclose(quaternions.into_device(android, vectors), expected, atol=1e-9)


def test_orientations_give_the_rate_of_turn_though_their_signs_flip(time_s, random):
    rate_rad_s = random.normal(size=3)
    turned = Rotation.from_rotvec([1, 2, 0]) * Rotation.from_rotvec(time_s[:, None] * rate_rad_s)
    logged = turned.as_quat()[:, [3, 0, 1, 2]] * random.choice([-1, 1], (len(time_s), 1))
    assert_allclose(quaternions.rates_rad_s(time_s, quaternions.continuous(logged), 0.25) - rate_rad_s, 0, atol=1e-9)
