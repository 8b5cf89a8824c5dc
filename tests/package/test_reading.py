import gzip
import io
import os
import pickle
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import stepreach
from stepreach import Samples, StepreachError, analyse, read
from stepreach.storage.export.plain_recording import recording_csv
from tests.refusals import raises_key
from tests.storage.readers.writing import ACC, START_S, TIME_S, assert_is_the_motion, plain, table, zipped

pytestmark = pytest.mark.usefixtures("among_recordings")


class Download:
    """It has no name, can't seek, and gives less than is asked for."""

    def __init__(self, content):
        self._content = io.BytesIO(content)

    def read(self, size):
        return self._content.read(min(size, 1000))


def closed():
    file = io.BytesIO(plain())
    file.close()
    return file


def test_a_path_or_any_binary_file_is_read(tmp_path):
    path = tmp_path / "motion.csv.gz"
    path.write_bytes(gzip.compress(plain()))
    with path.open("rb") as packed, gzip.open(path) as unpacked:
        for file in (path, str(path), packed, unpacked, io.BytesIO(plain()), Download(zipped({"a.csv": plain()}))):
            assert_is_the_motion(read(file))
        assert not packed.closed


@pytest.mark.parametrize(
    ("file", "key"),
    [
        ("missing.csv", "cannot_open"),
        ("x" * 5000, "cannot_open"),
        (os.curdir, "folder"),
        ("", "not_a_file"),
        (None, "not_a_file"),
        (b"time_s,acc_x", "not_a_file"),
        (io.StringIO("time_s,acc_x"), "text_mode"),
        (closed(), "unreadable_stream"),
    ],
    ids=range(8),
)
def test_what_is_no_binary_file_is_refused(file, key):
    with raises_key(StepreachError, key):
        read(file)


@pytest.mark.parametrize("name", ["missing.csv", "lift.json"])
def test_an_errors_text_is_the_command_lines_sentence(command, name):
    with pytest.raises(StepreachError) as caught:
        read(name)
    assert str(caught.value) == command("gait", name, "--json").objects[0]["error"]


def test_keywords_say_what_a_file_does_not():
    content = table("", TIME_S * 1000, ACC / 9.80665)
    with pytest.raises(StepreachError, match="acc_columns"):
        read(io.BytesIO(content))
    samples = read(io.BytesIO(content), time_column=1, time_unit="ms", acc_columns=[2, 3, 4], acc_unit="g")
    assert_is_the_motion(samples, gyroscope=False)


@pytest.mark.parametrize("columns", [pd.Index(["a", "b", "c"]), np.array([2, 3, 4])])
def test_columns_may_be_chosen_as_pandas_and_numpy_hold_them(columns):
    content = pd.DataFrame(np.column_stack([TIME_S, ACC]), columns=list("tabc")).to_csv(index=False).encode()
    samples = read(io.BytesIO(content), time_column=np.int64(1), acc_columns=columns)
    np.testing.assert_allclose(samples.acc_m_s2, ACC, atol=1e-9)


@pytest.mark.parametrize(
    "hint", [{"acc_unit": "G"}, {"acc_columns": "xyz"}, {"acc_columns": {2, 3, 4}}, {"rate_hz": 0}, {"device": "ring"}]
)
def test_a_bad_keyword_is_named(hint):
    with pytest.raises(StepreachError, match=next(iter(hint))):
        read("walk.csv", **hint)


def test_a_walk_with_unknown_signs_warns_and_its_row_names_no_leg_even_in_part(command, tmp_path):
    walk, path = read("walk.csv"), tmp_path / "iphone.csv"
    path.write_bytes(table("time,ax,ay,az", walk.time_s, -walk.acc_m_s2))
    [printed] = command("gait", path, "--json", "--no-live").objects
    whole, part = (analyse("walk", each, live=False) for each in (read(path), read(path).between(1, 29)))
    assert (whole.row()["longer_step"], part.row()["longer_step"]) == (None, None)
    assert list(whole.warnings) == printed["warnings"] != []
    assert analyse("walk", read(path, signs="iphone"), live=False).row()["longer_step"] == "left"


def phone_and_watch(phone_scale=1.0):
    def logged(samples, scale=1.0):
        stamps = [str(START_S * 10**9 + round(at_s * 1e9)) for at_s in samples.time_s]
        return table("time,seconds_elapsed,x,y,z", stamps, samples.time_s, samples.acc_m_s2 * scale)

    members = {
        "TotalAcceleration.csv": logged(read("walk.csv"), phone_scale),
        "WatchTotalAcceleration.csv": logged(read("wrist.csv")),
        "Metadata.csv": "version,platform,standardisation\n3,android,false\n",
    }
    return io.BytesIO(zipped(members))


def test_each_measure_takes_its_own_device_from_an_export_that_holds_two():
    samples = pickle.loads(pickle.dumps(read(phone_and_watch())))
    walk, arm = analyse("walk", samples, live=False), analyse("arm_use", samples)
    assert walk.figures["symmetry"] == pytest.approx(0.8, abs=0.02)
    assert (walk.warnings[0].key, arm.warnings[0].key) == ("reading.note.phone_taken", "reading.note.watch_taken")
    with pytest.raises(StepreachError, match='device="phone"'):
        analyse("walk", samples.between(0, 20))
    assert analyse("walk", read(phone_and_watch(), device="watch"), live=False).figures["symmetry"] is None


def test_a_phone_that_cannot_be_read_costs_only_its_own_measure():
    samples = read(phone_and_watch(phone_scale=0.01))
    assert analyse("arm_use", samples).figures["worn_h"] > 0
    with raises_key(StepreachError, "no_gravity"):
        analyse("walk", samples)


def test_a_frame_of_the_apps_export_keeps_its_markers_date_and_doubt():
    reaches = read("reaches.csv")
    about = {"start_time": "2025-03-01T09:30:00.000+05:30", "signs": "unknown"}
    frame = pd.read_csv(io.BytesIO(b"".join(recording_csv([reaches], about))))
    for each in (frame, frame.convert_dtypes()):
        samples = Samples.from_frame(each)
        assert samples.markers == reaches.markers
        assert not samples.provenance.signs_known
    assert analyse("arm_use", samples).started_at.isoformat() == "2025-03-01T09:30:00+05:30"


def test_a_frames_dates_keep_their_zone():
    frame, start = pd.read_csv("wrist.csv"), pd.Timestamp("2025-03-01 09:30+09:00")
    frame["time_s"] = start + pd.to_timedelta(np.arange(len(frame)) * 20, unit="ms")
    frame.loc[5, "time_s"] = pd.NaT
    arm = analyse("arm_use", stepreach.Samples.from_frame(frame).between(10, 30))
    assert arm.started_at.isoformat() == (start + timedelta(seconds=10)).isoformat()


def test_a_home_folder_may_be_written_with_a_tilde(monkeypatch):
    monkeypatch.setenv("HOME", str(Path.cwd()))
    assert len(read("~/walk.csv")) == len(read("walk.csv"))
