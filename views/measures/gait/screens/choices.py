"""What the patient last chose for each kind of walk."""

from collections.abc import Callable
from dataclasses import dataclass

import flet as ft

from stepreach.engine.gait.training.threshold import HIGHEST_THRESHOLD, LOWEST_THRESHOLD, Override, Shown
from stepreach.storage.vault import Setting
from stepreach.storage.wording import number_text, say
from stepreach.views.widgets.inputs import stepper


@dataclass(frozen=True)
class TrainingChoices:
    duration_s: float = 60.0
    metronome: bool = False
    override: Override | None = None
    shown: Shown | None = None


@dataclass(frozen=True)
class CommunityChoices:
    cues: bool = False  # they distract outdoors
    metronome: bool = False
    photos: bool = False
    threshold: float | None = None  # None follows the patient's usual walking


TRAINING = Setting("walk training", TrainingChoices)
COMMUNITY = Setting("community walk", CommunityChoices)


def threshold_stepper(value: float, on_change: Callable[[float], object]) -> ft.Control:
    limits = (LOWEST_THRESHOLD, HIGHEST_THRESHOLD)
    return stepper(say("walk.threshold"), value, on_change, step=0.01, within=limits, text=number_text(value, 2))
