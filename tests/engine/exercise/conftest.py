import pytest

from stepreach.engine.exercise.simulate.exerciser import taught_exercise


@pytest.fixture
def exercise():
    """80° in 3 s."""
    return taught_exercise("Arm raise")
