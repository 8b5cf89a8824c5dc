import pickle
from dataclasses import replace

import numpy as np
import pytest

from stepreach import Samples, StepreachError, analyse, read
from stepreach.engine.analysing import Analysed
from stepreach.engine.gait import analysis as gait_analysis
from stepreach.storage.scripting.findings import findings_of
from tests.refusals import raises_key

pytestmark = pytest.mark.usefixtures("among_recordings")


def test_a_walk_is_what_the_command_line_gives(command):
    [printed] = command("gait", "walk.csv", "--height-m", 1.7, "--json", "--no-live").objects
    walk = analyse("walk", read("walk.csv"), height_m=1.7, live=False)
    assert walk.figures == {key: printed[key] for key in walk.figures} | {"steps": len(printed["steps"])}
    assert (walk.details.longer_step, len(walk.workings.steps)) == ("left", len(printed["steps"]))
    assert (walk.started_at, walk.row()["started_at"]) == (None, None)


def test_a_reach_test_takes_its_calibration(command):
    [printed] = command("workspace", "reaches.csv", "--calibration", "calibration.csv", "--json").objects
    found = analyse("workspace", read("reaches.csv"), calibration=read("calibration.csv"), side="left")
    assert [reach.distance_m for reach in found.details.reaches] == [each["distance_m"] for each in printed["reaches"]]
    assert (found.details.calibrated, found.row()["side"], list(found.warnings)) == (True, "left", printed["warnings"])


def test_an_exercise_is_given_by_its_file():
    found = analyse("exercise", read("lifts.csv"), exercise="lift.json")
    assert [row["verdict"] for row in found.moments() if row["verdict"]] == ["correct", "wrong", "correct"]
    assert found.row()["exercise"] == "1-2"


def test_two_sensors_on_an_arm_are_aligned_by_their_own_clocks(command):
    [printed] = command("arm-use", "wrist.csv", "--upper-arm", "upper_arm.csv", "--json").objects
    arm = analyse("arm_use", read("wrist.csv"), upper_arm=read("upper_arm.csv"))
    assert (arm.figures["elbow_movements"], arm.figures["shoulder_movements"]) == (6, 0)
    assert (round(arm.details.use_s, 3), list(arm.warnings)) == (printed["use_s"], printed["warnings"])
    assert [day.started_at.date().isoformat() for day in arm.parts] == [day["date"] for day in printed["days"]]
    assert analyse("arm_use", "wrist.csv", upper_arm="upper_arm.csv") == arm


def test_a_second_sensors_missing_value_is_told_under_its_name():
    upper_arm = read("upper_arm.csv")
    upper_arm.acc_m_s2[100] = np.nan
    arm = analyse("arm_use", read("wrist.csv"), upper_arm=upper_arm)
    assert "upper_arm: 1 row had missing or impossible values, and was left out." in arm.warnings


@pytest.mark.parametrize("make", [Samples.from_arrays, Samples])
def test_one_nan_costs_a_walk_no_step_and_is_told(make):
    walk = read("walk.csv")
    acc_m_s2 = walk.acc_m_s2.copy()
    acc_m_s2[700, 0] = np.nan
    whole, holed = (analyse("walk", make(walk.time_s + 500, acc), live=False) for acc in (walk.acc_m_s2, acc_m_s2))
    assert [step.time_s for step in holed.workings.steps] == pytest.approx(
        [step.time_s for step in whole.workings.steps], abs=0.02
    )
    assert "1 row had missing or impossible values, and was left out." in holed.warnings
    assert np.isnan(acc_m_s2[700, 0])


def test_samples_that_were_built_directly_or_changed_are_checked():
    walk = read("walk.csv")
    for samples in (Samples(walk.time_s, walk.acc_m_s2 / 9.81), replace(walk, acc_m_s2=walk.acc_m_s2 / 9.81)):
        with raises_key(StepreachError, "other_acc_unit"):
            analyse("walk", samples)
    with raises_key(StepreachError, "not_numbers"):
        analyse("walk", replace(walk, acc_m_s2=[[1, 2, 3], [1]]))
    with raises_key(StepreachError, "too_few"):
        analyse("walk", walk.between(100, 200))


@pytest.mark.parametrize(
    ("kind", "options", "words"),
    [
        ("gait", {}, "Choose from: walk, "),
        ("walk", {"height": 1.7}, "height_m"),
        ("walk", {"height_m": 170}, "height_m.* from"),
        ("walk", {"pocket": "back"}, "left, right"),
        ("exercise", {}, "needs the option"),
        ("exercise", {"exercise": "missing.json"}, "exercise: This file can't be opened"),
        ("workspace", {"calibration": "lift.json"}, "calibration: "),
        ("arm_use", {"upper_arm": 3}, "has to be a recording"),
    ],
)
def test_a_wrong_kind_or_option_is_named(kind, options, words):
    with pytest.raises(StepreachError, match=words):
        analyse(kind, "wrist.csv", **options)


def test_an_array_is_not_taken_for_samples():
    with pytest.raises(StepreachError, match="from_arrays"):
        analyse("walk", np.zeros((100, 3)))


@pytest.mark.parametrize(
    ("kind", "file", "options"),
    [
        ("walk", "walk.csv", {}),
        ("community_walk", "lifts.csv", {}),
        ("workspace", "reaches.csv", {}),
        ("exercise", "lifts.csv", {"exercise": "lift.json"}),
        ("arm_use", "wrist.csv", {}),
    ],
)
def test_findings_pickle_and_make_plain_rows(kind, file, options):
    found = analyse(kind, file, **options)
    copy = pickle.loads(pickle.dumps(found))
    assert copy == found
    assert [warning.key for warning in copy.warnings] == [warning.key for warning in found.warnings]
    assert found.figures.keys() <= copy.row().keys()
    cells = [cell for row in (copy.row(), *copy.moments()) for cell in row.values()]
    assert {type(cell) for cell in cells} <= {str, float, int, bool, type(None)}


def test_a_row_leaves_out_a_withheld_figure_and_says_why():
    walk = gait_analysis.analyse(read("walk.csv")).measurement
    wide = replace(walk, figures=walk.figures | {"symmetry_uncertainty": 0.2})
    unsure = findings_of(Analysed.of(wide), None, ())
    row = unsure.row()
    assert (row["symmetry"], row["longer_step"]) == (None, None)
    assert unsure.withheld["symmetry"] in row["warnings"]
    assert unsure.row(keep_withheld=True)["symmetry"] == unsure.figures["symmetry"] == pytest.approx(0.8, abs=0.03)
    assert len(unsure.moments()) < len(unsure.moments(keep_withheld=True))


def test_a_yes_or_no_may_come_from_a_table_of_settings():
    assert analyse("walk", "walk.csv", live=np.False_) == analyse("walk", "walk.csv", live=False)
