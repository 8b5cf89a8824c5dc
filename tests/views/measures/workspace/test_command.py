from dataclasses import replace
from math import pi

import numpy as np
import pytest

from stepreach.engine.workspace.simulate.reacher import DISTANCES_M, Reacher, calibration_poses, reach_test
from stepreach.storage.export.plain_recording import recording_csv


@pytest.fixture
def written(tmp_path):
    def write(name, samples):
        (tmp_path / name).write_bytes(b"".join(recording_csv([samples])))
        return tmp_path / name

    return write


def test_it_prints_the_reaches_and_the_volume(command, written):
    outcome = command(
        "workspace", written("a.csv", reach_test()), "--calibration", written("c.csv", calibration_poses()), "--json"
    )
    (found,) = outcome.objects
    assert (outcome.status, found["warnings"]) == (0, [])
    assert [reach["distance_m"] for reach in found["reaches"]] == pytest.approx(DISTANCES_M, abs=0.01)
    assert {"start_s", "end_s", "point_m", "uncertainty_m", "ok"} < found["reaches"][0].keys()
    assert found["volume_l"] == pytest.approx(1000 * pi * np.mean(DISTANCES_M) ** 3 / 3, rel=0.03)
    assert found["areas_m2"].keys() == {"xy", "yz", "xz"}


def test_a_file_with_no_gyroscope_is_refused_and_the_others_still_run(command, written):
    samples = reach_test((0.3,))
    outcome = command("workspace", written("a.csv", replace(samples, gyr_rad_s=None)), written("b.csv", samples))
    assert outcome.status == 1
    assert "no gyroscope" in outcome.err
    assert "Far left" in outcome.out
    assert "Reach volume: Can't tell" in outcome.out


def test_finding_no_reach_is_a_result(command, written):
    outcome = command("workspace", written("a.csv", Reacher().rest(5)), "--json")
    assert (outcome.status, outcome.objects[0]["reaches"], outcome.objects[0]["volume_l"]) == (0, [], None)


@pytest.mark.parametrize(("name", "cause"), [("still.csv", "needs 4"), ("missing.csv", "missing.csv")])
def test_a_calibration_that_cannot_be_used_is_named_for_every_file(command, written, name, cause):
    still = written("still.csv", Reacher().rest(5))
    outcome = command("workspace", still, still, "--calibration", still.with_name(name), "--json")
    assert outcome.status == 1
    assert [("calibration" in found["error"], cause in found["error"]) for found in outcome.objects] == [
        (True, True)
    ] * 2


def test_a_saved_test_reaches_the_history_the_table_and_the_report(command, written, tmp_path, monkeypatch):
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "green garden gate")
    assert command("workspace", written("a.csv", reach_test()), "--side", "left", "--save").status == 0
    for name in ("out.csv", "out.html"):
        assert command("export", "--out", tmp_path / name).status == 0
    assert "volume" in (tmp_path / "out.csv").read_text(encoding="utf-8").lower()
    assert "Overhead 62 cm" in (tmp_path / "out.html").read_text(encoding="utf-8")
