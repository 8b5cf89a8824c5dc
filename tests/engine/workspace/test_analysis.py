from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from math import pi

import numpy as np
import pytest

from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.result import Occasion, Origin, Result
from stepreach.engine.samples import Marker, Samples
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.measure import Fault
from stepreach.engine.workspace.simulate.reacher import (
    DISTANCES_M,
    Reacher,
    Sensor,
    Style,
    calibration_poses,
    reach_test,
)
from stepreach.engine.workspace.tracking.calibration import calibrate
from stepreach.engine.workspace.volume import with_left_out
from stepreach.storage.codec import from_plain, to_plain
from stepreach.storage.wording import say
from tests.refusals import raises_key

THREE_M = (0.4, 0.3, 0.25)


@cache
def whole_test():
    return analyse(reach_test())


def distances(measurement):
    return [reach.distance_m for reach in measurement.details.reaches]


def warned(measurement):
    return " ".join(say(warning) for warning in measurement.warnings)


def test_nine_reaches_give_the_published_volume_and_areas():
    figures = whole_test().figures
    assert distances(whole_test()) == pytest.approx(DISTANCES_M, abs=0.01)
    assert figures["volume_l"] == pytest.approx(1000 * pi * np.mean(DISTANCES_M) ** 3 / 3, rel=0.03)
    assert figures["area_xy_m2"] == pytest.approx(pi * np.mean(DISTANCES_M[:5]) ** 2 / 2, rel=0.03)
    assert figures["area_yz_m2"] == pytest.approx(pi * np.mean([0.26, 0.44, 0.62]) ** 2 / 2, rel=0.03)
    assert figures["area_xz_m2"] == pytest.approx(pi * np.mean([0.42, 0.58, 0.62, 0.52, 0.38]) ** 2 / 2, rel=0.03)
    assert 0.4 * figures["volume_l"] < figures["hull_volume_l"] < figures["volume_l"]


def test_the_far_points_face_forward():
    points = [reach.point_m for reach in whole_test().details.reaches]
    assert points[0] == pytest.approx((-0.42, 0, 0), abs=0.02)
    assert points[2] == pytest.approx((0, 0.26, 0), abs=0.02)
    assert points[6] == pytest.approx((0, 0, 0.62), abs=0.02)


def test_the_device_may_be_worn_any_way_round(rotation):
    assert distances(analyse(reach_test(THREE_M).rotated(rotation))) == pytest.approx(THREE_M, abs=0.012)


@pytest.mark.parametrize(
    ("style", "sensor"),
    [
        (Style(reach_s=8, pause_s=2), Sensor()),
        (Style(tremor_m=0.004), Sensor(rate_hz=100)),
        (Style(), Sensor(rate_hz=20)),
        (Style(), Sensor(faults=6, seed=1)),
    ],
    ids=["slow", "trembling", "slow sensor", "bad sensor"],
)
def test_reaches_are_found_without_markers(style, sensor):
    found = analyse(replace(reach_test(THREE_M, style, sensor), markers=()))
    assert distances(found) == pytest.approx(THREE_M, abs=0.03)
    assert all(reach.ok for reach in found.details.reaches)
    assert found.figures["volume_l"] is None


def test_stamps_that_come_in_bursts_do_no_harm():
    samples = reach_test(THREE_M, Style(tremor_m=0.002))
    rows = np.arange(len(samples))
    bursts = replace(samples, time_s=samples.time_s[rows // 4 * 4] + rows % 4 * 1e-4)
    assert distances(analyse(bursts)) == pytest.approx(THREE_M, abs=0.015)


def test_a_browsers_rounding_does_little_harm():
    samples = reach_test(THREE_M, sensor=Sensor(rate_hz=60))
    found = analyse(replace(samples, acc_m_s2=samples.acc_m_s2.round(1)))
    assert distances(found) == pytest.approx(THREE_M, abs=0.03)


def test_a_gyroscope_that_lags_is_allowed_for():
    samples = reach_test(THREE_M, Style(reach_s=2))
    found = analyse(replace(samples, gyr_rad_s=samples.at(samples.time_s - 0.02).gyr_rad_s))
    assert distances(found) == pytest.approx(THREE_M, abs=0.015)
    assert all(reach.ok for reach in found.details.reaches)


def test_half_a_second_of_rest_parts_two_reaches():
    person = Reacher(Style(reach_s=2, pause_s=0.1))
    moves = [person.rest(1), person.reach(1, 0.4), person.rest(0.5), person.reach(7, 0.6), person.rest(1)]
    assert distances(analyse(Samples.joined(moves))) == pytest.approx((0.4, 0.6), abs=0.02)


def test_a_reach_is_timed_from_leaving_to_landing():
    (reach,) = analyse(reach_test((0.4,)).shifted(100)).details.reaches
    assert (reach.start_s, reach.end_s) == pytest.approx((2.1, 5.1), abs=0.25)


def test_a_tiny_reach_is_measured_and_not_spoiled():
    found = analyse(reach_test((0.03, 0.3, 0.0)))
    assert distances(found) == pytest.approx((0.03, 0.3, 0.0), abs=0.01)
    assert all(reach.ok for reach in found.details.reaches)


def test_settling_the_hand_between_reaches_is_no_reach():
    person = Reacher()
    moves = [person.rest(2), person.reach(1, 0.3), person.rest(1), person.move(np.array([0.03, 0, 0]), 0.8)]
    found = analyse(Samples.joined([*moves, person.rest(1), person.reach(5, 0.2), person.rest(2)]))
    assert distances(found) == pytest.approx((0.3, 0.2), abs=0.01)


@pytest.mark.parametrize("fault", list(Fault))
def test_a_spoiled_reach_is_named_and_spares_the_others(fault):
    found = analyse(reach_test((0.4, 0.35, 0.3, 0.3), spoiled={2: fault}))
    first, spoiled, _, last = found.details.reaches
    assert spoiled.fault is fault
    assert "Reach" in warned(found) and "may be wrong" in warned(found)
    assert first.ok and last.ok
    assert (first.distance_m, last.distance_m) == pytest.approx((0.4, 0.3), abs=0.015)


def test_a_repeated_number_replaces_the_earlier_attempt():
    samples = reach_test(THREE_M)
    markers = tuple(Marker(marker.time_s, number) for marker, number in zip(samples.markers, (1, 2, 1), strict=True))
    assert distances(analyse(replace(samples, markers=markers))) == pytest.approx((0.25, 0.3), abs=0.01)


def test_a_sensor_that_never_moves_gives_no_volume_and_a_warning():
    markers = tuple(Marker(2.0 * number, number) for number in range(1, 10))
    found = analyse(replace(Reacher().rest(21), markers=markers))
    assert found.figures["volume_l"] < 0.001
    assert "Reaches 1, 2, 3, 4, 5, 6, 7, 8, 9 showed no movement" in warned(found)


def test_calibration_makes_a_lone_reach_surer():
    sensor = Sensor(faults=2, seed=3)
    samples = reach_test((0.6,), Style(reach_s=5), sensor)
    plain, calibrated = analyse(samples), analyse(samples, calibrate(calibration_poses(sensor)))
    assert calibrated.details.reaches[0].uncertainty_m < 0.8 * plain.details.reaches[0].uncertainty_m
    assert distances(calibrated) == pytest.approx([0.6], abs=0.012)
    assert "less sure" in warned(plain)
    assert "less sure" not in warned(calibrated)


def test_a_calibration_needs_several_positions():
    with raises_key(UnmeasurableError, "few_positions"):
        calibrate(calibration_poses(count=3))


def test_a_calibration_from_another_release_is_ignored():
    newer = replace(calibrate(calibration_poses()), format=2)
    assert not analyse(reach_test((0.3,)), newer).details.calibrated


@pytest.mark.parametrize(
    ("samples", "cause"),
    [
        (replace(Reacher().rest(5), gyr_rad_s=None), "no_gyroscope"),
        (Reacher().rest(0.5), "too_short"),
        (Samples(np.arange(20_000) / 10, np.zeros((20_000, 3)), np.zeros((20_000, 3))), "too_long"),
    ],
)
def test_a_recording_that_cannot_hold_a_test_is_refused(samples, cause):
    with raises_key(UnmeasurableError, cause):
        analyse(samples)


@pytest.mark.parametrize("size", [0, 1, 1e6])
def test_nonsense_gives_finite_figures_and_no_trusted_reach(size):
    random = np.random.default_rng(0)
    time_s = np.cumsum(random.exponential(0.05, 200)) + np.repeat([0, 1e6], 100)
    markers = (Marker(-5, 1), Marker(time_s[50], 2), Marker(time_s[50], 3), Marker(2e6, 4), Marker(3, 77))
    found = analyse(Samples(time_s, *size * random.normal(size=(2, 200, 3)), markers))
    assert np.isfinite([(reach.distance_m, reach.uncertainty_m) for reach in found.details.reaches]).all()
    assert found.figures["volume_l"] is None
    assert found.warnings


def test_a_point_can_be_left_out_and_put_back():
    result = Result.of(whole_test(), Occasion(datetime(2025, 3, 1, tzinfo=UTC), Origin.SIMULATED))
    without = with_left_out(result, 6, True)
    others_m = np.delete(DISTANCES_M, 6)
    assert without.figures["volume_l"] == pytest.approx(1000 * pi * others_m.mean() ** 3 / 3, rel=0.03)
    assert "Reach 7 was left out" in warned(without)
    assert from_plain(to_plain(without), Result) == without
    assert with_left_out(without, 6, False) == result
