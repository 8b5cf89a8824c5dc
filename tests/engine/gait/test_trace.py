import numpy as np
import pytest

from stepreach.engine.gait.training.live import WalkMoment
from stepreach.engine.gait.training.trace import Trace


def traced(values):
    trace = Trace(threshold=0.9)
    for tick, value in enumerate(values):
        trace.add(WalkMoment(tick / 5, value, cue=value is not None and value < 0.88))
    return trace


def test_the_usual_level_is_the_one_that_70_percent_of_the_judged_time_reached():
    trace = traced([None] * 50 + np.linspace(0.8, 1, 200).tolist())
    assert trace.usual_level == pytest.approx(0.86, abs=0.005)
    assert trace.above_threshold_percent == pytest.approx(50)


def test_a_dip_that_comes_straight_back_is_one_episode():
    trace = traced([0.8] * 10 + [0.95] * 5 + [0.7] * 10 + [0.95] * 25 + [0.85] * 5)
    assert [(each.start_s, each.end_s, each.lowest) for each in trace.episodes] == [(0, 4.8, 0.7), (10, 10.8, 0.85)]


def test_two_hours_keep_a_short_graph_and_the_worst_episodes():
    values = ([0.95] * 40 + [0.85] * 10) * 720
    values[18_045] = 0.5
    trace = traced(values)
    graph = trace.series()
    assert (len(graph.values) <= 720, graph.time_s[-1]) == (True, pytest.approx(7200, abs=15))
    assert (trace.episode_count, len(trace.episodes)) == (720, 200)
    assert min(episode.lowest for episode in trace.episodes) == 0.5
