from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from stepreach.engine.arm_use.attitude import attitude
from stepreach.engine.arm_use.filters import RATE_HZ
from stepreach.engine.arm_use.limb import AXES, along_x
from stepreach.engine.arm_use.movements.counting import MovementCounter
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.arm_use.tracker import follow


def counted(*poses_deg, pieces=1):
    """Each pose is (seconds to get there, first angle, second angle)."""
    times_s, *angles_deg = np.array([(0, 0, 0), *poses_deg], float).T
    time_s = np.arange(0, times_s.sum() + 1, 1 / RATE_HZ)
    path = np.radians(np.column_stack([np.interp(time_s, np.cumsum(times_s), angle) for angle in angles_deg]))
    rates = np.diff(path, axis=0, prepend=path[:1]) * RATE_HZ
    counter, found = MovementCounter(), []
    for rows in np.array_split(np.arange(len(time_s)), pieces):
        found += counter.feed(time_s[rows], rates[rows])
    return found + counter.unfinished()


def counts(sensors, **options):
    log = follow([sensors.wrist], upper_arm=[sensors.upper_arm], **options)
    return len(log.movements), len(log.joints.elbow), len(log.joints.shoulder)


@pytest.mark.parametrize(
    ("poses", "expected"),
    [
        pytest.param([(1, 20, 0), (1, 0, 0)] * 3, 3, id="out and back"),
        pytest.param([(1, 12, 0), (1, 0, 0)] * 3, 0, id="too small"),
        pytest.param([(1, 60, 0)], 0, id="never back"),
        pytest.param([(1, 40, 0), (900, 40, 0), (1, 0, 0)], 1, id="a long pause at the far end"),
        pytest.param([(1, 20, 0), (1, 20, 0), (1, 50, 0), (1, 25, 0), (1, 25, 0), (1, 0, 0)], 1, id="in pushes"),
        pytest.param([(1, 10, 0), (1, -10, 0)] * 4 + [(1, 10, 0)], 4, id="begun in mid-swing"),
        pytest.param(
            [(1, 30, 0), (1, 0, 0), (2, 0, 0), (1, -30, 0), (1, 0, 0), (1, 0, 0), (1, 0, 30), (1, 0, 0)],
            3,
            id="a medley",
        ),
    ],
)
def test_a_movement_is_fifteen_degrees_out_and_back(poses, expected):
    assert len(counted(*poses)) == expected


@given(
    st.lists(st.tuples(st.integers(1, 5), st.integers(-90, 90), st.integers(-90, 90)), min_size=1), st.integers(2, 9)
)
def test_cutting_the_path_changes_no_count(poses, pieces):
    poses = [(seconds, first * 1.0137, second * 0.9713) for seconds, first, second in poses]
    assert len(counted(*poses, pieces=pieces)) == len(counted(*poses))


@pytest.mark.parametrize("cycle_s", [6.0, 2.0, 0.85])
@pytest.mark.parametrize(
    ("turns_deg", "expected"),
    [
        ({"elbow_deg": 50}, (10, 10, 0)),
        ({"shoulder_deg": 40}, (10, 0, 10)),
        ({"twist_deg": 35}, (10, 0, 10)),
        ({"shoulder_deg": 45, "elbow_deg": -40}, (10, 10, 10)),
        ({"roll_deg": 80}, (0, 0, 0)),
    ],
)
def test_each_joint_is_counted_at_any_speed(turns_deg, expected, cycle_s):
    sensors = arm.sense(arm.repeating(10, **turns_deg), 4 + 10 * cycle_s)
    assert counts(sensors) == expected
    assert len(follow([sensors.wrist]).movements) == pytest.approx(expected[0], rel=0.1)


@pytest.mark.parametrize(
    "scene",
    [
        pytest.param(arm.repeating(10, heading_deg=70), id="twisting"),
        pytest.param(arm.repeating(10, lean_deg=30, up_m=0.4), id="standing up"),
        pytest.param(arm.walking(), id="walking"),
        pytest.param(arm.trembling, id="tremor"),
    ],
)
def test_a_moving_trunk_or_a_tremor_moves_no_joint(scene):
    assert max(counts(arm.sense(scene, 34))) <= 1


@pytest.mark.parametrize("axis", AXES)
def test_the_sensors_may_be_rolled_and_have_any_axis_along_the_arm(axis):
    sensors = arm.sense(arm.repeating(6, shoulder_deg=45, elbow_deg=-40), 16)
    wrist, upper_arm = (
        samples.rotated(along_x(axis).T @ Rotation.from_euler("x", roll).as_matrix())
        for samples, roll in ((sensors.wrist, 2.0), (sensors.upper_arm, -0.7))
    )
    named = wrist.acc_m_s2[:, "xyz".index(axis[-1])] * (-1 if "-" in axis else 1)
    assert named == pytest.approx(sensors.wrist.acc_m_s2[:, 0])
    assert counts(arm.ArmSensors(wrist, upper_arm), axis=axis) == (6, 6, 6)


def test_sensors_may_differ_in_rate_and_start():
    scene = arm.repeating(8, shoulder_deg=45, elbow_deg=-40)
    wrist, upper_arm = arm.sense(scene, 24, rate_hz=100).wrist, arm.sense(scene, 24, rate_hz=31).upper_arm
    assert counts(arm.ArmSensors(wrist.between(0.7, 24), upper_arm.between(0, 23))) == (8, 8, 8)


def test_lifts_are_counted_without_a_gyroscope():
    wrist = arm.sense(arm.repeating(12, elbow_deg=45), 30).wrist
    assert len(follow([replace(wrist, gyr_rad_s=None)]).movements) == 12


def test_the_tilt_holds_through_a_gyroscopes_drift_however_the_sensor_lies(rotation):
    up = rotation[2]
    count = round(600 * RATE_HZ)
    matrices = attitude(np.tile([0.02, -0.01, 0.015], (count, 1)), np.tile(9.81 * up, (count, 1)))
    assert np.degrees(np.arccos(np.clip(matrices[200:-200, 2] @ up, -1, 1))).max() < 1
