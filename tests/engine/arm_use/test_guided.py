import pytest

from stepreach.engine.arm_use.axis import proposed_axis
from stepreach.engine.arm_use.guided import ArmUsePeriod
from stepreach.engine.arm_use.limb import AXES, along_x
from stepreach.engine.arm_use.second import SecondPlace
from stepreach.engine.arm_use.simulate import arm, arm_days
from stepreach.engine.guided import Cue, Say, Signal
from stepreach.engine.samples import Samples


def worn(*scenes):
    return Samples.joined(list(arm.wrist_blocks(scenes, 25)))


def fed(period, samples, block_s=0.5):
    """Each event, with the time of the block that brought it."""
    return [(block.time_s[0], event) for block in samples.blocks(block_s) for event in period.feed(block)]


@pytest.mark.parametrize("axis", ["x", "-x", "y", "-y"])
def test_the_pose_finds_the_axis_and_the_meal_is_measured(axis):
    period = ArmUsePeriod()
    events = [event for _, event in fed(period, arm_days.short_meal().rotated(along_x(axis).T), block_s=100)]
    assert period.axis == axis
    assert Cue(Signal.START) in events
    assert period.stop()[-1].measurement.details.use_s == pytest.approx(50, abs=6)


def test_how_the_samples_arrive_changes_nothing():
    whole, piecemeal = ArmUsePeriod(), ArmUsePeriod()
    whole.feed(arm_days.short_meal())
    fed(piecemeal, arm_days.short_meal(), block_s=0.13)
    assert whole.stop() == piecemeal.stop()


@pytest.mark.parametrize("scene", [arm.lying_on_a_table, arm.handling])
def test_without_a_hanging_arm_it_asks_again_and_measures_nothing(scene):
    period = ArmUsePeriod()
    prompts = [event.message.key for _, event in fed(period, worn((scene, 30))) if isinstance(event, Say)]
    assert prompts == ["spoken.arm_use.hang", "spoken.arm_use.hang_again"]
    assert period.stop()[-1].reason.key == "arm_use.live.no_pose"


@pytest.mark.parametrize(("nudge_after_s", "expected_s"), [(None, []), (40, [69, 109])])
def test_a_nudge_comes_after_a_long_rest_if_it_is_wanted(nudge_after_s, expected_s):
    samples = worn((arm.hanging, 9), (arm.handling, 20), (arm.resting, 100), (arm.handling, 40))
    events = fed(ArmUsePeriod(nudge_after_s=nudge_after_s), samples)
    assert [time_s for time_s, event in events if event == Cue(Signal.NUDGE)] == pytest.approx(expected_s, abs=10)


@pytest.mark.parametrize("axis", AXES)
def test_a_files_axis_is_proposed_from_its_walking(axis):
    samples = worn((arm.handling, 60), (arm.walking(), 30)).rotated(along_x(axis).T)
    assert proposed_axis([samples]) == axis


def test_nothing_is_proposed_without_a_walk():
    assert proposed_axis([worn((arm.handling, 60), (arm.resting, 30))]) is None


def with_second(place, first, second, lag_s=0.0):
    period = ArmUsePeriod(second=place)
    for start_s in range(round(first.duration_s + lag_s) + 1):
        period.feed_second(second.between(start_s - lag_s, start_s + 1 - lag_s))
        period.feed(first.between(start_s, start_s + 1))
    return period.stop()[-1].measurement


@pytest.mark.parametrize("lag_s", [0, 8])
def test_the_other_wrist_is_compared_whichever_way_it_is_worn(lag_s):
    first = worn((arm.hanging, 9), (arm.handling, 20), (arm.resting, 20))
    other = worn((arm.hanging, 9), (arm.handling, 40)).rotated(along_x("-y").T)
    assert with_second(SecondPlace.OTHER_WRIST, first, other, lag_s).details.both_arms.ratio == pytest.approx(
        0.5, abs=0.1
    )


def test_the_upper_arm_tells_the_joints_apart():
    pose, bends = arm.sense(arm.hanging, 9), arm.sense(arm.repeating(8, elbow_deg=50), 24)
    wrist = Samples.joined([pose.wrist, bends.wrist.shifted(9)]).rotated(along_x("y").T)
    upper_arm = Samples.joined([pose.upper_arm, bends.upper_arm.shifted(9)]).rotated(along_x("-x").T)
    details = with_second(SecondPlace.UPPER_ARM, wrist, upper_arm).details
    assert (details.elbow.movements, details.shoulder.movements) == pytest.approx((8, 0), abs=1)


@pytest.mark.parametrize("place", SecondPlace)
@pytest.mark.parametrize(
    ("from_s", "to_s", "warning"), [(0, 0, "second_unused"), (20, 99, "second_unused"), (0, 30, "partly")]
)
def test_the_period_goes_on_without_its_second_sensor_and_says_so(place, from_s, to_s, warning):
    meal = arm_days.short_meal()
    found = with_second(place, meal, meal.between(from_s, to_s))
    assert found.details.use_s == pytest.approx(50, abs=6)
    assert [each.key.endswith(warning) for each in found.warnings] == [True]


def test_a_period_with_nothing_worn_gives_no_result():
    period, flat = ArmUsePeriod(), worn((arm.lying_on_a_table, 1900))
    period.feed(flat.rotated(along_x("z")).rotated(along_x("-x")))
    assert period.stop()[-1].reason.key == "arm_use.warning.not_worn"
