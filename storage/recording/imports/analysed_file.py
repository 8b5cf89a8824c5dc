"""The one way in which a file is imported, by the app and by the command line alike."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from stepreach.engine.analysing import Analysed, Progress, RecordingAnalysis
from stepreach.engine.care.profile import Profile
from stepreach.engine.measures import MEASURES
from stepreach.engine.merging import Imported
from stepreach.engine.messages import UnmeasurableError
from stepreach.storage.readers import OpenRecording, Recording
from stepreach.storage.recording.imports.storing import store_imported

if TYPE_CHECKING:
    from stepreach.storage.vault import Vault


@dataclass(frozen=True, eq=False)
class AnalysedFile:
    """Storing is a step of its own: an analysis may be cancelled, and a date may be given only afterwards."""

    recording: Recording | OpenRecording
    analysed: Analysed
    nothing_found: UnmeasurableError  # what to raise where there is nothing to store

    def store(self, vault: Vault, plan_item_id: str | None = None, when: date | None = None) -> list[Imported]:
        """`when` is the day or moment that a person gave, for a recording without a credible one of its own."""
        found = self.analysed
        return store_imported(
            vault, self.recording, found.to_store, found.conditions, found.starts, plan_item_id, when, found.stated
        )


def analysis_of(kind: str) -> RecordingAnalysis:
    load = MEASURES[kind].analysis
    assert load is not None, f"{kind} declares no analysis"
    return load()


def analyse_file(
    opened: OpenRecording,
    kind: str,
    options: Mapping[str, object],
    profile: Profile,
    on_progress: Progress | None = None,
) -> AnalysedFile:
    """`on_progress` follows the analysis. The reading has its own, which the file was opened with."""
    analysis = analysis_of(kind)
    recording = opened if analysis.in_blocks else opened.whole()
    motion = recording.motion if isinstance(recording, Recording) else recording
    analysed = analysis.analyse(motion, options, profile, on_progress)
    return AnalysedFile(recording, analysed, UnmeasurableError(analysis.nothing_found))
