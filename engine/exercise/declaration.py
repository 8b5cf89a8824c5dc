"""Exercise, as the rest of the program knows it."""

from stepreach.engine.analysing import RecordingAnalysis
from stepreach.engine.declaration import Measure
from stepreach.engine.exercise.measure import FIGURES, KIND, ExerciseDetails


def _analysis() -> RecordingAnalysis:
    from stepreach.engine.exercise.from_recording import ANALYSIS

    return ANALYSIS


EXERCISE = Measure(KIND, FIGURES, ExerciseDetails, analysis=_analysis)
