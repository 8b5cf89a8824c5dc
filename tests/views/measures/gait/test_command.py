import subprocess
import sys

import pytest

from stepreach.engine.gait.simulate.walker import level, perform, stand, walk
from stepreach.storage.export.plain_recording import recording_csv


def written(path, samples):
    path.write_bytes(b"".join(recording_csv([samples])))
    return path


@pytest.fixture
def limp(tmp_path):
    return written(tmp_path / "limp.csv", walk(15, left_step_s=0.72, right_step_s=0.6))


def test_json_holds_the_figures_steps_bouts_and_live_values(command, limp):
    [answer] = command("gait", limp, "--json", "--height-m", "1.7").objects
    assert (answer["symmetry"], answer["longer_step"]) == (pytest.approx(0.6 / 0.72, abs=0.02), "left")
    assert (answer["cadence_spm"], answer["stride_time_s"]) == pytest.approx((120 / 1.32, 1.32), rel=0.02)
    assert answer["speed_m_s"] == pytest.approx(1.2 / 1.32, rel=0.15)
    assert answer["steps"][0] == {"t_s": pytest.approx(0.3, abs=0.05), "side": "left"}
    assert answer["bouts"] == [pytest.approx([0, 15], abs=0.7)]
    assert answer["live"][0] == {"t_s": 0, "symmetry": None, "cue": False}
    assert answer["live"][-1]["cue"] is True


def test_the_threshold_decides_the_cue_and_the_live_values_can_be_left_out(command, limp):
    [lenient] = command("gait", limp, "--json", "--threshold", "0.7").objects
    [short] = command("gait", limp, "--json", "--no-live").objects
    assert not any(entry["cue"] for entry in lenient["live"])
    assert ("live" in short, short["symmetry"], short["speed_m_s"]) == (False, lenient["symmetry"], None)


def test_a_person_reads_the_symmetry_and_the_side_first(command, limp):
    _, symmetry, side, *_ = command("gait", limp).out.splitlines()
    assert (symmetry[:15], side) == ("  Symmetry: 0.8", "  The left step takes longer.")


def test_a_declared_pocket_gives_cadence_and_says_why_there_is_no_symmetry(command, tmp_path):
    pocket = written(tmp_path / "pocket.csv", walk(15, pocket=True, gyroscope=False))
    [answer] = command("gait", pocket, "--json", "--pocket", "left").objects
    assert (answer["symmetry"], answer["cadence_spm"]) == (None, pytest.approx(60 / 0.55, rel=0.02))
    assert "trouser pocket" in answer["warnings"][0]


def test_a_symmetry_too_wide_to_act_on_is_in_the_json_and_a_person_reads_cannot_tell(command, tmp_path):
    stumbling = written(tmp_path / "stumbling.csv", perform(level(8), step_spread=0.1, seed=2).samples)
    [answer] = command("gait", stumbling, "--json").objects
    assert (answer["symmetry"] > 0.8, answer["symmetry_uncertainty"] > 0.05) == (True, True)
    assert "Symmetry: Can't tell" in command("gait", stumbling).out


def test_no_walking_is_a_result_and_not_an_error(command, tmp_path):
    outcome = command("gait", written(tmp_path / "still.csv", perform(stand(5)).samples), "--json")
    [answer] = outcome.objects
    assert (outcome.status, answer["bouts"], answer["symmetry"]) == (0, [], None)
    assert "No walking" in answer["warnings"][0]


def test_a_saved_walk_is_in_the_history(command, limp, monkeypatch):
    monkeypatch.setenv("STEPREACH_PASSPHRASE", "a long enough passphrase")
    assert command("gait", limp, "--save").status == 0
    assert [stored["kind"] for stored in command("history", "--json").objects] == ["walk"]


def test_the_command_starts_without_scipy(limp):
    script = "import sys; from stepreach.views import terminal as t; t.run(t.parse(sys.argv[1:])); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script, "gait", limp], capture_output=True, text=True, check=True)
    assert "numpy" in output.stdout.split()
    assert "scipy" not in output.stdout.split()
