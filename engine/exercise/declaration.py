"""Exercise, as the rest of the program knows it."""

from stepreach.engine.declaration import Measure
from stepreach.engine.exercise.measure import FIGURES, KIND, ExerciseDetails

EXERCISE = Measure(KIND, FIGURES, ExerciseDetails)
