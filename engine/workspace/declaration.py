"""The reach test, as the rest of the program knows it."""

from stepreach.engine.analysing import RecordingAnalysis
from stepreach.engine.declaration import Measure
from stepreach.engine.workspace.measure import FIGURES, KIND, WorkspaceDetails
from stepreach.engine.workspace.merging import ReachMerging


def _analysis() -> RecordingAnalysis:
    from stepreach.engine.workspace.from_recording import ANALYSIS

    return ANALYSIS


WORKSPACE = Measure(KIND, FIGURES, WorkspaceDetails, merging=ReachMerging(KIND), analysis=_analysis)
