"""Slow slides, short rests, unrecorded turns and real wrists: none may read as no movement, or spoil the others."""

from dataclasses import replace

import numpy as np
import pytest

from stepreach.engine.samples import Samples
from stepreach.engine.signal.rotations import turns
from stepreach.engine.simulate import logger
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.measure import Fault, Reach
from stepreach.engine.workspace.simulate.reacher import Reacher, Sensor, Style, reach_test
from stepreach.storage.codec import from_plain, to_plain
from stepreach.storage.wording import say

FOUR_M = (0.4, 0.3, 0.25, 0.35)
both_ways = pytest.mark.parametrize("markers", [True, False], ids=["markers", "no markers"])


def reaches_of(samples, markers=True):
    return analyse(samples if markers else replace(samples, markers=())).details.reaches


def distances(reaches):
    return [reach.distance_m for reach in reaches]


@both_ways
@pytest.mark.parametrize("seed", range(6))
def test_a_slow_slide_reads_within_4_cm(seed, markers):
    random = np.random.default_rng(seed)
    style = Style(
        reach_s=(7, 7, 7, 3, 5, 10)[seed],
        pause_s=0.3 * (seed % 2),
        turning=0.2 * (seed == 2),
        steady=0.6 * (seed % 3 == 1),
        sway_m=random.uniform(0, 0.0005),
        rest_s=random.uniform(1.1, 2.5),
    )
    distances_m = (0.25, random.uniform(0.15, 0.5), 0.25)
    sensor = Sensor((50, 100, 25)[seed % 3], seed=seed)
    found = reaches_of(reach_test(distances_m, style, sensor, seed=seed), markers)
    assert distances(found) == pytest.approx(distances_m, abs=0.04)
    assert all(reach.ok for reach in found)


@pytest.mark.parametrize("reach_s", [14, 20])
def test_the_very_slowest_slides_are_right_within_their_uncertainty_or_not_ok(reach_s):
    found = reaches_of(reach_test((0.3,) * 3, Style(reach_s=reach_s, pause_s=0, turning=0)))
    assert all(abs(reach.distance_m - 0.3) < max(0.04, 2 * reach.uncertainty_m) or not reach.ok for reach in found)


def test_a_recording_that_ends_just_after_a_prompt_shows_no_zero_reach():
    samples = reach_test(FOUR_M)
    found = reaches_of(samples.between(0, samples.markers[-1].time_s + 0.3))
    assert [reach.ok for reach in found] == [True, True, True, False]


@both_ways
def test_slides_with_short_rests_are_measured(markers):
    found = reaches_of(reach_test((0.5,) * 4, Style(reach_s=3, pause_s=0, turning=0, rest_s=0.4)), markers)
    assert distances(found) == pytest.approx((0.5,) * 4, abs=0.02)


def test_a_slide_of_which_every_moment_looks_still_is_found():
    found = reaches_of(reach_test((0.08, 0.06), Style(reach_s=9, pause_s=0, turning=0, sway_m=0.0003)))
    assert distances(found) == pytest.approx((0.08, 0.06), abs=0.025)


@pytest.mark.parametrize("seed", range(4))
def test_a_still_arm_reads_about_zero_and_is_ok(seed):
    style = Style(reach_s=8, sway_m=0.0002 * seed, tremor_m=0.01 * (seed == 1))
    found = reaches_of(reach_test((0.0,) * 3, style, Sensor(seed=seed), seed=seed))
    assert max(distances(found)) < 0.02
    assert all(reach.ok for reach in found)


@pytest.mark.parametrize(("noise_rad_s", "decimals"), [(0.02, 6), (0, 1)], ids=["noisy", "rounded"])
def test_a_slide_that_a_poor_sensor_cannot_tell_from_rest_is_not_ok(noise_rad_s, decimals):
    samples = reach_test((0.2,) * 3, Style(reach_s=10, pause_s=0, turning=0))
    gyr_rad_s = np.random.default_rng(0).normal(samples.gyr_rad_s, noise_rad_s)
    found = analyse(replace(samples, acc_m_s2=samples.acc_m_s2.round(decimals), gyr_rad_s=gyr_rad_s))
    assert not any(reach.ok and reach.distance_m < 0.06 for reach in found.details.reaches)
    warnings = " ".join(map(say, found.warnings))
    assert "could not tell slow movement from rest" in warnings
    assert "showed no movement" not in warnings


def test_an_unclear_reach_is_spoiled_for_a_release_that_knows_no_such_thing():
    plain = to_plain(Reach(1, 0, 9, 0.02, 0.06, (0, 0, 0), fault=Fault.NO_REST, unclear=True))
    del plain["unclear"]
    assert from_plain(plain, Reach).trouble == "no_rest"


@pytest.mark.parametrize("gap_s", [0, 20])
@pytest.mark.parametrize(("seed", "angle_deg"), list(enumerate([0.4, 1, 3, 3, 12, 70, 180])))
def test_an_unrecorded_turn_in_a_rest_spoils_no_reach(seed, angle_deg, gap_s):
    random = np.random.default_rng(seed)
    axis, at_s = random.normal(size=3), 1.5 + 4.8 * (1 + seed % 3) + random.uniform(-0.7, 0.2)
    sensor = Sensor(unseen_turn_s=at_s, unseen_turn_rad=tuple(np.radians(angle_deg) * axis / np.linalg.norm(axis)))
    samples = logger.paused(reach_test(FOUR_M, Style(turning=seed % 2), sensor, seed=seed), at_s, gap_s)
    found = reaches_of(samples, markers=seed % 3 > 0)
    assert distances(found) == pytest.approx(FOUR_M, abs=0.02)
    assert all(reach.ok for reach in found)


def test_a_turn_just_before_the_hand_moves_spoils_no_reach():
    samples = reach_test(FOUR_M)
    turned = samples.between(11.65, np.inf).rotated(turns(np.radians([3.0, 0, 0])))
    assert distances(reaches_of(Samples.joined([samples.between(0, 11.65), turned]))) == pytest.approx(
        FOUR_M, abs=0.015
    )


def test_an_unrecorded_turn_during_a_reach_spoils_only_that_one():
    found = reaches_of(reach_test(FOUR_M, sensor=Sensor(unseen_turn_s=7.6, unseen_turn_rad=(0.2, 0.2, 0))))
    assert [reach.ok for reach in found] == [True, False, True, True]
    assert np.delete(distances(found), 1) == pytest.approx(np.delete(FOUR_M, 1), abs=0.015)


def test_a_gap_that_swallows_a_reach_is_no_zero():
    samples = reach_test(FOUR_M)
    found = reaches_of(Samples.joined([samples.between(0, 6.6), samples.between(10.3, np.inf)]))
    assert [reach.fault for reach in found] == [None, Fault.GAP, None, None]


def test_a_hand_that_starts_and_stops_with_a_jerk_is_no_break():
    still = Reacher().rest(10)
    flat = np.cross(still.acc_m_s2.mean(axis=0), [1, 0, 0])
    moving = (still.time_s >= 2) & (still.time_s < 8)
    # 15 cm times (1 - cos), out and back in 6 s.
    push_m_s2 = moving * 0.15 * (np.pi / 3) ** 2 * np.cos(np.pi / 3 * (still.time_s - 2))
    (reach,) = reaches_of(replace(still, acc_m_s2=still.acc_m_s2 + np.outer(push_m_s2, flat / np.linalg.norm(flat))))
    assert reach.ok
    assert reach.distance_m == pytest.approx(0.3, abs=0.03)


@both_ways
@pytest.mark.parametrize("settling_s", [None, 2, 10], ids=["raw", "levelled quickly", "levelled slowly"])
def test_a_restless_shaking_wrist_is_measured_within_its_uncertainty(settling_s, markers):
    style = Style(reach_s=4, sway_m=0.002, shake_m_s2=2, rest_s=0.7)
    samples = logger.smoothed(reach_test((0.5,) * 5, style), 0.01)
    found = reaches_of(logger.levelled(samples, settling_s) if settling_s else samples, markers)
    assert distances(found) == pytest.approx((0.5,) * 5, abs=0.15 if settling_s else 0.04)
    assert all(abs(reach.distance_m - 0.5) < 2.5 * reach.uncertainty_m for reach in found)


def test_a_slow_shaking_reach_between_rests_that_stir_as_much_is_no_rest():
    style = Style(reach_s=6, sway_m=0.005, shake_m_s2=3, rest_s=0.4)
    found = reaches_of(logger.levelled(reach_test((0.5,) * 4, style, Sensor(seed=1), seed=1), 3))
    assert all(abs(reach.distance_m - 0.5) < min(2.5 * reach.uncertainty_m, 0.25) for reach in found)
