from dataclasses import replace
from functools import cache
from math import pi

import numpy as np
import pytest

from stepreach.engine.guided import Cue, Finished, Say, Signal
from stepreach.engine.samples import Samples
from stepreach.engine.workspace.analysis import analyse
from stepreach.engine.workspace.guided import Phase, ReachTest
from stepreach.engine.workspace.guiding.calibration import CalibrationTest
from stepreach.engine.workspace.measure import Fault, Zero
from stepreach.engine.workspace.protocol import PROTOCOLS, Plane, Protocol, Target
from stepreach.engine.workspace.simulate.reacher import (
    DISTANCES_M,
    Reacher,
    Sensor,
    Style,
    calibration_poses,
    follow_prompts,
)
from stepreach.storage.wording import has_wording, say

VOLUME_L = 1000 * pi * np.mean(DISTANCES_M) ** 3 / 3
TWO_REACHES = Protocol(
    "two", (Target("far_left", "table", -90, 0), Target("front_left", "table", -45, 0)), (Plane("xy", (1, 2), (0, 1)),)
)


@pytest.fixture
def short_test(monkeypatch):
    monkeypatch.setitem(PROTOCOLS, "two", TWO_REACHES)
    return ReachTest(protocol=TWO_REACHES)


def said(events):
    keys = [event.message.key for event in events if isinstance(event, Say)]
    assert all(map(has_wording, keys))
    return [key.removeprefix("spoken.workspace.") for key in keys]


def reaches(events):
    return events[-1].measurement.details.reaches


@cache
def hands_free():
    test = ReachTest()
    return test, *follow_prompts(test, spoiled={2: [Fault.NO_RETURN]})


def started(test, person):
    assert said(test.feed(person.rest(6)))[-1] == "reach.far_left"
    return test


def reach(test, person, number, distance_m):
    return test.feed(Samples.joined([person.reach(number, distance_m), person.rest(1.5)]))


def test_it_runs_untouched_and_asks_again_for_a_spoiled_reach():
    _, _, events = hands_free()
    assert said(events)[:6] == [
        *("get_ready", "reach.far_left", "reach.front_left"),
        *("again.no_return", "reach.front_left", "reach.forward"),
    ]
    assert said(events).count("rest") == 2
    assert events.count(Cue(Signal.TICK)) == 5
    assert events.count(Cue(Signal.GOOD)) == 9
    assert all(found.ok for found in reaches(events))
    assert events[-1].measurement.figures["volume_l"] == pytest.approx(VOLUME_L, rel=0.04)


def test_its_recording_reads_the_same_on_the_command_line():
    test, samples, events = hands_free()
    replayed = analyse(replace(samples, markers=test.markers))
    assert replayed.figures["volume_l"] == pytest.approx(events[-1].measurement.figures["volume_l"], rel=0.01)


def test_how_the_samples_are_cut_changes_nothing():
    samples = hands_free()[1].between(0, 18)
    whole, pieces = ReachTest(), ReachTest()
    assert whole.feed(samples) == [event for block in samples.blocks(0.033) for event in pieces.feed(block)]
    assert whole.stop() == pieces.stop()


def test_a_slow_trembling_arm_is_not_cut_short_at_the_far_point(short_test):
    person = Reacher(Style(reach_s=9, pause_s=2.5, tremor_m=0.003))
    _, events = follow_prompts(short_test, (0.15, 0.08), person)
    assert [found.distance_m for found in reaches(events)] == pytest.approx((0.15, 0.08), abs=0.025)


@pytest.mark.parametrize(
    "style", [Style(7, 0, turning=0, sway_m=0.0003), Style(10, 0.3, turning=0, steady=0.6)], ids=["smooth", "steady"]
)
def test_a_slow_slide_is_neither_cut_short_nor_missed(short_test, style):
    person = Reacher(style)
    started(short_test, person)
    assert short_test.feed(Samples.joined([person.rest(1), person.reach(1, 0.25)])) == []
    assert Cue(Signal.GOOD) in short_test.feed(person.rest(5))
    assert [found.distance_m for found in reaches(short_test.stop())] == pytest.approx([0.25], abs=0.04)


def test_after_two_spoiled_tries_it_moves_on(short_test):
    _, events = follow_prompts(short_test, spoiled={1: [Fault.GAP, Fault.GAP]})
    assert said(events)[1:6] == ["reach.far_left", "again.gap", "reach.far_left", "moving_on", "reach.front_left"]
    assert [found.fault for found in reaches(events)] == [Fault.GAP, None]


def test_a_hand_that_never_rests_is_told_so(short_test):
    person = Reacher()
    assert said(started(short_test, person).feed(person.fidget(27))) == ["again.no_rest"]


def test_a_hand_held_out_is_asked_back(short_test):
    person, out_m = Reacher(), np.array([-0.3, 0, 0])
    assert said(started(short_test, person).feed(Samples.joined([person.move(out_m, 1.5), person.rest(4.5)]))) == [
        "come_back"
    ]
    assert Cue(Signal.GOOD) in short_test.feed(Samples.joined([person.move(-out_m, 1.5), person.rest(1.5)]))


def test_a_sensor_that_never_moves_ends_with_zero_and_a_warning(short_test):
    events = short_test.feed(Reacher(sensor=Sensor(rate_hz=20)).rest(75))
    assert said(events)[1:4] == ["reach.far_left", "reach.far_left", "no_movement"]
    assert events[-1].measurement.figures["volume_l"] == 0
    assert "Reaches 1, 2 showed no movement" in say(events[-1].measurement.warnings[0])


def test_redo_drops_the_last_reach(short_test):
    person = Reacher()
    reach(started(short_test, person), person, 1, 0.2)
    assert said(short_test.redo() + short_test.feed(person.rest(5))) == ["redo", "reach.far_left"]
    assert short_test.so_far() is None
    reach(short_test, person, 1, 0.4)
    assert [found.distance_m for found in reaches(short_test.stop())] == pytest.approx([0.4], abs=0.015)


def test_cannot_reach_counts_as_zero_and_skip_leaves_the_volume_unstated(short_test):
    person = Reacher()
    reach(started(short_test, person), person, 1, 0.4)
    short_test.cannot_reach()
    assert short_test.so_far().details.reaches[1].zero is Zero.CANNOT
    assert short_test.so_far().figures["mean_reach_cm"] == pytest.approx(20, abs=1)
    short_test.redo()
    short_test.skip()
    skipped = short_test.stop()[-1].measurement
    assert skipped.figures["volume_l"] is None
    assert "Reach 2 was not tried" in say(skipped.warnings[0])


def test_next_takes_the_reach_without_waiting(short_test):
    person = Reacher()
    started(short_test, person).feed(Samples.joined([person.reach(1, 0.03), person.rest(1)]))
    assert Cue(Signal.GOOD) in short_test.next()
    assert reaches(short_test.stop())[0].distance_m == pytest.approx(0.03, abs=0.01)


def test_what_moves_during_a_pause_is_ignored(short_test):
    person = Reacher()
    started(short_test, person).pause()
    assert reach(short_test, person, 5, 0.5) == []
    assert said(short_test.resume() + short_test.feed(person.rest(5))) == ["hand_on_mark", "reach.far_left"]
    assert short_test.stop()[-1].measurement is None


def test_a_second_round_is_offered_and_averaged(short_test):
    person = Reacher()
    started(short_test, person)
    for number in (1, 2):
        reach(short_test, person, number, 0.3)
    assert short_test.progress.phase is Phase.OFFER
    short_test.another_round()
    _, events = follow_prompts(short_test, (0.4, 0.4), person)
    assert [found.round for found in reaches(events)] == [1, 1, 2, 2]
    assert events[-1].measurement.figures["mean_reach_cm"] == pytest.approx(35, abs=1)


def test_a_plan_can_rule_out_overhead_reaches():
    _, events = follow_prompts(ReachTest(overhead=False))
    figures = events[-1].measurement.figures
    assert [found.number for found in reaches(events)] == [1, 2, 3, 4, 5, 6]
    assert figures["volume_l"] is None
    assert figures["area_xy_m2"] == pytest.approx(pi * np.mean(DISTANCES_M[:5]) ** 2 / 2, rel=0.04)


@pytest.mark.parametrize("test", [ReachTest, CalibrationTest])
def test_a_device_with_no_gyroscope_is_told_at_once(test):
    (finished,) = test().feed(replace(Reacher().rest(0.1), gyr_rad_s=None))
    assert "no gyroscope" in say(finished.reason)


def test_the_guided_calibration_takes_six_positions():
    test = CalibrationTest()
    events = test.feed(calibration_poses())
    assert len(said(events)) == 7
    assert events[-1] == Finished(None)
    assert test.calibration.usable


def test_a_phone_left_lying_is_not_calibrated():
    test = CalibrationTest()
    events = test.feed(Reacher(sensor=Sensor(rate_hz=20)).rest(65))
    assert "more positions" in say(events[-1].reason)
    assert test.calibration is None


@pytest.mark.parametrize("waited_s", [0, 5])
def test_redo_while_a_reach_is_asked_for_again_keeps_the_good_one_before(short_test, waited_s):
    person = Reacher()
    reach(started(short_test, person), person, 1, 0.4)
    broken_off = Samples.joined([person.reach(2, 0.3), person.rest(1.5)])
    with_gap = Samples.joined([broken_off[:40], broken_off[120:]])
    assert said(short_test.feed(with_gap)) == ["again.gap"]
    short_test.feed(person.rest(waited_s + 0.1))
    short_test.redo()
    assert (short_test.progress.done, short_test.progress.slot.number) == (1, 2)


def test_a_second_redo_drops_no_second_reach():
    test = started(ReachTest(), Reacher())
    for step in (test.cannot_reach, test.cannot_reach, test.redo, test.redo):
        step()
    assert test.progress.done == 1
