"""What loggers do to time, on simulated walks, in one batch and across many."""

import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import Marker, Samples
from stepreach.storage.readers import assembly, open_recording, recording, streams
from stepreach.storage.readers.overview import overview_of
from tests.refusals import raises_key
from tests.storage.readers.loggers import WALK, assert_is, on_arrival_s, polled, stamped, still, walk_at
from tests.storage.readers.writing import START_S, G, notes, plain, read, table, zipped


@pytest.fixture(params=["whole", "in small batches"])
def _batches(request, monkeypatch):
    if request.param != "whole":
        monkeypatch.setattr(streams, "PIECE_BYTES", 16_384)
        monkeypatch.setattr(recording, "HELD_ROWS", 600)
        monkeypatch.setattr(assembly, "_PROBE_ROWS", 600)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize(
    ("rate_hz", "size", "apart_s", "jitter_s"),
    [
        (50, 10, 0.002, 0.03),
        (100, 3, 0, 0),
        (100, 2, 0, 0.004),
        (25, 25, 0.001, 0.1),
        (25, 4, 0.0075, 0.02),
        (50, 50, 0, 0.05),
        (200, 20, 0.0001, 0.03),
    ],
)
def test_rows_stamped_on_arrival_are_spread(rate_hz, size, apart_s, jitter_s):
    truth = walk_at(rate_hz)
    found = read(plain(stamped(truth, START_S + on_arrival_s(truth.time_s, size, apart_s, jitter_s))))
    assert notes(found) == {"bursts"}
    assert found.samples.rate_hz == pytest.approx(rate_hz, rel=0.01)
    assert_is(found.samples, truth, 0.002 + jitter_s / 2)
    np.testing.assert_allclose(found.samples.gyr_rad_s, truth.gyr_rad_s, atol=1e-3)


@settings(max_examples=15)
@given(st.sampled_from([20, 32, 50, 104]), st.integers(2, 24), st.floats(0, 0.4), st.integers(0, 99))
def test_any_bursts_keep_every_row_and_the_rate(rate_hz, size, jitter, seed):
    truth = walk_at(rate_hz, 30)
    jitter_s = jitter * (size - 1) / rate_hz
    found = read(plain(stamped(truth, on_arrival_s(truth.time_s, size, 0, jitter_s, seed)))).samples
    assert found.rate_hz == pytest.approx(rate_hz, rel=0.02)
    assert_is(found, truth, 0.002 + jitter_s)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize("lost", [10, 150])
def test_lost_bursts_are_a_gap_and_a_stall_is_none(lost):
    truth = walk_at(50)
    stamps_s = on_arrival_s(truth.time_s, 10, 0.001, 0.02)
    stamps_s[500:540] = stamps_s[540] - np.arange(40, 0, -1) / 1000
    kept = np.delete(np.arange(len(truth)), np.s_[1200 : 1200 + lost])
    truth = truth.at(truth.time_s[kept])
    found = read(plain(stamped(truth, stamps_s[kept]))).samples
    assert found.gaps(0.05) == [pytest.approx((23.98, 24 + lost / 50), abs=0.02)]
    assert_is(found, truth, 0.015)


@pytest.mark.usefixtures("_batches")
def test_bursts_that_begin_part_of_the_way_through_are_spread_and_markers_go_with_their_rows():
    truth = walk_at(50, 60)
    stamps_s = np.append(truth.time_s[:2400], on_arrival_s(truth.time_s[2400:], 10, 0.001, 0.01))
    markers = (Marker(stamps_s[100], 1), Marker(stamps_s[2700], 2))
    found = read(plain(Samples(stamps_s, truth.acc_m_s2, None, markers))).samples
    assert_is(found, truth, 0.04)
    assert [marker.time_s for marker in found.markers] == pytest.approx(found.time_s[[100, 2700]])


def test_bursts_that_were_sent_twice_count_once():
    truth = walk_at(50)
    header, *lines = plain(stamped(truth, on_arrival_s(truth.time_s, 10, 0.001, 0.02))).splitlines()
    found = read(b"\n".join([header, *lines[:900], *lines[800:], b""]))
    assert notes(found) == {"bursts", "repeated_rows"}
    assert_is(found.samples, truth, 0.015)


def test_each_sensor_of_a_zip_is_spread_by_its_own_bursts():
    def export(unit, samples, values, size):
        stamps_ms = (START_S + on_arrival_s(samples.time_s, size, 0, 0)) * 1000
        return table(f"epoch (ms),x-axis ({unit}),y-axis ({unit}),z-axis ({unit})", stamps_ms, values)

    slow, fast = walk_at(100), walk_at(200)
    members = {"a.csv": export("g", slow, slow.acc_m_s2 / G, 3), "b.csv": export("rad/s", fast, fast.gyr_rad_s, 4)}
    np.testing.assert_allclose(read(zipped(members)).samples.gyr_rad_s[:3900], slow.gyr_rad_s[:3900], atol=0.02)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize(("on", "every"), [(10, 50), (25, 100), (200, 500)])
@pytest.mark.parametrize("moving", [True, False])
def test_a_sensor_that_really_stops_and_starts_keeps_its_gaps(on, every, moving):
    whole = walk_at(100) if moving else still(100, 0.02, 0.001)
    truth = whole.at(whole.time_s[np.arange(len(whole)) % every < on])
    found = read(plain(truth))
    assert not found.warnings
    assert_is(found.samples, truth, 1e-5)


def test_true_stamps_are_kept_however_uneven():
    truth = WALK.at(np.unique(np.random.default_rng(2).integers(0, 8000, 2000)) / 200)
    assert_is(read(plain(truth)).samples, truth, 1e-5)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize(("sensor_hz", "rows_hz"), [(10, 50), (12.5, 100), (15, 50), (20, 50), (40, 50), (50, 100)])
def test_held_values_are_dropped_and_the_true_rate_is_given(sensor_hz, rows_hz):
    truth = walk_at(sensor_hz)
    found = read(plain(polled(truth, rows_hz)))
    assert [(each.key, each.values) for each in found.warnings] == [
        ("reading.note.values_held", {"rate": pytest.approx(sensor_hz, rel=0.05)})
    ]
    assert found.samples.rate_hz == pytest.approx(sensor_hz, rel=0.01)
    assert_is(found.samples, truth[:-1], 0.6 / rows_hz)


@pytest.mark.usefixtures("_batches")
def test_a_rest_among_held_values_is_no_gap_and_keeps_the_rate():
    truth = walk_at(12.5, 60)
    truth.acc_m_s2[200:600] = truth.acc_m_s2[200]
    found = read(plain(polled(Samples(truth.time_s, truth.acc_m_s2), 50))).samples
    assert (len(found), found.gaps(0.13)) == (pytest.approx(len(truth), abs=3), [])
    assert_is(found[-100:], truth[-101:-1], 0.001)


def test_values_held_under_the_lowest_rate_are_refused_for_that():
    with raises_key(UnreadableError, "too_slow") as raised:
        read(plain(polled(walk_at(5), 50)))
    assert raised.value.message.values["rate"] == pytest.approx(5)


def test_a_sensor_at_rest_whose_calibration_mixes_its_axes_is_not_held():
    rest = still(50, 0.02, G / 64)
    mixed = rest.acc_m_s2 @ (np.eye(3) + np.array([[0, 0.01, -0.004], [0.002, 0, 0.013], [-0.007, 0.005, 0]]))
    assert not read(plain(Samples(rest.time_s, mixed))).warnings


def test_a_held_gyroscope_is_filled_in_and_costs_no_acceleration():
    truth, slow = walk_at(100)[:3998], polled(walk_at(50), 100)
    found = read(plain(Samples(truth.time_s, truth.acc_m_s2, slow.gyr_rad_s)))
    assert notes(found) == {"gyroscope_held"}
    assert_is(found.samples, truth, 1e-5)


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize("step_m_s2", [0.01, G / 256, G / 64, G / 16])
@pytest.mark.parametrize("noise_m_s2", [0, 0.004, 0.02, 0.1])
def test_a_coarsely_rounded_sensor_at_rest_is_neither_held_nor_dead(step_m_s2, noise_m_s2):
    rest = still(50, noise_m_s2, step_m_s2)
    walk = np.rint(walk_at(50, 10).acc_m_s2 / step_m_s2) * step_m_s2
    for acc_m_s2 in (rest.acc_m_s2, np.vstack([rest.acc_m_s2[:2500], walk])):
        found = read(plain(Samples(rest.time_s, acc_m_s2)))
        assert (len(found.samples), found.warnings) == (len(rest), ())


@pytest.mark.usefixtures("_batches")
@pytest.mark.parametrize(
    ("rate_hz", "steps"), [(50, {1100: 0.8}), (100, {700: 0.13, 2900: 2.5}), (20, {500: 4.0}), (100, {2000: 3600})]
)
def test_a_clock_that_was_put_back_runs_on(rate_hz, steps):
    truth = walk_at(rate_hz)
    stamps_s = START_S + truth.time_s
    for row, by_s in steps.items():
        stamps_s[row:] -= by_s
    marked = [""] * len(truth)
    marked[-50] = "1"
    header = "time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z,marker"
    found = read(table(header, stamps_s, truth.acc_m_s2, truth.gyr_rad_s, marked))
    assert [each.values for each in found.warnings] == [{"seconds": pytest.approx(sum(steps.values()), abs=0.01)}]
    assert_is(found.samples, truth, 1e-3)
    np.testing.assert_allclose(found.samples.gyr_rad_s, truth.gyr_rad_s, atol=1e-3)
    assert found.samples.markers == (Marker(pytest.approx(truth.time_s[-50], abs=1e-3), 1),)


@pytest.mark.parametrize("second_from_s", [0, 0.3, 12])
def test_two_recordings_are_still_refused(second_from_s):
    first, second = walk_at(50, 30), still(50, 0.02, 0.001, 1500).shifted(second_from_s)
    with raises_key(UnreadableError, "clock_went_back"):
        read(plain(Samples.joined([first, second])))


@pytest.mark.parametrize("rate_hz", [30, 60, 80, 128, 400])
@pytest.mark.parametrize("start_s", [0, START_S])
def test_stamps_in_whole_milliseconds_give_the_true_rate(rate_hz, start_s):
    truth = still(rate_hz, 0.02, 0.0001, 800)
    content = plain(stamped(truth, start_s + np.floor(truth.time_s * 1000 + 1e-6) / 1000))
    with open_recording(io.BytesIO(content)) as opened:
        rates_hz = [opened.rate_hz, overview_of(opened).rate_hz, opened.whole().samples.rate_hz]
    assert rates_hz == pytest.approx([rate_hz] * 3, rel=0.002)


@pytest.mark.parametrize(
    ("sensor", "axis", "value", "from_row"),
    [("acc", 0, 0, 0), ("acc", 2, -0.5, 0), ("acc", 1, 9.6, 900), ("gyr", 1, 0, 0)],
)
def test_a_dead_axis_is_named(sensor, axis, value, from_row):
    walk = walk_at(50)
    walk.gyr_rad_s[:] *= 3
    (walk.acc_m_s2 if sensor == "acc" else walk.gyr_rad_s)[from_row:, axis] = value
    (warning,) = [each for each in read(plain(walk)).warnings if "dead" in each.key]
    assert (warning.values, "gyroscope" in warning.key) == ({"axis": "xyz"[axis]}, sensor == "gyr")
