"""`stepreach.analyse`: any measure of a recording, as its declaration says."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from stepreach.engine.analysing import RecordingAnalysis
from stepreach.engine.checks import arrays
from stepreach.engine.measures import MEASURES
from stepreach.engine.messages import Message, StepreachError, UnreadableError, message
from stepreach.engine.options import AnExercise, ARecording, Option
from stepreach.engine.samples import Samples
from stepreach.storage.readers import Hints, OpenRecording, Recording, open_recording
from stepreach.storage.readers.hints import NO_HINTS
from stepreach.storage.readers.recording import date_of
from stepreach.storage.recording.imports.arrival import reading_warnings
from stepreach.storage.scripting.findings import Findings, findings_of
from stepreach.storage.scripting.reading import File, checksum, is_file, naming_the_keywords, path_of, source_of


def kinds() -> dict[str, tuple[str, ...]]:
    """The kinds that `analyse` takes, each with the names of its options."""
    analyses = {kind: measure.analysis() for kind, measure in MEASURES.items() if measure.analysis}
    return {kind: tuple(option.name for option in analysis.options) for kind, analysis in analyses.items()}


def analyse(kind: str, samples: Samples | File, **options: object) -> Findings:
    """What the measure of that kind finds. `kinds()` lists the kinds and their options.

    `samples`, and an option that is a second recording, may also be a file. A measure of whole days then reads it a
    block at a time. An option that is a taught exercise may be its file's path.
    """
    analysis = _analysis_of(kind)
    with ExitStack() as files, naming_the_keywords():
        recording = _recording(samples, analysis.usual_device, files)
        given = options | {each.name: _loaded(each, options.get(each.name), files) for each in analysis.options}
        values = {name: value.motion if isinstance(value, Recording) else value for name, value in given.items()}
        found = analysis.analyse(recording.motion if isinstance(recording, Recording) else recording, values)
    warnings = (*reading_warnings(recording, found.to_store), *_warnings_of_others(given))
    return findings_of(found, recording.started_at, warnings)


def _analysis_of(kind: object) -> RecordingAnalysis:
    measure = MEASURES.get(kind) if isinstance(kind, str) else None
    if measure and measure.analysis:
        return measure.analysis()
    recorded = ", ".join(each.kind for each in MEASURES.values() if each.analysis)
    raise StepreachError(
        "python.not_recorded" if measure else "python.unknown_kind", kind=str(kind)[:40], kinds=recorded
    )


def _recording(given: object, usual_device: str, files: ExitStack) -> Recording | OpenRecording:
    if is_file(given):
        return files.enter_context(open_recording(source_of(given), Hints(usual_device=usual_device)))
    if not isinstance(given, Samples):
        raise StepreachError("python.not_samples")
    known = given.provenance
    as_read = known.checksum is not None and known.checksum == checksum(given)
    if known.device in (None, usual_device):
        return _as_recording(given if as_read else arrays.checked(given))
    if not as_read:
        raise StepreachError("python.other_device", device=str(known.device), usual=usual_device)
    if isinstance(known.other_device, StepreachError):
        raise known.other_device
    return _recording(known.other_device, usual_device, files)


def _as_recording(samples: Samples) -> Recording:
    known, first_s = samples.provenance, float(samples.time_s[0])
    clock_start_s = known.clock_start_s + first_s
    started_at = date_of(clock_start_s, known.zone)
    from_zero = samples.shifted(-first_s)
    return Recording(from_zero, "samples", clock_start_s, started_at, known.warnings, signs_known=known.signs_known)


def _loaded(option: Option, given: object, files: ExitStack) -> object:
    """Anything else is left for the option itself to take or refuse."""
    if isinstance(option.accepts, ARecording) and (isinstance(given, Samples) or is_file(given)):
        with _naming(option):
            return _recording(given, NO_HINTS.usual_device, files)
    if isinstance(option.accepts, AnExercise) and isinstance(given, str | os.PathLike):
        from stepreach.storage.exercises.file import read_exercise  # its codec is slow to import

        with _naming(option):
            return read_exercise(path_of(given))
    return given


@contextmanager
def _naming(option: Option) -> Iterator[None]:
    """Of several files, an error must say which."""
    try:
        try:
            yield
        except OSError as error:
            raise UnreadableError("reading.cannot_open", cause=error.strerror or str(error)) from error
    except StepreachError as error:
        raise UnreadableError("python.of_option", name=option.name, sentence=str(error)) from error


def _warnings_of_others(options: dict[str, object]) -> Iterator[Message]:
    for name, value in options.items():
        if isinstance(value, Recording | OpenRecording):
            yield from (message("python.of_option", name=name, sentence=str(each)) for each in value.warnings)
