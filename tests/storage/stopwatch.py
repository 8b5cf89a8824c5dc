"""A measure whose figures carry published thresholds, as no real one does yet. The sources are invented."""

from contextlib import contextmanager
from datetime import timedelta
from unittest.mock import patch

from stepreach.engine.declaration import Measure
from stepreach.engine.entered import entered_result
from stepreach.engine.figures import Better, Figure
from stepreach.engine.measures import MEASURES
from stepreach.engine.published import PublishedThreshold, ThresholdType
from stepreach.storage.wording import catalogue
from tests.storage.examples import MORNING

_DETECTABLE, _STROKE = ThresholdType.DETECTABLE_CHANGE, "people.stroke"
_OF_PACE = (
    PublishedThreshold(_DETECTABLE, 0.05, "Adams 2001", _STROKE, band_to=0.39),
    PublishedThreshold(_DETECTABLE, 0.11, "Adams 2001", _STROKE, band_from=0.4, band_to=0.8),
    PublishedThreshold(_DETECTABLE, 0.21, "Adams 2001", _STROKE, band_from=0.81),
    PublishedThreshold(ThresholdType.NORM, 0.94, "Baker et al.", "people.healthy", up_to=1.43),
)
_OF_POINTS = (
    PublishedThreshold(ThresholdType.IMPORTANT_CHANGE, 6.5, "Clark 2003", _STROKE),
    PublishedThreshold(ThresholdType.CUT_OFF, 45, "Davis 2004", _STROKE),
)
PACE = Figure("pace_m_s", "m/s", Better.HIGHER, noise=0.02, decimals=2, published=_OF_PACE)
POINTS = Figure("points", "{count}", Better.HIGHER, noise=2, decimals=0, possible=(0, 56), published=_OF_POINTS)
_WORDING = {
    "kind.stopwatch": "Stopwatch",
    "figure.pace_m_s": "Pace",
    "figure.points": "Points",
    _STROKE: "people after a stroke",
    "people.healthy": "healthy adults",
}

SLOW = "Pace: detectable change 0.05 m/s, for values of 0.39 m/s or less. Holds for people after a stroke. Source: Adams 2001."  # noqa: E501
NORM = "Pace: norm 0.94 m/s to 1.43 m/s. Holds for healthy adults. Source: Baker et al."


@contextmanager
def declared():
    with patch.dict(MEASURES, stopwatch=Measure("stopwatch", (PACE, POINTS))), patch.dict(catalogue(), _WORDING):
        yield


def timed(day=0, by="clinician", **figures):
    return entered_result("stopwatch", figures, MORNING + timedelta(days=day), by)
