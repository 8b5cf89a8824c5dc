from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.simulate.walker import fumble, level, perform, stairs, stand, stand_up, turn, walk
from stepreach.engine.result import Side
from stepreach.engine.samples import Samples

seeds = st.integers(0, 2**16)
step_times = st.floats(0.5, 0.75)


def figures_only(samples, **options):
    return analyse(samples, live=False, **options)


def warned(analysis):
    return [warning.key.removeprefix("gait.warning.") for warning in analysis.warnings]


@pytest.mark.parametrize("gyroscope", [True, False])
@pytest.mark.parametrize(
    ("left_s", "right_s", "step_m"), [(0.72, 0.6, 0.6), (0.4, 0.45, 0.7), (0.42, 0.72, 0.3), (1.0, 0.8, 0.35)]
)
def test_step_times_side_and_cadence_are_those_walked(left_s, right_s, step_m, gyroscope, rotation):
    found = figures_only(walk(40, left_s, right_s, step_m=step_m, gyroscope=gyroscope, rate_hz=50).rotated(rotation))
    assert found.symmetry == pytest.approx(min(left_s, right_s) / max(left_s, right_s), abs=0.02)
    assert found.longer_step is (Side.LEFT if left_s > right_s else Side.RIGHT)
    assert (found.figures["left_step_s"], found.figures["right_step_s"]) == pytest.approx((left_s, right_s), abs=0.015)
    assert found.figures["cadence_spm"] == pytest.approx(120 / (left_s + right_s), rel=0.015)
    assert not found.warnings


def test_every_contact_of_a_long_walk_is_found_once_and_on_its_own_side():
    done = perform(stand(3), level(200, 0.62, 0.55), stand(3))
    found = figures_only(done.samples)
    for side, true_s in ((Side.LEFT, done.left_s), (Side.RIGHT, done.right_s)):
        times_s = [step.time_s for step in found.steps if step.side is side and step.time_s < 203]
        assert times_s == pytest.approx(true_s, abs=0.06)
    assert np.array(found.bouts) == pytest.approx(np.array([[3, 203]]), abs=1)


@given(seeds, step_times, step_times, st.booleans())
def test_turning_the_phone_changes_nothing(seed, left_s, right_s, gyroscope):
    samples = walk(15, left_s, right_s, gyroscope=gyroscope, seed=seed)
    turned = samples.rotated(Rotation.from_quat(np.random.default_rng(seed).normal(size=4)).as_matrix())
    upright, other = figures_only(samples, height_m=1.7), figures_only(turned, height_m=1.7)
    assert upright.symmetry is not None
    assert other.figures == pytest.approx(upright.figures, abs=2e-4)
    assert other.longer_step is upright.longer_step


@given(seeds, step_times, st.floats(0.7, 0.92))
def test_a_mirrored_walk_swaps_the_sides(seed, left_s, symmetry):
    samples = walk(15, left_s, left_s * symmetry, seed=seed)
    mirror = np.array([-1, 1, 1])
    # A mirror also reverses the sense of every rotation.
    mirrored = Samples(samples.time_s, samples.acc_m_s2 * mirror, -samples.gyr_rad_s * mirror)
    plain, other = figures_only(samples), figures_only(mirrored)
    assert (plain.longer_step, other.longer_step) == (Side.LEFT, Side.RIGHT)
    assert other.figures["right_step_s"] == pytest.approx(plain.figures["left_step_s"], abs=2e-4)


@pytest.mark.parametrize("gyroscope", [True, False])
@pytest.mark.parametrize("steps_s", [(0.55, 0.55), (0.56, 0.7)])
@pytest.mark.parametrize("aside", [turn(), turn(-90, 3), stairs(), stairs(down=True), stand(4)])
def test_a_turn_a_flight_of_stairs_or_a_stop_leaves_the_symmetry_alone(aside, steps_s, gyroscope):
    straight = level(15, *steps_s)
    plain = figures_only(perform(straight, straight, gyroscope=gyroscope).samples)
    broken = figures_only(perform(straight, aside, straight, gyroscope=gyroscope).samples)
    assert abs(broken.symmetry - plain.symmetry) < 0.01


@pytest.mark.parametrize(("pause_s", "bouts"), [(1.8, 1), (5, 2)])
def test_a_hesitation_stays_within_a_bout_and_a_stop_ends_it(pause_s, bouts):
    found = figures_only(perform(level(8), stand(pause_s), level(8)).samples)
    assert len(found.bouts) == bouts
    assert found.bouts[0][0] >= 0
    assert found.figures["walking_s"] == pytest.approx(sum(end_s - start_s for start_s, end_s in found.bouts), abs=0.01)
    assert found.figures["cadence_spm"] == pytest.approx(60 / 0.55, rel=0.02)


def test_a_walk_that_is_uneven_for_a_while_gets_the_ratio_of_its_mean_step_times():
    found = figures_only(perform(level(40, 0.6, 0.6), level(20, 0.7, 0.5)).samples)
    assert found.symmetry == pytest.approx((2 * 0.6 + 0.5) / (2 * 0.6 + 0.7), abs=0.015)


def test_a_skipped_step_does_not_swap_the_feet_and_so_hide_a_limp():
    done = perform(level(50, 0.7, 0.52), step_spread=0)
    start_s, end_s = done.left_s[20] + 0.25, done.right_s[20] + 0.25
    rest = done.samples.between(end_s, 50).shifted(start_s - end_s + 0.005)
    found = figures_only(Samples.joined([done.samples.between(0, start_s), rest]))
    assert (found.symmetry, found.longer_step) == (pytest.approx(0.52 / 0.7, abs=0.02), Side.LEFT)


def test_a_stride_of_three_seconds_is_measured_with_a_warning():
    found = figures_only(walk(60, 1.7, 1.3, step_m=0.3))
    assert (found.symmetry, found.longer_step) == (pytest.approx(1.3 / 1.7, abs=0.02), Side.LEFT)
    assert warned(found) == ["slow_walk"]


def test_a_very_slow_walk_without_a_gyroscope_gets_no_side_and_no_advice():
    found = figures_only(walk(60, 1.7, 1.3, step_m=0.3, gyroscope=False))
    assert found.longer_step is None
    assert found.measurement.details.stay_longer_on is None
    assert found.measurement.details.advice_withheld == "gait.withheld.side_unsure"


def test_steps_lost_in_noise_give_cadence_but_no_symmetry():
    shuffle = perform(replace(level(60, 1.2, 1.1, step_m=0.3), shock_m_s2=0)).samples
    noise = np.random.default_rng(0).normal(0, 0.3, shuffle.acc_m_s2.shape)
    found = figures_only(replace(shuffle, acc_m_s2=shuffle.acc_m_s2 + noise))
    assert (found.symmetry, warned(found)) == (None, ["faint_steps"])
    assert found.figures["cadence_spm"] == pytest.approx(120 / 2.3, rel=0.05)


@pytest.mark.parametrize(("options", "cause"), [({"pocket": True}, "placement"), ({"rate_hz": 15}, "slow_sensor")])
def test_a_pocket_or_a_slow_sensor_gives_steps_and_cadence_but_no_symmetry(options, cause):
    found = analyse(walk(20, **options))
    assert (found.symmetry, warned(found)) == (None, [cause])
    assert found.figures["cadence_spm"] == pytest.approx(60 / 0.55, rel=0.02)
    assert not any(moment.cue or moment.symmetry for moment in found.live)


@pytest.mark.parametrize("step_m", [0.4, 0.7])
def test_speed_and_distance_follow_the_step_length_and_need_the_height(step_m):
    samples = walk(30, step_m=step_m)
    figures = figures_only(samples, height_m=1.7).figures
    assert figures["speed_m_s"] == pytest.approx(step_m / 0.55, rel=0.17)
    assert figures["walked_m"] == pytest.approx(30 * step_m / 0.55, rel=0.17)
    assert figures_only(samples).figures["speed_m_s"] is None


@pytest.mark.parametrize("spread", [0.02, 0.05])
def test_variability_is_each_foots_own_scatter_and_not_the_limp(spread):
    found = figures_only(perform(level(90, 0.7, 0.55), step_spread=spread).samples)
    assert found.figures["step_variability_percent"] == pytest.approx(100 * spread, rel=0.2)


@pytest.mark.parametrize(
    ("steps_s", "weaker", "advice", "withheld"),
    [
        ((0.7, 0.55), None, Side.LEFT, None),
        ((0.55, 0.7), Side.RIGHT, Side.RIGHT, None),
        ((0.7, 0.55), Side.RIGHT, None, "gait.withheld.stronger_side"),
        ((0.56, 0.55), Side.LEFT, None, None),
    ],
)
def test_advice_names_the_slower_step_unless_it_is_the_stronger_leg(steps_s, weaker, advice, withheld):
    details = figures_only(walk(30, *steps_s), weaker_side=weaker).measurement.details
    assert (details.stay_longer_on, details.advice_withheld) == (advice, withheld)


def test_standing_up_and_handling_the_phone_are_not_walking():
    found = analyse(perform(fumble(8), stand(3), stand_up(), stand(3)).samples)
    assert (found.bouts, found.symmetry, warned(found)) == ([], None, ["no_walking"])


def test_live_values_come_five_a_second_and_use_only_the_past():
    samples = perform(level(10), level(12, 0.7, 0.5)).samples
    whole, part = analyse(samples).live, analyse(samples.between(0, 14.1)).live
    assert [moment.time_s for moment in whole] == pytest.approx(np.arange(110) / 5)
    assert part == whole[:71]
    assert 10 < next(moment.time_s for moment in whole if moment.cue) < 13


def test_a_gap_has_no_live_values_steps_or_walking_time():
    samples = walk(30)
    found = analyse(Samples.joined([samples.between(0, 12), samples.between(20, 30)]))
    assert [moment.symmetry for moment in found.live if 12 <= moment.time_s < 20] == [None] * 40
    assert not [step for step in found.steps if 12 < step.time_s < 20]
    assert found.figures["walking_s"] == pytest.approx(22, abs=1)


def test_a_gap_of_a_year_costs_no_more_than_one_of_minutes():
    found = analyse(Samples.joined([walk(8), walk(8).shifted(3e7)]))
    assert len(found.bouts) == 2
    assert len(found.live) < 4000


@pytest.mark.filterwarnings("error")
@settings(max_examples=60)
@given(seeds, st.integers(0, 900), st.sampled_from([0, 0.3, 3, 1e4]), st.sampled_from([0, 9.8]), st.booleans())
def test_any_motion_gives_a_result_with_finite_figures(seed, count, size, gravity, gyroscope):
    random = np.random.default_rng(seed)
    time_s = np.cumsum(random.choice([0.01, 0.03, 0.5, 2], count, p=[0.6, 0.394, 0.005, 0.001]))
    swing = np.sin(random.uniform(1, 20, 3) * time_s[:, None]) + random.normal(0, random.choice([0, 1]), (count, 3))
    found = figures_only(Samples(time_s, size * swing + [0, gravity, 0], swing if gyroscope else None), height_m=1.7)
    assert all(value is None or np.isfinite(value) for value in found.figures.values())
    assert found.symmetry is not None or found.warnings
