import numpy as np
import pytest
from scipy.stats import skew

from stepreach.engine.signal.statistics import median, ramp, rms, scatter, skewness


@pytest.mark.parametrize("count", [3, 50])
def test_the_quick_summaries_are_the_usual_ones(count):
    values = np.random.default_rng(count).exponential(size=count)
    values -= values.mean()
    assert (median(values), rms(values), skewness(values)) == pytest.approx(
        (np.median(values), values.std(), skew(values))
    )


def test_a_lasting_change_is_not_scatter():
    values = np.random.default_rng(0).normal(0, 0.1, 2000) + np.repeat([0, 1], 1000)
    assert scatter(values) == pytest.approx(0.1, rel=0.05)


def test_a_ramp_may_fall():
    assert ramp(np.array([0.0, 1.5, 3.0]), 2.0, 1.0).tolist() == [1, 0.5, 0]
