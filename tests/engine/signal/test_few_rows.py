import numpy as np
import pytest
from numpy.testing import assert_allclose

from stepreach.engine.signal import attitude, calculus, filters, stillness, windows
from stepreach.engine.signal.resampling import RunningIntegral

pytestmark = pytest.mark.filterwarnings("error")

AT_REST = np.array([0.0, 0.0, 9.8])
RATE_HZ = 50.0


@pytest.fixture(params=[0, 1, 2, 200])
def still(request):
    return np.tile(AT_REST, (request.param, 1))


def test_smoothing_keeps_a_constant_of_any_length(still):
    outputs = [
        *(filters.smoothed(still, 0.1, RATE_HZ, ends=ends) for ends in ("held", "continued", "shrunk")),
        *(windows.moving_mean(still, 1, RATE_HZ, ends) for ends in ("shifted", "mirrored", "shrunk")),
        filters.low_passed(still, 1, RATE_HZ),
        windows.moving_max(still, 1, RATE_HZ),
    ]
    for output in outputs:
        assert_allclose(output, still, atol=1e-9, strict=True)


def test_a_constant_of_any_length_shows_no_change(still):
    outputs = [
        filters.slope(still, 0.1, RATE_HZ),
        filters.band_passed(still, 1, 5, RATE_HZ),
        calculus.derivative(still, RATE_HZ),
        calculus.high_passed_integral(still, 0.3, RATE_HZ),
    ]
    for output in outputs:
        assert_allclose(output, 0 * still, atol=1e-9, strict=True)
    assert_allclose(stillness.moving_spread(still, 1, RATE_HZ), np.zeros(len(still)), atol=1e-5, strict=True)


def test_a_level_sensor_is_level_however_briefly_it_is_seen(still):
    found = attitude.levelled_attitude(0 * still, still, RATE_HZ, 0.1)
    assert_allclose(found, np.tile(np.eye(3), (len(still), 1, 1)), atol=1e-6, strict=True)


@pytest.mark.parametrize(("by", "rows"), [("spread", 0), ("each_axis", 0), ("quarters", 3)])
def test_too_few_readings_are_not_called_still(by, rows):
    assert stillness.still_reading(np.tile(AT_REST, (rows, 1)), 1.0, by) is None


def test_an_empty_block_adds_nothing_to_a_running_integral():
    integral = RunningIntegral(10, columns=1)
    assert not len(integral.feed(np.empty(0), np.empty((0, 1)))[0])
    ends_s, edges = integral.feed(np.array([5.0, 5.25]), np.ones((2, 1)))
    assert_allclose(ends_s, [5.1, 5.2])
    assert_allclose(edges[:, 0], [0, 0.1, 0.2])
