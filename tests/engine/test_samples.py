import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stepreach.engine.samples import Marker, Samples
from stepreach.engine.spans import merged, runs, total_s


def ramp(time_s, markers=()):
    time_s = np.asarray(time_s, float)
    rows = np.column_stack([time_s, 2 * time_s, -time_s])
    return Samples(time_s, rows, rows / 10, markers)


@given(st.lists(st.floats(0.001, 3), min_size=2, max_size=60), st.floats(0.01, 5))
def test_blocks_join_up_to_the_same_samples_with_each_marker_once(intervals_s, length_s):
    time_s = np.cumsum(intervals_s)
    whole = ramp(time_s, (Marker(time_s[0], 1), Marker((time_s[0] + time_s[-1]) / 2, 2), Marker(time_s[-1], 3)))
    joined = Samples.joined(list(whole.blocks(length_s)))
    assert np.array_equal(joined.acc_m_s2, whole.acc_m_s2)
    assert np.array_equal(joined.gyr_rad_s, whole.gyr_rad_s)
    assert joined.markers == whole.markers


def test_a_gap_is_listed_and_cut_at_and_does_not_lower_the_rate():
    samples = ramp([0, 0.1, 0.2, 5.2, 5.3])
    assert samples.gaps() == [(0.2, 5.2)]
    assert [len(stretch) for stretch in samples.unbroken()] == [3, 2]
    assert samples.rate_hz == pytest.approx(10)


def test_resampling_keeps_a_straight_line():
    assert ramp([0, 0.13, 0.31, 0.4]).resampled(10).acc_m_s2[:, 1] == pytest.approx([0, 0.2, 0.4, 0.6, 0.8])


@pytest.mark.parametrize("rate_hz", [0, -50, np.nan, np.inf])
def test_an_impossible_rate_is_refused(rate_hz):
    with pytest.raises(ValueError, match="above zero"):
        ramp([0, 1]).resampled(rate_hz)


def test_asking_for_one_row_says_where_rows_are():
    with pytest.raises(TypeError, match="slice"):
        ramp([0, 1])[0]


def test_runs_and_spans():
    assert runs(np.array([1, 1, 0, 0, 1], bool)) == [(0, 2), (4, 5)]
    assert merged([(5, 6), (0, 2), (1, 1.5), (2.5, 3)], within_s=0.5) == [(0, 3), (5, 6)]
    assert total_s([(0, 3), (5, 6)]) == 4
