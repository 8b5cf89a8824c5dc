"""Worked on paper for 70 kg, with a 0.32 m upper arm and a 0.25 m forearm.

forearm and hand: m = 0.022 x 70 = 1.54 kg, centre 0.682 x 0.25 = 0.1705 m, radius of gyration 0.117 m
upper arm:        m = 0.028 x 70 = 1.96 kg, centre 0.436 x 0.32 = 0.1395 m, radius of gyration 0.103 m
"""

import numpy as np
import pytest

from stepreach.engine.arm_use.filters import RATE_HZ
from stepreach.engine.arm_use.movements.dynamics import Arm, loads
from stepreach.engine.arm_use.simulate import arm
from stepreach.engine.arm_use.summary import totals
from stepreach.engine.arm_use.tracker import follow

ARM = Arm(0.32, 0.25, 70)
TIME_S = np.arange(-10, 11) / RATE_HZ
MIDDLE = 10


def raised(angle_rad):
    """From hanging, forward and up."""
    angle_rad = angle_rad + 0 * TIME_S
    return np.column_stack([np.sin(angle_rad), 0 * TIME_S, -np.cos(angle_rad)])


@pytest.mark.parametrize(
    ("upper_arm_rad", "forearm_rad", "elbow_n_m", "shoulder_n_m"),
    [
        pytest.param(0, 0, 0, 0, id="hanging"),
        # 1.54 x 9.807 x 0.1705 at both joints
        pytest.param(0, np.pi / 2, 2.575, 2.575, id="forearm level"),
        # 9.807 x (1.96 x 0.1395 + 1.54 x 0.4905)
        pytest.param(np.pi / 2, np.pi / 2, 2.575, 10.089, id="whole arm level"),
        # At 4 rad/s2: 2.575 + 4 x 1.54 x (0.117^2 + 0.1705^2)
        pytest.param(0, np.pi / 2 + 2 * TIME_S**2, 2.838, 2.838, id="forearm starting to lift"),
        # Elbow: 2.575 + 4 x 1.54 x (0.117^2 + 0.1705 x 0.4905)
        # Shoulder: 10.089 + 4 x (1.96 x (0.103^2 + 0.1395^2) + 1.54 x (0.117^2 + 0.4905^2))
        pytest.param(np.pi / 2 + 2 * TIME_S**2, np.pi / 2 + 2 * TIME_S**2, 3.174, 11.891, id="whole arm starting"),
        # At 2 rad/s the forearm pulls 1.54 x 4 x 0.1705 = 1.050 N forward, 0.32 m below the shoulder: 2.575 - 0.336
        pytest.param(0, np.pi / 2 + 2 * TIME_S, 2.575, 2.239, id="forearm swinging through level"),
    ],
)
def test_joint_moments_match_the_paper(upper_arm_rad, forearm_rad, elbow_n_m, shoulder_n_m):
    elbow, shoulder = loads(ARM, raised(upper_arm_rad), raised(forearm_rad))
    assert elbow.moment_n_m[MIDDLE] == pytest.approx(elbow_n_m, abs=0.005)
    assert shoulder.moment_n_m[MIDDLE] == pytest.approx(shoulder_n_m, abs=0.005)


def activity(body, **turns_deg):
    sensors = arm.sense(arm.repeating(5, **turns_deg), 34)
    return totals(follow([sensors.wrist], upper_arm=[sensors.upper_arm], arm=body))


def test_slow_curls_through_the_level_add_up_from_the_sensors():
    found = activity(ARM, elbow_deg=60)
    assert found.elbow.travel_m == pytest.approx(5 * 2 * 0.25 * np.radians(60), rel=0.05)
    assert found.elbow.effort_n_m == pytest.approx(5 * 2.575, rel=0.03)
    assert found.elbow.each(found.elbow.effort_n_m) == pytest.approx(2.575, rel=0.03)
    assert (found.shoulder.travel_m, found.shoulder.effort_n_m) == (0, 0)


def test_slow_raises_to_a_level_straight_arm_add_up_from_the_sensors():
    found = activity(ARM, shoulder_deg=80, elbow_deg=-55)
    assert found.shoulder.travel_m == pytest.approx(5 * 2 * 0.32 * np.radians(80), rel=0.05)
    assert found.shoulder.effort_n_m == pytest.approx(5 * 10.089, rel=0.05)


def test_what_is_not_known_of_the_body_is_left_unstated():
    assert Arm.scaled(None, 70) is None
    assert activity(None, elbow_deg=60).elbow.travel_m is None
    without_weight = activity(Arm.scaled(1.7), elbow_deg=60).elbow
    assert without_weight.effort_n_m is None
    assert without_weight.travel_m == pytest.approx(5 * 2 * 0.248 * np.radians(60), rel=0.05)
