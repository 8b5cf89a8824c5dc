from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from stepreach.engine.workspace.analysis import analyse
from tests.storage.readers import exports
from tests.storage.readers.exports import EXPORTS
from tests.storage.readers.writing import (
    ACC,
    GYR,
    LINEAR,
    START_S,
    TIME_S,
    G,
    assert_is_the_motion,
    notes,
    read,
    zipped,
)


@pytest.mark.parametrize("name", EXPORTS)
def test_every_export_gives_the_same_samples_and_its_own_date(name):
    export = EXPORTS[name]
    recording = read(export.content)
    assert recording.format == export.format
    assert_is_the_motion(
        recording.samples, gyroscope=export.gyroscope, acc_within=export.acc_within, gyr_within=export.gyr_within
    )
    assert recording.started_at == (datetime.fromtimestamp(START_S, UTC) if export.dated else None)


def test_a_date_keeps_the_offset_that_the_file_gives():
    assert read(EXPORTS["phyphox zip"].content).started_at.utcoffset() == timedelta(hours=2)
    assert read(EXPORTS["Xsens DOT"].content).started_at.utcoffset() == timedelta(hours=8)


def test_a_wall_clock_without_a_zone_is_read_in_this_devices(local_zone):
    local_zone("EST5")
    assert read(EXPORTS["Axivity AX3"].content).started_at.isoformat() == "2024-05-06T12:53:20-05:00"
    assert read(EXPORTS["Axivity CSV"].content).started_at.isoformat() == "2024-05-06T12:53:20-05:00"


def test_the_user_is_told_what_was_worked_out_from_an_orientation():
    recording = read(EXPORTS["watch log, late"].content)
    assert recording.gyroscope_derived
    assert notes(recording) == {"gravity_restored", "rotation_derived", "repeated_rows"}
    assert not read(EXPORTS["watch log, early"].content).gyroscope_derived


def test_a_watch_logs_markers_are_numbered_in_order_and_timed_by_their_place():
    markers = read(exports.watch_log({"a": ACC}, marked=(0, 50, 125))).samples.markers
    assert [marker.number for marker in markers] == [1, 2, 3]
    assert [marker.time_s for marker in markers] == pytest.approx([0, TIME_S[49], TIME_S[124]], abs=1e-3)


def test_reaches_are_measured_from_a_watch_log_with_neither_gravity_nor_a_gyroscope():
    distances_m, rate_hz = (0.3, 0.45), 50
    time_s = np.arange(0, 11, 1 / rate_hz)
    phase = np.clip((time_s[:, None] - [1.5, 6.5]) / 3, 0, 1)
    out = np.sin(np.pi * phase) ** 4 @ distances_m
    attitude = Rotation.from_rotvec([0.3, 0.1, 1.0]) * Rotation.from_rotvec(out[:, None] * [1.0, 0.2, 0.5])
    pushed = np.gradient(np.gradient(out, time_s), time_s)[:, None] * [0.6, 0.8, 0]
    sensors = {"a": attitude.inv().apply(pushed), "r": attitude.as_quat(canonical=True)[:, :3]}
    stamps = [str(START_S * 10**9 + row * 20_000_000) for row in range(len(time_s))]
    reaches = analyse(read(exports.watch_log(sensors, stamps, marked=(40, 290))).samples, None).details.reaches
    assert [reach.distance_m for reach in reaches] == pytest.approx(distances_m, abs=0.01)


def test_the_phone_can_be_chosen_where_an_export_also_holds_its_watch():
    content = EXPORTS["Sensor Logger, Wear OS"].content
    assert "watch_taken" in notes(read(content))
    np.testing.assert_allclose(read(content, device="phone").samples.acc_m_s2, -ACC, atol=1e-3)


def test_a_recording_zipped_with_some_notes_is_read_by_its_own_reader():
    assert_is_the_motion(read(zipped({"walk.csv": EXPORTS["SensorLog"].content, "notes.txt": "left leg"})).samples)


def test_a_pause_in_phyphox_is_mentioned():
    assert notes(read(exports.phyphox_zip(("START", "PAUSE", "START")))) == {"paused"}


@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", ",")])
def test_each_pause_in_phyphox_is_a_gap_however_short(separator, mark):
    events = [("START", 0, 0), ("PAUSE", 1.01, 1.01), ("START", 1.01, 31.01), ("PAUSE", 2.51, 32.51)]
    events += [("START", 2.51, 32.71), ("PAUSE", 4, 34.2)]
    lines = [separator.join(['"event"', '"experiment time"', '"system time"'])]
    lines += [separator.join([name, f"{at_s:.6E}", f"{START_S + on_s:.3f}"]) for name, at_s, on_s in events]
    members = {
        "Accelerometer.csv": exports.phyphox_table(ACC, "m/s^2"),
        "Gyroscope.csv": exports.phyphox_table(GYR, "rad/s"),
        "meta/time.csv": "\n".join(lines).replace(".", mark),
    }
    recording = read(zipped(members))
    assert notes(recording) == {"pause_gaps"}
    assert recording.samples.gaps() == [pytest.approx((1, 31.02)), pytest.approx((32.5, 33.57))]
    assert recording.started_at.timestamp() == START_S
    np.testing.assert_allclose(recording.samples.gyr_rad_s, GYR, atol=1e-3)


@pytest.mark.parametrize("asleep", [300, 200_000])
@pytest.mark.parametrize(("row", "separator"), [('"{}","{}","{}"', ","), ("{};{};{}", ";")])
def test_decimal_commas_are_found_after_any_number_of_zeros(asleep, row, separator):
    awake = [row.format(*(f"{value:.3f}".replace(".", ",") for value in values)) for values in ACC / G * 1.2]
    body = "\n".join([separator.join("000")] * asleep + awake + [""]).encode()
    recording = read(exports.actigraph("dd.MM.yyyy", "06.05.2024", body))
    np.testing.assert_allclose(recording.samples.acc_m_s2, ACC * 1.2, atol=0.01)
    assert recording.started_at.timestamp() == START_S + asleep / 50


def test_a_damaged_block_of_a_cwa_is_a_gap_and_the_rest_is_read():
    content = bytearray(EXPORTS["Axivity AX6"].content)
    content[1024 + 2 * 512 + 100] ^= 1
    recording = read(bytes(content))
    assert recording.samples.gaps(0.5) == [pytest.approx((TIME_S[79], TIME_S[120]), abs=0.01)]
    assert notes(recording) == {"unreadable_rows"}


def test_acceleration_without_gravity_can_be_described_with_a_warning():
    recording = read(exports.logger_table(LINEAR), gravity_optional=True)
    np.testing.assert_allclose(recording.samples.acc_m_s2, LINEAR, atol=1e-3)
    assert notes(recording) == {"no_gravity"}
