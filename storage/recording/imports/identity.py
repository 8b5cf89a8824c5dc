"""Finds the result that a recording already has, however it was read then, or that it was exported from."""

from contextlib import suppress
from datetime import UTC
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from stepreach.engine.measures import merging_of
from stepreach.engine.merging import recording_id
from stepreach.engine.messages import UnreadableError
from stepreach.engine.result import Conditions, Origin, Result
from stepreach.engine.samples import Floats, Samples
from stepreach.storage import clock
from stepreach.storage.codec import from_plain
from stepreach.storage.readers import OpenRecording, Recording
from stepreach.storage.sealing import BrokenSealError

if TYPE_CHECKING:
    from stepreach.storage.vault import Vault

# Spreading stamps that came in bursts moves a recording's start and end by less than this.
_MENDED_BY_S = 3.0
_FEWEST_READINGS = 50
_ZONE_OFFSETS_S = range(-12 * 3600, 14 * 3600 + 1, 900)


def briefs_of(vault: "Vault", kind: str, conditions: Conditions) -> list[Result]:
    """All that such a recording could have given. Those that were deleted and can still come back are last."""
    waiting = [each.result for each in vault.results.deleted.waiting(clock.now()) if not each.thing.photo]
    kinds = merging_of(kind).kinds
    return [
        brief
        for brief in (*vault.results.briefs(), *waiting)
        if brief and brief.kind in kinds and not brief.entered
        if brief.conditions.exercise_id == conditions.exercise_id
    ]


def whole(vault: "Vault", brief: Result) -> Result:
    """Even if it is deleted."""
    if result := vault.results.get(brief.id):
        return result
    with suppress(BrokenSealError, UnreadableError):
        if record := vault.records.record(brief.id):
            return from_plain(record.body, Result)
    return brief


def exported_from(vault: "Vault", recording: Recording | OpenRecording, briefs: list[Result]) -> Result | None:
    """An export that names no result of this vault, as none of the first release does, is known by its motion."""
    if recording.format != "plain":
        return None
    if named := next((brief for brief in briefs if brief.id == recording.exported_from), None):
        # Its recording may have been let go, or be on another device. A file that was cut short is another one.
        return named if not vault.attachments.sensors(named.id) or _keeps(vault, named, recording) else None
    if recording.clock_start_s and not recording.exported_from:
        return None
    likely = (brief for brief in briefs if brief.origin is not Origin.FILE or _lasts_as_long(brief, recording))
    return next((brief for brief in likely if _keeps(vault, brief, recording)), None)


def read_otherwise(vault: "Vault", recording: Recording, briefs: list[Result], part: int) -> Result | None:
    """This recording's result from another zone, or from before its stamps and rows were mended."""
    for brief in briefs:
        if brief.origin is not Origin.FILE or not _starts_with(brief, recording):
            continue
        if vault.attachments.sensors(brief.id):
            if not part and _keeps(vault, brief, recording):
                return brief
        elif recording.started_at:
            # Only its id is left to tell by, which holds the start as it was first read, in whichever zone.
            wall_s = recording.started_at.replace(tzinfo=UTC).timestamp()
            fingerprints = (recording.fingerprint_from(wall_s - ahead_s) for ahead_s in _ZONE_OFFSETS_S)
            if any(recording_id(each, brief.kind, brief.conditions, part) == brief.id for each in fingerprints):
                return brief
    return None


def _starts_with(brief: Result, recording: Recording) -> bool:
    """At the same moment, or at the same time on the wall. Without a date, the length has to do."""
    start = recording.started_at
    if start is None:
        return (brief.undated or "started_at" in brief.corrected) and _lasts_as_long(brief, recording)
    apart = (brief.started_at - start, brief.started_at.replace(tzinfo=None) - start.replace(tzinfo=None))
    return min(map(abs, apart)).total_seconds() < _MENDED_BY_S


def _lasts_as_long(brief: Result, recording: Recording | OpenRecording) -> bool:
    return abs(brief.duration_s - recording.duration_s) < _MENDED_BY_S


def _keeps(vault: "Vault", brief: Result, recording: Recording | OpenRecording) -> bool:
    """Whether that is one of the result's recordings. The starts are compared first, which is quick."""
    opening = _readings(recording.opening)
    for sensor in vault.attachments.sensors(brief.id):
        first = Samples.joined(list(islice(vault.attachments.recording_chunks(brief.id, sensor), 1)))
        if not np.isin(_readings(first[:_FEWEST_READINGS]), opening).any():
            continue
        kept = vault.attachments.recording(brief.id, sensor)
        read = recording.samples if isinstance(recording, Recording) else recording.opening
        if abs(kept.duration_s - recording.duration_s) < _MENDED_BY_S and _same_motion(
            kept if isinstance(recording, Recording) else kept[: len(read)], read
        ):
            return True
    return False


def _same_motion(kept: Samples, read: Samples) -> bool:
    """Whether the readings of one are nearly all among the other's, whatever their times, signs and repeats."""
    fewer, more = sorted((_readings(kept), _readings(read)), key=len)
    shared = np.count_nonzero(np.isin(fewer, more))
    return bool(shared >= max(_FEWEST_READINGS, 0.98 * len(fewer), len(more) / 3))


def _readings(samples: Samples) -> Floats:
    """A number for each distinct row."""
    return np.unique(np.rint(np.abs(samples.acc_m_s2) * 1000) @ np.array([1.0, 2.0**17, 2.0**34]))
