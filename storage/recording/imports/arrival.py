"""What arrives with a file."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from stepreach.engine.measures import merging_of
from stepreach.engine.messages import Message, message
from stepreach.engine.result import Conditions, Measurement, Result
from stepreach.storage.readers import OpenRecording, Recording

SIGNS_UNKNOWN = message("reading.note.signs_unknown")


@dataclass(frozen=True)
class Arrival:
    recording: Recording | OpenRecording
    conditions: Conditions
    plan_item_id: str | None
    when: date | None  # the day, or the moment, that a person gave
    correcting: Collection[str] = ()  # the conditions that they stated outright

    @property
    def stated(self) -> dict[str, Any]:
        return {name: vars(self.conditions)[name] for name in self.correcting}


def reading_warnings(recording: Recording | OpenRecording, measurements: Sequence[Measurement]) -> tuple[Message, ...]:
    """The reader's own, and one more where what was measured rests on signs that nobody stated."""
    if not recording.signs_known and any(merging_of(each.kind).rests_on_signs(each) for each in measurements):
        return (*recording.warnings, SIGNS_UNKNOWN)
    return recording.warnings


def signs_known(result: Result) -> bool:
    """The first release kept only a warning, and only where it mattered."""
    return result.signs_known and SIGNS_UNKNOWN not in result.warnings
