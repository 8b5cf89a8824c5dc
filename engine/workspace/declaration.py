"""The reach test, as the rest of the program knows it."""

from stepreach.engine.declaration import Measure
from stepreach.engine.workspace.measure import FIGURES, KIND, WorkspaceDetails
from stepreach.engine.workspace.merging import ReachMerging

WORKSPACE = Measure(KIND, FIGURES, WorkspaceDetails, merging=ReachMerging(KIND))
