"""One recording, however a spreadsheet saved it."""

import gzip
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.storage.readers.writing import (
    ACC,
    GYR,
    START_S,
    TIME_S,
    UNIX_NS,
    G,
    assert_is_the_motion,
    clock,
    notes,
    plain,
    read,
    rows,
    table,
    zipped,
)

TIMES = [
    ("time_s", TIME_S),
    ("Time (ms)", TIME_S * 1000),
    ("t [µs]", TIME_S * 1e6 + 5e8),
    ("millis", TIME_S * 1000 + 12_345),
    ("timestamp", TIME_S + START_S),
    ("timestamp", (TIME_S + START_S) * 1000),
    ("timestamp", UNIX_NS),
    ("time", TIME_S * 1000),
    ("Date", clock("2024-05-06T14:53:{s}.{ms}+02:00")),
    ("Zeit", clock("06.05.2024 12:53:{s},{ms}")),
    ("time", clock("5/6/2024 12:53:{s}.{ms} PM")),
    ("time", clock("6 May 2024 12:53:{s}.{ms}")),
    ("time", clock("12:53:{s}:{ms}")),
    ("time", clock("53:{s}.{ms}")),
]
ACCELERATIONS = [
    *(("acc_{}", 1), ("acc_{} (g)", G), ("Accel {} [m/s^2]", 1), ("a{}", 1), ("a{}", G), ("{}_acc", 1)),
    *(("acc_{}_g", G), ("acceleration.{} (mg)", G / 1000), ("Accelerometer {}-axis (m/s²)", 1), ("{}", 1)),
]
GYROSCOPES = [
    ("gyr_{}", 1),
    ("gyro {} (°/s)", np.pi / 180),
    ("g{}", 1),
    ("w{} [rad/s]", 1),
    ("gyr_{}_dps", np.pi / 180),
    ("gyr_{}", np.pi / 180),
]
TITLES = ["Séance 3, couloir", "# subject 12;170;65", "", "Recorded 6 May 2024"]


@st.composite
def spellings(draw):
    separator = draw(st.sampled_from(",;\t|"))
    mark, number = draw(st.sampled_from(".,")), draw(st.sampled_from(["{:.7f}", "{:.14E}", "{:+.7f}"]))
    minus = draw(st.sampled_from("-\u2212"))
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))

    def cells(values):
        if isinstance(values, list):
            return values
        return [
            number.format(v).replace(".", mark).replace("-", "-" if encoding == "cp1252" else minus, 1) for v in values
        ]

    name, stamps = draw(st.sampled_from(TIMES))
    columns = [(name, cells(stamps))]
    for sensors, values in ((ACCELERATIONS, ACC), (GYROSCOPES, GYR)):
        pattern, unit = draw(st.sampled_from(sensors))
        columns += [(pattern.format(axis), cells(column / unit)) for axis, column in zip("xyz", values.T, strict=True)]
    if draw(st.booleans()):
        columns += [("note", ["left, slow; tired"] * len(TIME_S)), ("", [str(row) for row in range(len(TIME_S))])]
    case = draw(st.sampled_from([str, str.lower, lambda name: name.upper().replace("Μ", "µ")]))
    columns = [[case(name), *values] for name, values in draw(st.permutations(columns))]
    always_quoted, padding = draw(st.booleans()), draw(st.sampled_from(["", " "]))
    lines = [
        separator.join(f'"{cell}"' if always_quoted or separator in cell else padding + cell for cell in row)
        for row in zip(*columns, strict=True)
    ]
    for row in draw(st.lists(st.integers(1, len(TIME_S)), max_size=3)):
        lines.insert(row, draw(st.sampled_from(["", separator * 6])))
    ending = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    text = ending.join(draw(st.lists(st.sampled_from(TITLES), max_size=3)) + lines)
    text += draw(st.sampled_from(["", ending, ending + lines[1][: len(lines[1]) // 3]]))
    return draw(st.sampled_from([bytes, gzip.compress, lambda content: zipped({"walk.txt": content})]))(
        text.encode(encoding)
    )


@settings(max_examples=80)
@given(spellings())
def test_every_spelling_reads_back_the_same_samples(content):
    assert_is_the_motion(read(content).samples)


@given(st.randoms(use_true_random=False))
def test_late_and_repeated_rows_change_nothing(random):
    header, *lines = plain().decode().splitlines()
    batches = [lines[start : start + 20] for start in range(0, len(lines), 20)]
    batches += random.sample(batches, 3)
    random.shuffle(batches)
    recording = read("\n".join([header, *(line for batch in batches for line in batch), ""]).encode())
    assert_is_the_motion(recording.samples)
    assert [warning.values for warning in recording.warnings] == [{"count": 60}]


def across(before, after):
    """Two seconds at the end of one minute, and two at the start of another."""
    seconds = [f"{before}:58", f"{before}:59", f"{after}:00", f"{after}:01"]
    return [f"{seconds[row // 50]}.{row % 50 * 20:03}" for row in range(200)]


@pytest.mark.parametrize(
    "stamps",
    [
        across("23:59", "00:00"),
        across("2024-10-27 02:59", "2024-10-27 02:00"),
        across("5/6/2024 23:59", "5/7/2024 00:00"),
        [f"{45_418.5 + time_s / 86_400:.11f}" for time_s in TIME_S],
        [f'"{12_000 + row * 20:,}"' for row in range(200)],
    ],
    ids=["midnight", "summer time ends", "either date order", "spreadsheet days", "thousands"],
)
def test_time_runs_on_evenly_through(stamps):
    assert_is_the_motion(read(table("time,acc_x,acc_y,acc_z", stamps, ACC)).samples, gyroscope=False)


def test_a_date_that_could_be_either_way_round_is_not_guessed():
    content = table("time,acc_x,acc_y,acc_z", clock("05/06/2024 12:53:{s}.{ms}"), ACC)
    assert read(content).started_at is None
    assert notes(read(content)) == {"date_order"}
    assert read(content, date_order="dmy").started_at == datetime(2024, 6, 5, 12, 53, 20, tzinfo=UTC)


@pytest.mark.parametrize(
    ("suffix", "offset"),
    [
        ("+0100 [Europe/London]", "+01:00"),
        ("-03:00[America/Argentina/Buenos_Aires]", "-03:00"),
        ("Z[UTC]", "+00:00"),
        (" UTCZ", "+00:00"),
        (" GMT+0530 (India Standard Time)", "+05:30"),
        (" +0100 BST", "+01:00"),
        (" CEST", "+02:00"),
        (" PM PDT", "-07:00"),
        (" Australia/Sydney", "+10:00"),
        (" [America/New_York]", "-04:00"),
    ],
)
def test_a_zone_that_the_stamps_name_is_kept(suffix, offset, local_zone):
    local_zone("JST-9")
    recording = read(table("time,acc_x,acc_y,acc_z", clock("2024-05-06 12:53:{s}.{ms}" + suffix), ACC))
    assert (recording.started_at.isoformat(), recording.warnings) == (f"2024-05-06T12:53:20{offset}", ())
    assert_is_the_motion(recording.samples, gyroscope=False)


@pytest.mark.parametrize("name", ["IST", "Mars/Olympus"])
def test_a_zone_that_cannot_be_told_is_mentioned(name, local_zone):
    content = table("time,acc_x,acc_y,acc_z", clock("2024-05-06 12:53:{s}.{ms} " + name), ACC)
    assert [warning.values for warning in read(content).warnings] == [{"zone": name}]
    local_zone("IST-5:30")
    assert bool(read(content).warnings) == (name != "IST")


def test_the_date_may_have_a_column_of_its_own():
    content = table("Date,Time,x,y,z", ["2024-05-06"] * 200, clock("12:53:{s}.{ms}"), ACC)
    assert read(content).started_at == datetime.fromtimestamp(START_S, UTC)


def test_accountants_negatives_and_columns_aligned_with_spaces_are_read():
    lines = [" ".join(f"({-x:.6f})".rjust(12) if x < 0 else f"{x:12.6f}" for x in row) for row in np.c_[TIME_S, ACC]]
    assert_is_the_motion(read("\n".join(["t ax ay az", *lines]).encode()).samples, gyroscope=False)


def test_a_last_number_that_lost_its_digits_is_not_believed():
    recording = read(table("time_s,acc_x,acc_y,acc_z", TIME_S, ACC)[:-6])
    assert len(recording.samples) == len(TIME_S) - 1
    assert notes(recording) == {"unreadable_rows"}


def test_a_stray_quote_costs_no_other_row():
    lines = rows(TIME_S, ACC, ['"fast' if row == 7 else "" for row in range(200)])
    assert_is_the_motion(read("\n".join(["time_s,acc_x,acc_y,acc_z,note", *lines]).encode()).samples, gyroscope=False)


def test_sensors_on_alternate_rows_are_merged():
    lines = [f"{t},{acc},,,\n{t},,,,{gyr}" for t, acc, gyr in zip(rows(TIME_S), rows(ACC), rows(GYR), strict=True)]
    recording = read("\n".join(["t,ax,ay,az,gx,gy,gz", *lines, ""]).encode())
    assert_is_the_motion(recording.samples)
    assert not recording.warnings
