"""Arm use, as the rest of the program knows it."""

from stepreach.engine.arm_use.measure import FIGURES, KIND, ArmUseDetails
from stepreach.engine.arm_use.merging import ArmMerging
from stepreach.engine.declaration import Measure

ARM_USE = Measure(KIND, FIGURES, ArmUseDetails, merging=ArmMerging(KIND))
