import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.arm_use.simulate import arm, arm_days
from stepreach.engine.arm_use.summary import period_of, totals
from stepreach.engine.arm_use.tracker import follow
from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.samples import Samples
from stepreach.storage.codec import to_plain
from tests.refusals import raises_key


def worn(*scenes, rate_hz=50):
    return Samples.joined(list(arm.wrist_blocks(scenes, rate_hz)))


def in_a_lift(time_s, random):
    going_up = np.clip((time_s - 10) / 15, 0, 1)
    return arm.Motion(elbow_deg=20, up_m=10 * (going_up - np.sin(2 * np.pi * going_up) / (2 * np.pi)))


def test_a_day_of_both_wrists_gives_its_known_minutes_and_share():
    # The day's spells add up to 90 minutes of the weaker arm's use, 200 of the other's, 75 of both, and 60 of tremor.
    weaker, stronger = (follow(arm_days.wrist(weaker=side, rate_hz=25)) for side in (True, False))
    day = totals(weaker, stronger)
    assert day.use_s / 60 == pytest.approx(90, rel=0.1)
    assert day.both_arms.ratio == pytest.approx(90 / 200, rel=0.1)
    assert day.both_arms.both_s / 60 == pytest.approx(75, rel=0.1)
    assert day.tremor_s / 60 == pytest.approx(60, rel=0.1)
    assert day.worn_s / 3600 == pytest.approx(13.5, abs=0.1)


@pytest.mark.parametrize("gyroscope", [True, False])
@pytest.mark.parametrize(
    "scene",
    [
        pytest.param(arm.walking(), id="walking"),
        pytest.param(arm.walking(1.3, swing_deg=3, elbow_deg=85), id="walking with a bent arm"),
        pytest.param(arm.riding(), id="a car"),
        pytest.param(arm.riding(0.005), id="a wheelchair"),
        pytest.param(in_a_lift, id="a lift"),
        pytest.param(arm.repeating(10, heading_deg=80), id="turning"),
        pytest.param(arm.repeating(10, up_m=0.4, forward_m=0.3), id="standing up and sitting down"),
        pytest.param(arm.trembling, id="tremor"),
    ],
)
def test_being_carried_or_shaken_is_not_use(scene, gyroscope):
    wrist = worn((scene, 60))
    found = totals(follow([wrist if gyroscope else replace(wrist, gyr_rad_s=None)]))
    assert found.use_s < 3
    assert (found.tremor_s > 50) if scene is arm.trembling else (found.tremor_s < 3)


def test_standing_up_and_sitting_down_with_a_lean_and_a_bent_arm_is_no_movement():
    def once_each(time_s, random):
        up = (
            np.sin(np.pi / 2 * np.clip((time_s - 5) / 2, 0, 1)) ** 2
            * np.sin(np.pi / 2 * np.clip((22 - time_s) / 2, 0, 1)) ** 2
        )
        return arm.Motion(up_m=0.4 * up, forward_m=0.35 * up, lean_deg=20 * np.sin(np.pi * up) ** 2)

    found = totals(follow([worn((once_each, 30))]))
    assert (found.movements, found.use_s) == (0, 0)


def test_exercise_with_a_hanging_arm_is_use():
    def swinging_out(time_s, random):
        return replace(arm.repeating(12, shoulder_deg=40)(time_s, random), elbow_deg=-50)

    assert totals(follow([worn((swinging_out, 34))])).use_s > 27


def test_use_goes_on_through_a_tremor():
    def shaky_meal(time_s, random):
        meal, shake = arm.handling(time_s, random), arm.trembling(time_s, random)
        return replace(meal, elbow_deg=meal.elbow_deg + shake.elbow_deg, roll_deg=meal.roll_deg + shake.roll_deg)

    found = totals(follow([worn((shaky_meal, 60))]))
    assert found.use_s > 54
    assert found.tremor_s > 45


def test_blocks_of_any_size_give_the_same_log_and_no_movement_is_lost_at_a_seam():
    wrist = worn((arm.resting, 570), (arm.repeating(20, elbow_deg=50), 60), (arm.handling, 60), rate_hz=25)
    whole = follow([wrist])
    assert follow(wrist.blocks(7.3)) == whole
    assert sum(570 < movement.end_s < 630 for movement in whole.movements) == 20


@pytest.mark.parametrize("gap_s", [20, 3000, 3e8])
def test_a_gap_is_neither_worn_nor_use(gap_s):
    meal = worn((arm.handling, 60))
    found = totals(follow([meal, meal.shifted(60 + gap_s)]))
    assert found.worn_s == pytest.approx(120, abs=0.3)
    assert found.use_s == pytest.approx(120, abs=6)


def test_a_slow_sensor_shows_use_but_cannot_tell_tremor():
    found = totals(follow([worn((arm.handling, 60), rate_hz=10)]))
    assert found.use_s > 50
    assert found.tremor_s is None


@pytest.mark.parametrize("count", [0, 1, 40])
def test_a_moment_of_samples_is_refused(count):
    with raises_key(UnmeasurableError, "too_short"):
        follow([worn((arm.handling, 10))[:count]])


def test_a_gyroscope_that_falls_silent_is_used_again_when_it_is_back():
    first, *rest = arm.wrist_blocks([(arm.resting, 660), (arm.repeating(20, twist_deg=35), 60)], 25)
    assert len(follow([replace(first, gyr_rad_s=None), *rest]).movements) == 20


@pytest.mark.filterwarnings("error")
@given(
    stretches=st.lists(st.tuples(st.sampled_from([0.1, 0.6, 5, 598, 640]), st.integers(1, 80)), max_size=4),
    size=st.sampled_from([0, 1e-3, 3, 500]),
    seed=st.integers(0, 9),
)
def test_any_samples_give_plain_figures_that_fit_together(stretches, size, seed):
    steps_s = [step_s for gap_s, count in [(0, 30), *stretches] for step_s in [gap_s, *[0.1] * count]]
    noise = size * np.random.default_rng(seed).normal(size=(2, len(steps_s), 3))
    samples = Samples(np.cumsum(steps_s), *noise)
    log = follow([samples], upper_arm=[samples.shifted(0.3)], arm=Arm(0.3, 0.25, 70))
    found = period_of(log)
    json.dumps(to_plain(found.details), allow_nan=False)
    assert 0 <= found.details.use_s <= found.details.worn_s + 1e-9 <= samples.duration_s + 2e-9
