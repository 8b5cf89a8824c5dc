import pickle
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stepreach.engine.gait.analysis import analyse
from stepreach.engine.gait.guided import GuidedWalk, Phase
from stepreach.engine.gait.settings import WalkSettings
from stepreach.engine.gait.simulate.walker import fumble, level, perform, stairs, stand, stand_up, turn, walk
from stepreach.engine.guided import Cue, DropPhoto, Finished, Metronome, Say, Signal, TakePhoto
from stepreach.engine.samples import Samples
from stepreach.storage.wording import has_wording
from tests.engine.gait.strangers import creep, cushioned, jog

ENDLESS = WalkSettings(duration_s=None)


def limp(duration_s, longer_s=0.68):
    return level(duration_s, longer_s, 1.2 - longer_s)


class Played:
    """A walk fed in blocks, with the time of each event, and stopped at the end if it hasn't finished."""

    def __init__(self, chosen, *stretches, samples=None, **options):
        samples = samples or perform(*stretches, **options).samples
        guided = GuidedWalk(chosen)
        self.timed = [(block.time_s[-1], event) for block in samples.blocks(0.5) for event in guided.feed(block)]
        self.phase_at_the_end = guided.status.phase
        self.timed += [(samples.time_s[-1], event) for event in guided.stop()]
        self.events = [event for _, event in self.timed]
        self.finished_s, finished = self.timed[-1]
        self.measurement, self.reason = finished.measurement, finished.reason
        said = [(time_s, event.message.key) for time_s, event in self.timed if isinstance(event, Say)]
        assert all(has_wording(key) for _, key in said)
        self.said = {key.removeprefix("spoken.gait."): time_s for time_s, key in said}

    def times_of(self, signal):
        return [time_s for time_s, event in self.timed if event == Cue(signal)]


def test_training_waits_for_the_phone_to_settle_and_for_walking_then_counts_walking_only():
    opening = (fumble(4), stand(4), stand_up(), stand(2.5))
    played = Played(WalkSettings(duration_s=20), *opening, level(10), stand(8), level(20))
    assert list(played.said) == ["place_phone", "settled", "begun", "paused", "resumed", "finished"]
    assert 6 < played.said["settled"] < 8
    assert 12 < played.said["begun"] < 16
    assert played.finished_s == pytest.approx(12 + 20 + 8, abs=2.5)
    assert played.measurement.figures["walking_s"] == pytest.approx(20, abs=2.5)
    assert played.times_of(Signal.UNEVEN) == played.times_of(Signal.GOOD) == []


def test_a_phone_that_faces_up_is_given_longer_to_reach_the_waist():
    face_up = perform(stand(10)).samples.rotated(np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]]))
    assert Played(WalkSettings(), samples=face_up).said["settled"] > 7


def test_a_limp_is_cued_soon_then_ever_more_seldom_and_recovery_sounds_once():
    played = Played(ENDLESS, level(8), limp(25), level(8))
    cues_s = played.times_of(Signal.UNEVEN)
    assert 8 < cues_s[0] < 11.5
    assert np.diff(cues_s) == pytest.approx([6, 12], abs=0.6)
    [recovered_s] = played.times_of(Signal.GOOD)
    assert 33 < recovered_s < 38


def test_a_walk_at_the_threshold_does_not_chatter():
    played = Played(ENDLESS, level(40, 0.6, 0.54), step_spread=0.025)
    sounds_s = sorted(played.times_of(Signal.UNEVEN) + played.times_of(Signal.GOOD))
    assert 1 <= len(sounds_s) <= 8
    assert all(later - earlier > 2.5 for earlier, later in pairwise(sounds_s))


@pytest.mark.parametrize("gyroscope", [True, False])
def test_turns_stairs_and_stops_are_not_cued(gyroscope):
    route = (level(12), turn(), level(6), stairs(), level(6), stand(4), level(5))
    assert Played(ENDLESS, *route, gyroscope=gyroscope).times_of(Signal.UNEVEN) == []


@pytest.mark.parametrize("chosen", [replace(ENDLESS, check=True, metronome=True), replace(ENDLESS, cues=False)])
def test_a_check_walk_or_one_without_cues_is_silent_but_still_judged(chosen):
    played = Played(chosen, limp(12))
    assert played.times_of(Signal.UNEVEN) == []
    assert not any(isinstance(event, Metronome) for event in played.events)
    assert played.measurement.figures["above_threshold_percent"] == 0
    assert played.measurement.figures["usual_symmetry"] == pytest.approx(0.52 / 0.68, abs=0.03)


def test_the_metronome_beats_at_the_walkers_cadence_and_only_while_walking():
    played = Played(replace(ENDLESS, metronome=True), level(12, 0.75, 0.61), stand(6), level(7, 0.6, 0.6))
    beat = pytest.approx(0.68, abs=0.02)
    assert [event.interval_s for event in played.events if isinstance(event, Metronome)] == [beat, None, beat, None]


def test_a_long_stillness_ends_the_walk_and_keeps_it():
    played = Played(WalkSettings(end_when_still_s=10), level(10), stand(20))
    assert played.said["ended_still"] == pytest.approx(21, abs=2)
    assert played.measurement.figures["symmetry"] > 0.97


@pytest.mark.parametrize("gap_s", [40, 2000])
def test_an_interruption_is_a_pause_and_a_gap_in_the_graph(gap_s):
    played = Played(ENDLESS, samples=Samples.joined([walk(10), walk(10).shifted(10 + gap_s)]))
    assert played.phase_at_the_end is Phase.WALKING
    [graph] = played.measurement.series
    assert {value for at_s, value in zip(graph.time_s, graph.values, strict=True) if 14 < at_s < gap_s + 8} == {None}
    assert played.measurement.figures["walking_s"] == pytest.approx(20, abs=1)


def test_with_no_walking_it_reminds_once_and_then_gives_up():
    played = Played(WalkSettings(), stand(310), rate_hz=30)
    assert list(played.said) == ["place_phone", "settled", "no_walking_yet", "nothing_measured"]
    assert (played.finished_s < 305, played.measurement, played.reason.key) == (True, None, "gait.ended.no_walking")


def test_a_sensor_that_is_too_slow_is_named_at_once():
    played = Played(WalkSettings(), level(20), rate_hz=5)
    assert (played.finished_s < 5, played.measurement, played.reason.key) == (True, None, "gait.ended.slow_sensor")


@pytest.mark.parametrize(
    ("samples", "said"),
    [
        (lambda: perform(limp(15), pocket=True).samples, "placement"),
        (lambda: perform(limp(15), pocket=True, gyroscope=False).samples, "placement"),
        (lambda: cushioned(perform(limp(15)).samples), "placement"),
        (lambda: perform(level(12), stairs(14)).samples, "stairs"),
        (lambda: perform(jog(15)).samples, "jogging"),
    ],
)
def test_steps_that_cannot_be_compared_are_explained_aloud_and_never_cued(samples, said):
    played = Played(ENDLESS, samples=samples())
    assert list(played.said)[2:] == [said, "finished"]
    assert played.times_of(Signal.UNEVEN) == []


@pytest.mark.parametrize("pocket_s", [14, 28])
def test_whoever_stops_to_move_the_phone_is_waited_for_and_gets_the_full_training(pocket_s):
    samples = Samples.joined(
        [
            walk(pocket_s, 0.48, 0.48, pocket=True),
            perform(stand(20), fumble(30), stand(4), limp(45)).samples.shifted(pocket_s),
        ]
    )
    played = Played(WalkSettings(duration_s=30), samples=samples)
    assert list(played.said) == ["place_phone", "begun", "placement", "comparing_again", "finished"]
    assert played.finished_s == pytest.approx(pocket_s + 54 + 30, abs=4)
    assert played.measurement.figures["symmetry"] == pytest.approx(0.52 / 0.68, abs=0.02)


def test_stairs_straight_after_moving_the_phone_cost_none_of_the_time_that_is_given_back():
    moved = perform(stand(5), stairs(14), level(40)).samples.shifted(24)
    played = Played(WalkSettings(duration_s=30), samples=Samples.joined([walk(24, pocket=True), moved]))
    assert played.finished_s == pytest.approx(29 + 30, abs=4)


def test_a_phone_that_goes_back_into_the_pocket_is_asked_for_again_at_once():
    parts = [walk(12, pocket=True), perform(stand(4), level(12), stand(4)).samples.shifted(12)]
    played = Played(ENDLESS, samples=Samples.joined([*parts, walk(12, pocket=True).shifted(32)]))
    assert played.said["comparing_again"] < 32 < played.said["placement"] < 42


def test_a_hesitation_of_one_slow_stride_is_no_pause():
    slow = level(20, 1.2, 1.2, step_m=0.45)
    assert "paused" not in Played(ENDLESS, slow, stand(2.4), slow).said


def test_a_very_slow_walk_begins_and_is_not_taken_for_standing():
    played = Played(WalkSettings(duration_s=50), stand(4), creep(70, 1.7, 1.6, shock_m_s2=0.8), step_spread=0.05)
    assert played.said["begun"] < 20
    assert ("paused" in played.said, played.finished_s) == (False, pytest.approx(54, abs=5))


def test_a_community_walk_waits_for_its_first_step_as_long_as_it_would_rest():
    played = Played(replace(ENDLESS, community=True, end_when_still_s=1200), stand(330), level(8), rate_hz=25)
    assert played.said["walk_begun"] == pytest.approx(333, abs=2)


def test_each_episode_asks_for_a_photo_at_its_start_and_the_worst_keep_theirs():
    route = (level(8), limp(6, 0.72), level(8), limp(6, 0.67), level(8), limp(6, 0.76))
    played = Played(replace(ENDLESS, community=True, cues=False, photos=2), *route)
    taken = {event.name: time_s for time_s, event in played.timed if isinstance(event, TakePhoto)}
    first, mildest, last = taken
    assert list(taken.values()) == pytest.approx([10, 24, 38], abs=1.5)
    assert [event.name for event in played.events if isinstance(event, DropPhoto)] == [mildest]
    episodes = played.measurement.details.episodes
    assert [episode.photo for episode in episodes] == [first, None, last]
    assert [episode.start_s for episode in episodes] == pytest.approx(list(taken.values()), abs=0.55)
    assert played.measurement.kind == "community_walk"


def test_a_file_fed_through_the_guided_walk_gives_the_analysis_whatever_its_clock():
    samples = perform(level(20), stand(35), limp(25), rate_hz=60).samples
    played = Played(replace(ENDLESS, end_when_still_s=None, height_m=1.7), samples=samples.shifted(4096))
    assert played.measurement.figures == pytest.approx(analyse(samples, height_m=1.7).figures, abs=2e-4)


@settings(max_examples=8)
@given(st.lists(st.integers(1, 849), unique=True, min_size=1, max_size=60))
def test_how_the_samples_are_cut_into_blocks_changes_nothing(cuts):
    samples = perform(stand(3), level(5), limp(9), rate_hz=50).samples

    def events(edges):
        guided = GuidedWalk(WalkSettings(duration_s=12, metronome=True, photos=1))
        return [event for start, stop in pairwise(edges) for event in guided.feed(samples[start:stop])]

    whole = events([0, 850])
    assert isinstance(whole[-1], Finished)
    assert events([0, *sorted(cuts), 850]) == whole


def test_the_result_so_far_is_what_stopping_keeps_and_nothing_follows_the_end():
    guided = GuidedWalk(WalkSettings())
    assert guided.so_far() is None
    guided.feed(walk(10))
    so_far = guided.so_far()
    assert guided.stop()[-1] == Finished(so_far)
    assert guided.feed(walk(5).shifted(10)) == guided.stop() == []


def test_a_long_walk_holds_no_more_than_a_short_one():
    guided, lap, sizes = GuidedWalk(replace(ENDLESS, end_when_still_s=None)), perform(level(8), stand(52)).samples, []
    for minute in range(8):
        guided.feed(lap.shifted(60 * minute))
        sizes.append(len(pickle.dumps(guided)))
    assert sizes[-1] < 1.01 * sizes[2]
    assert len(guided.so_far().series[0].values) <= 720
