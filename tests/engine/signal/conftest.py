import numpy as np
import pytest


@pytest.fixture(params=[12.5, 25.0, 51.2, 200.0])
def rate_hz(request):
    return request.param


@pytest.fixture
def time_s(rate_hz):
    return np.arange(round(20 * rate_hz)) / rate_hz


@pytest.fixture
def random(rate_hz):
    return np.random.default_rng(round(rate_hz))
