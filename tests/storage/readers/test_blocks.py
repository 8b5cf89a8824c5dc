"""Long recordings. The reader's windows are shrunk, so that a few minutes cross many of their edges."""

import gzip
import io
import tracemalloc

import numpy as np
import pytest

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import Marker, Samples
from stepreach.storage.readers import assembly, limits, open_recording, recording, streams
from stepreach.storage.readers.overview import overview_of
from tests.refusals import raises_key
from tests.storage.readers.writing import notes, plain, read, table, zipped

TIME_S = np.delete(np.arange(6000) / 50, np.s_[3000:3100])
LONG = Samples(
    TIME_S,
    np.sin(TIME_S[:, None] * [3, 5, 7]) + np.array([0, 0, 9.8]),
    0.2 * np.sin(TIME_S[:, None] * [1, 2, 3]),
    tuple(Marker(10.0 * number + 1, number) for number in (1, 2, 3, 7, 8, 9)),
)
CONTENT = plain(LONG)


@pytest.fixture(autouse=True)
def small_windows(monkeypatch):
    monkeypatch.setattr(streams, "PIECE_BYTES", 8192)
    monkeypatch.setattr(recording, "HELD_ROWS", 300)
    monkeypatch.setattr(assembly, "_PROBE_ROWS", 300)


def two_sensors(gyroscope_s):
    acc = table('"Time (s)","X (m/s^2)","Y (m/s^2)","Z (m/s^2)"', TIME_S, LONG.acc_m_s2)
    gyr = table(
        '"Time (s)","X (rad/s)","Y (rad/s)","Z (rad/s)"', gyroscope_s, 0.2 * np.sin(gyroscope_s[:, None] * [1, 2, 3])
    )
    return zipped({"Accelerometer.csv": acc, "Gyroscope.csv": gyr})


def assert_is_long(samples):
    np.testing.assert_allclose(samples.time_s, TIME_S, atol=1e-6)
    np.testing.assert_allclose(samples.acc_m_s2, LONG.acc_m_s2, atol=1e-5)
    np.testing.assert_allclose(samples.gyr_rad_s, LONG.gyr_rad_s, atol=1e-3)


def test_blocks_join_into_the_recording_on_every_pass_while_progress_rises():
    fractions = []
    with open_recording(io.BytesIO(gzip.compress(CONTENT, 0)), on_progress=fractions.append) as opened:
        blocks = list(opened.blocks())
        assert fractions == sorted(fractions)
        assert fractions[0] < 0.5 < fractions[-1] == 1
        assert_is_long(Samples.joined(list(opened.blocks())))
    assert max(map(len, blocks)) < 700
    assert_is_long(Samples.joined(blocks))
    assert Samples.joined(blocks).markers == LONG.markers


def test_the_overview_sees_across_blocks():
    with open_recording(io.BytesIO(CONTENT)) as opened:
        overview = overview_of(opened)
    assert (overview.samples, overview.markers, overview.rate_hz) == (5900, 6, 50)
    assert overview.gaps == [pytest.approx((59.98, 62))]
    assert overview.mean_acc_m_s2 == pytest.approx([0, 0, 9.8], abs=0.02)
    assert overview.rms_gyr_rad_s == pytest.approx(0.2 * 1.5**0.5, rel=0.02)


def test_memory_does_not_grow_with_the_recording():
    def peak_bytes(content):
        stream = io.BytesIO(content)
        tracemalloc.start()
        with open_recording(stream) as opened:
            overview_of(opened)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_bytes(CONTENT) < 1.2 * peak_bytes(CONTENT[: len(CONTENT) // 4])


def test_a_gyroscope_on_its_own_clock_is_laid_on_the_accelerometers():
    assert_is_long(read(two_sensors(np.arange(-0.003, 120, 1 / 130))).samples)


def test_a_hole_in_the_gyroscope_is_a_gap_and_is_not_bridged():
    stamps_s = np.arange(0, 120, 0.01)
    found = read(two_sensors(stamps_s[(stamps_s < 20) | (stamps_s > 21.2)]))
    assert found.samples.gaps() == [pytest.approx((20, 21.2), abs=0.06), pytest.approx((59.98, 62))]
    assert notes(found) == {"unmatched_rows"}


def test_a_gyroscope_that_stops_for_good_costs_none_of_the_accelerometer():
    found = read(two_sensors(np.arange(0, 0.5, 0.01)))
    assert (len(found.samples), found.samples.gyr_rad_s, notes(found)) == (5900, None, {"rotation_lost"})


def test_a_file_that_runs_backwards_is_read_whole_and_refused_in_blocks():
    header, *lines = CONTENT.splitlines()
    backwards = b"\n".join([header, *reversed(lines), b""])
    assert_is_long(read(backwards).samples)
    with raises_key(UnreadableError, "out_of_order"), open_recording(io.BytesIO(backwards)) as opened:
        list(opened.blocks())


def test_a_wild_stamp_or_value_costs_only_its_row():
    wild = CONTENT.replace(b"\n30.000000,", b"\n1715000000,").replace(b"\n40.000000,", b"\n40.000000,1e30,")
    found = read(wild)
    assert (len(found.samples), found.samples.duration_s) == (5898, pytest.approx(TIME_S[-1]))


def test_too_many_samples_to_hold_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MOST_SAMPLES_AT_ONCE", 5000)
    with raises_key(UnreadableError, "too_many"):
        read(CONTENT)


def test_the_fingerprint_follows_the_motion_and_not_its_spelling():
    respelled = gzip.compress(CONTENT.replace(b",", b";").replace(b".", b","))
    assert read(respelled).fingerprint == read(CONTENT).fingerprint != read(plain(LONG[1:])).fingerprint
