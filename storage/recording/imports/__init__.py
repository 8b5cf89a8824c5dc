"""Analyses a file, and stores what was measured: at the recording's own date, and once."""

from stepreach.storage.recording.imports.analysed_file import AnalysedFile, analyse_file, analysis_of
from stepreach.storage.recording.imports.arrival import reading_warnings, signs_known
from stepreach.storage.recording.imports.dating import has_credible_date
from stepreach.storage.recording.imports.storing import store_imported
from stepreach.storage.recording.imports.wording import effect_sentence

__all__ = [
    "AnalysedFile",
    "analyse_file",
    "analysis_of",
    "effect_sentence",
    "has_credible_date",
    "reading_warnings",
    "signs_known",
    "store_imported",
]
