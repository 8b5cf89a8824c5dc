"""Stores what was measured in a recording from a file: at the recording's own date, and once."""

from stepreach.storage.recording.imports.arrival import Effect, Imported, reading_warnings, signs_known
from stepreach.storage.recording.imports.dating import has_credible_date
from stepreach.storage.recording.imports.storing import store_imported
from stepreach.storage.recording.imports.wording import effect_sentence

__all__ = [
    "Effect",
    "Imported",
    "effect_sentence",
    "has_credible_date",
    "reading_warnings",
    "signs_known",
    "store_imported",
]
