import numpy as np
import pytest

from stepreach.engine.gait.simulate.walker import level, perform, stand, turn, walk


def test_the_same_seed_gives_the_same_walk_and_another_seed_another():
    assert np.array_equal(walk(5, seed=1).acc_m_s2, walk(5, seed=1).acc_m_s2)
    assert not np.array_equal(walk(5, seed=1).acc_m_s2, walk(5, seed=2).acc_m_s2)


def test_a_left_step_ends_with_a_left_contact():
    done = perform(level(60, left_step_s=0.7, right_step_s=0.5))
    assert np.mean(done.left_s[1:] - done.right_s[: len(done.left_s) - 1]) == pytest.approx(0.7, abs=0.01)


def test_a_standing_walker_reads_gravity_along_the_phones_length():
    assert perform(stand(3)).samples.acc_m_s2.mean(axis=0) == pytest.approx([0, 9.81, 0], abs=0.02)


def test_the_gyroscope_adds_up_to_the_turn():
    samples = perform(stand(1), level(4), turn(90), level(4), stand(2)).samples
    assert np.degrees(np.trapezoid(samples.gyr_rad_s[:, 1], samples.time_s)) == pytest.approx(90, abs=2)
