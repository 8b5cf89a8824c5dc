"""Arm use, as the rest of the program knows it."""

from stepreach.engine.analysing import RecordingAnalysis
from stepreach.engine.arm_use.measure import FIGURES, KIND, ArmUseDetails
from stepreach.engine.arm_use.merging import ArmMerging
from stepreach.engine.declaration import Measure


def _analysis() -> RecordingAnalysis:
    from stepreach.engine.arm_use.from_recording import ANALYSIS

    return ANALYSIS


ARM_USE = Measure(KIND, FIGURES, ArmUseDetails, merging=ArmMerging(KIND), analysis=_analysis)
