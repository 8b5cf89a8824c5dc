from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from stepreach import Marker, Samples, StepreachError
from stepreach.engine.gait.simulate import walker
from stepreach.storage.wording import catalogue

WALK = walker.walk(10)
TIME_S, ACC, GYR = WALK.time_s, WALK.acc_m_s2, WALK.gyr_rad_s
G = 9.80665
NOON = datetime(2025, 3, 1, 12, tzinfo=UTC)
COLUMNS = {"time_s": TIME_S} | {f"acc_{axis}": column for axis, column in zip("xyz", ACC.T, strict=True)}


def made(**changes):
    return Samples.from_arrays(**{"time_s": TIME_S, "acc": ACC, "gyr": GYR} | changes)


def with_cell(array, place, value):
    changed = array.astype(float if isinstance(value, float) else object)
    changed[place] = value
    return changed


def warned(samples):
    return {warning.key.removeprefix("reading.note."): warning.values for warning in samples.provenance.warnings}


@pytest.mark.parametrize(
    "changes",
    [
        {"acc": ACC / G, "acc_unit": "g", "gyr": np.degrees(GYR), "gyr_unit": "deg/s"},
        {"acc": np.rint(ACC / G * 1000).astype(np.int16), "acc_unit": "mg"},
        {"acc": -ACC, "signs": "iphone"},
        {"time_s": TIME_S.tolist(), "acc": ACC.tolist()},
        {"time_s": TIME_S.astype("f4"), "acc": np.asfortranarray(ACC, "f4")},
        {"time_s": (TIME_S * 1e9).astype("timedelta64[ns]")},
        {"time_s": np.datetime64("2025-03-01T12:00") + (TIME_S * 1e6).astype("timedelta64[us]")},
        {"time_s": [NOON + timedelta(seconds=at_s) for at_s in TIME_S]},
        {"time_s": [timedelta(seconds=at_s) for at_s in TIME_S]},
    ],
)
def test_the_same_motion_is_made_of_any_units_and_containers(changes):
    samples = made(**changes)
    np.testing.assert_allclose(samples.time_s - samples.time_s[0], TIME_S - TIME_S[0], atol=1e-5)
    np.testing.assert_allclose(samples.acc_m_s2, ACC, atol=0.006)
    np.testing.assert_allclose(samples.gyr_rad_s, GYR, atol=1e-9)
    assert (samples.time_s.dtype, samples.acc_m_s2.dtype, warned(samples)) == (float, float, {})


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ("arrays.transposed", {"acc": ACC.T}),
        ("arrays.shape", {"gyr": GYR[1:]}),
        ("arrays.shape", {"acc": ACC[:, 0]}),
        ("arrays.shape", {"acc": None}),
        ("arrays.time_shape", {"time_s": ACC}),
        ("arrays.time_shape", {"time_s": 100}),
        ("arrays.too_few", {"time_s": [], "acc": [], "gyr": None}),
        ("arrays.too_few", {"acc": ACC * np.nan}),
        ("arrays.not_numbers", {"acc": with_cell(ACC, (3, 0), "loose")}),
        ("arrays.not_numbers", {"acc": [[1, 2, 3], [1, 2]]}),
        ("arrays.not_numbers", {"acc": ACC * 1j}),
        ("arrays.unsorted", {"time_s": TIME_S[::-1]}),
        ("arrays.same_time", {"time_s": with_cell(TIME_S, 8, TIME_S[7])}),
        ("arrays.coarse_time", {"time_s": (TIME_S + 1.7e9).astype("f4")}),
        ("arrays.time_unit", {"time_s": TIME_S * 1e3}),
        ("arrays.time_unit", {"time_s": (TIME_S * 1e9).astype(int)}),
        ("arrays.time_unit", {"time_s": range(len(ACC))}),
        ("arrays.too_fast", {"time_s": TIME_S / 3600}),
        ("arrays.too_long", {"time_s": with_cell(TIME_S + 1.7e9, 0, 0.0)}),
        ("reading.too_slow", {"time_s": TIME_S[::20], "acc": ACC[::20], "gyr": None}),
        ("arrays.other_acc_unit", {"acc": ACC / G}),
        ("arrays.other_acc_unit", {"acc_unit": "g"}),
        ("arrays.too_strong", {"acc": ACC / G * 16384}),
        ("arrays.no_gravity", {"acc": ACC - ACC.mean(axis=0)}),
        ("arrays.in_degrees", {"gyr": np.degrees(GYR)}),
        ("arrays.in_radians", {"gyr_unit": "deg/s"}),
        ("arrays.markers", {"markers": [Marker(2000.0, 1)]}),
        ("arrays.markers", {"markers": [(2.0, 1)]}),
        ("option.error.one_of", {"acc_unit": "G-force"}),
    ],
)
def test_bad_arrays_are_refused_for_their_cause(key, changes):
    with pytest.raises(StepreachError) as caught:
        made(**changes)
    assert caught.value.message.key == key
    assert str(caught.value).endswith(catalogue()[key][-1])  # a sentence that can't be worded is left as its key


def test_the_unit_that_fits_is_named():
    with pytest.raises(StepreachError, match='acc_unit="g"'):
        made(acc=ACC / G)


@pytest.mark.parametrize(
    "changes",
    [
        {"time_s": with_cell(TIME_S, 70, np.nan)},
        {"acc": with_cell(ACC, (70, 1), np.inf)},
        {"acc": with_cell(ACC, (70, 1), None)},
        {"acc": with_cell(ACC, (70, 1), 1e300)},
        {"acc": with_cell(ACC, 70, 0.0)},
        {"acc": np.ma.masked_equal(with_cell(ACC, (70, 1), 3.0), 3.0)},
        {"gyr": with_cell(GYR, (70, 2), np.nan)},
        {"time_s": np.ma.masked_where(TIME_S[70] == TIME_S, np.rint(TIME_S * 1e9).astype("timedelta64[ns]"))},
        {"acc": np.ma.masked_equal(with_cell(ACC, (70, 1), "loose"), "loose")},
    ],
)
def test_a_missing_or_impossible_value_leaves_a_gap_and_a_warning(changes):
    samples = made(**changes)
    np.testing.assert_allclose(samples.time_s, np.delete(TIME_S, 70), atol=1e-8)
    assert warned(samples) == {"unreadable_rows": {"count": 1}}


def test_an_arm_that_swings_in_circles_is_not_taken_for_degrees():
    speed_rad_s, arm_m = 2 * np.pi, 0.6
    angle = speed_rad_s * TIME_S
    acc = np.column_stack([G * np.cos(angle) - speed_rad_s**2 * arm_m, -G * np.sin(angle), 0 * angle])
    gyr = np.tile([0, 0, speed_rad_s], (len(acc), 1))
    np.testing.assert_array_equal(made(acc=acc, gyr=gyr).gyr_rad_s, gyr)


def swinging(rate_hz):
    """A 0.5 m arm that swings 45 degrees either way, once a second."""
    time_s = np.arange(0, 10, 1 / rate_hz)
    angle, speed = np.pi / 4 * np.sin(2 * np.pi * time_s), np.pi**2 / 2 * np.cos(2 * np.pi * time_s)
    along, across = G * np.cos(angle) + 0.5 * speed**2, -G * np.sin(angle) + 0.5 * (2 * np.pi) ** 2 * angle
    return time_s, np.column_stack([along, across, 0 * angle]), np.outer(speed, [0, 0, 1])


@pytest.mark.parametrize("rate_hz", [10, 50, 400])
def test_a_brisk_swing_in_radians_does_not_pass_for_degrees(rate_hz):
    time_s, acc, gyr = swinging(rate_hz)
    np.testing.assert_allclose(Samples.from_arrays(time_s, acc, np.degrees(gyr), gyr_unit="deg/s").gyr_rad_s, gyr)
    with pytest.raises(StepreachError, match='gyr_unit="rad/s"'):
        Samples.from_arrays(time_s, acc, gyr, gyr_unit="deg/s")


def test_a_sensor_that_was_turned_over_during_gaps_is_not_taken_for_radians():
    time_s = np.concatenate([start_s + np.arange(100) / 50 for start_s in range(0, 60, 10)])
    acc = np.repeat(G * np.vstack([np.eye(3), -np.eye(3)]), 100, axis=0)
    kept = np.arange(600) % 100 < 96  # whole windows, so that each tilt falls between two
    samples = Samples.from_arrays(time_s[kept], acc[kept], np.full((kept.sum(), 3), 4.0), gyr_unit="deg/s")
    np.testing.assert_allclose(samples.gyr_rad_s, np.radians(4.0))


def test_a_row_sent_twice_is_kept_once():
    rows = np.insert(np.arange(len(ACC)), 70, 70)
    samples = made(time_s=TIME_S[rows], acc=ACC[rows], gyr=GYR[rows])
    assert (len(samples), warned(samples)) == (len(ACC), {"repeated_rows": {"count": 1}})


@pytest.mark.parametrize("gyr", [GYR * 0, with_cell(GYR, slice(100, None), np.nan)])
def test_a_silent_gyroscope_costs_no_acceleration(gyr):
    samples = made(gyr=gyr)
    assert (len(samples), samples.gyr_rad_s, warned(samples)) == (len(ACC), None, {"rotation_lost": {}})


def test_the_callers_arrays_are_neither_changed_nor_shared():
    given = [array.copy() for array in (TIME_S, ACC, GYR)]
    for array in given:
        array.flags.writeable = False
    samples = Samples.from_arrays(*given)
    assert not any(map(np.shares_memory, given, (samples.time_s, samples.acc_m_s2, samples.gyr_rad_s)))


def test_doubt_about_the_signs_stays_with_every_part():
    doubtful = made(signs="unknown")
    parts = [doubtful[5:], doubtful.resampled(50), doubtful.shifted(3), replace(doubtful, gyr_rad_s=None)]
    parts.append(Samples.joined([made(), doubtful.shifted(60)]))
    assert [part.provenance.signs_known for part in parts] == [False] * 5


def test_a_marker_outlives_its_rows_missing_value():
    marker = with_cell(np.full(len(ACC), ""), [0, 300], ["1", "2"])
    samples = Samples.from_frame(COLUMNS | {"acc_x": with_cell(ACC[:, 0], [0, 300], np.nan), "marker": marker})
    assert samples.markers == (Marker(TIME_S[1], 1), Marker(TIME_S[300], 2))


@pytest.mark.parametrize(
    ("frame", "words"),
    [
        (ACC, "no table"),
        ({"time_s": TIME_S, "acc_x": ACC[:, 0]}, "acc_y, acc_z"),
        (COLUMNS | {"gyr_x": GYR[:, 0]}, "gyr_y, gyr_z"),
        (COLUMNS | {"acc_z": ACC[1:, 2]}, "column acc_z"),
        (COLUMNS | {"marker": TIME_S}, "from 1 to 9"),
    ],
)
def test_a_frame_with_wrong_columns_is_refused(frame, words):
    with pytest.raises(StepreachError, match=words):
        Samples.from_frame(frame)
