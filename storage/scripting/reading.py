"""`stepreach.read`: a file as `Samples`, which keep what else the reader learned."""

import io
import os
import zlib
from collections.abc import Collection, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import IO, Protocol, cast, runtime_checkable

import numpy as np

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.engine.messages import StepreachError, UnreadableError
from stepreach.engine.options import Between, OneOf
from stepreach.engine.samples import Provenance, Samples
from stepreach.storage.readers import AmbiguousError, Hints, limits, open_recording
from stepreach.storage.readers.hints import DATE_ORDERS, DEVICES, SIGNS, TIME_UNITS
from stepreach.storage.readers.recording import Source
from stepreach.storage.readers.streams import DAMAGE, PIECE_BYTES
from stepreach.storage.wording import say


@runtime_checkable
class Readable(Protocol):
    def read(self, size: int = ..., /) -> bytes: ...


@runtime_checkable
class _Seekable(Protocol):
    def seekable(self) -> bool: ...


File = str | os.PathLike[str] | Readable


def read(
    file: File,
    *,
    time_column: str | int | None = None,
    acc_columns: Collection[str | int] | None = None,
    gyr_columns: Collection[str | int] | None = None,
    time_unit: str | None = None,
    acc_unit: str | None = None,
    gyr_unit: str | None = None,
    rate_hz: float | None = None,
    date_order: str | None = None,
    device: str | None = None,
    signs: str | None = None,
) -> Samples:
    """A recording in any format, from a path or an open binary file, with times from its first sample.

    The keywords say what an ambiguous file doesn't. A column is given by its name or by its number from 1, and
    `gyr_columns=()` leaves the gyroscope out. Of an export that holds a phone and its watch, these are the watch's
    samples, but `analyse` takes the device that the measure is meant for, unless `device` chooses.
    """
    hints = Hints(
        time_column=None if time_column is None else _column("time_column", time_column),
        acc_columns=_columns("acc_columns", acc_columns, counts=(3,)),
        gyr_columns=_columns("gyr_columns", gyr_columns, counts=(0, 3)),
        time_unit=_choice("time_unit", time_unit, tuple(TIME_UNITS)),
        acc_unit=_choice("acc_unit", acc_unit, tuple(ACC_UNITS)),
        gyr_unit=_choice("gyr_unit", gyr_unit, tuple(GYR_UNITS)),
        rate_hz=None if rate_hz is None else Between(1, limits.HIGHEST_RATE_HZ).checked("rate_hz", rate_hz),
        date_order=_choice("date_order", date_order, DATE_ORDERS),
        device=_choice("device", device, DEVICES),
        signs=_choice("signs", signs, SIGNS),
    )
    with naming_the_keywords():
        return _with_either_device(source_of(file), hints)


def is_file(given: object) -> bool:
    return isinstance(given, str | os.PathLike | Readable)


def source_of(file: object) -> Source:
    """A path, or a stream that can seek."""
    if isinstance(file, str | os.PathLike):
        return path_of(file)
    if not isinstance(file, Readable):
        raise UnreadableError("python.not_a_file")
    try:
        if isinstance(file.read(0), str):
            raise UnreadableError("python.text_mode")
    except (ValueError, OSError) as error:
        raise UnreadableError("python.unreadable_stream") from error
    return cast(IO[bytes], file) if isinstance(file, _Seekable) and file.seekable() else _in_memory(file)


def path_of(file: str | os.PathLike[str]) -> Path:
    name = os.path.expanduser(os.fsdecode(file))  # noqa: PTH111  # Path's own raises where there is no such user
    if not name or "\0" in name:
        raise UnreadableError("python.not_a_file")
    if os.path.isdir(name):  # noqa: PTH112  # Path's own raises where the name is too long
        raise UnreadableError("python.folder")
    return Path(name)


@contextmanager
def naming_the_keywords() -> Iterator[None]:
    """Where the command line would name its flags."""
    try:
        yield
    except AmbiguousError as error:
        error.add_note(say("python.hints"))
        raise


def checksum(samples: Samples) -> int:
    total = zlib.crc32(repr(samples.markers).encode())
    for array in (samples.time_s, samples.acc_m_s2, samples.gyr_rad_s):
        # A caller may have put anything in an array's place.
        if isinstance(array, np.ndarray) and array.dtype == float and not np.ma.is_masked(array):
            total = zlib.crc32(np.ascontiguousarray(array).data, zlib.crc32(repr(array.shape).encode(), total))
    return total


def _with_either_device(source: Source, hints: Hints) -> Samples:
    """Both are read now, since the file may be closed by the time that a measure chooses."""
    readable: list[Samples] = []
    failure = None
    for device in DEVICES:
        try:
            samples = _samples(source, replace(hints, usual_device=device))
        except UnreadableError as error:
            failure = failure or error
            continue
        if samples.provenance.device is None:
            return samples
        readable.append(samples)
    if not readable:
        assert failure
        raise failure
    other: Samples | StepreachError | None = failure or readable[1]
    return replace(readable[0], provenance=replace(readable[0].provenance, other_device=other))


def _samples(source: Source, hints: Hints) -> Samples:
    with open_recording(source, hints) as opened:
        recording = opened.whole()
    provenance = Provenance(
        recording.warnings,
        recording.signs_known,
        recording.clock_start_s,
        recording.started_at.tzinfo if recording.started_at else None,
        checksum(recording.samples),
        hints.usual_device if opened.holds_two_devices else None,
    )
    return replace(recording.samples, provenance=provenance)


def _in_memory(stream: Readable) -> IO[bytes]:
    """Not in a temporary file, which would be a readable copy on the disk."""
    held = io.BytesIO()
    try:
        while piece := stream.read(PIECE_BYTES):
            held.write(piece)
            if held.tell() > limits.LARGEST_UPLOAD_BYTES:
                raise UnreadableError("python.large_stream", most=limits.LARGEST_UPLOAD_BYTES // limits.GIB)
    except (*DAMAGE, OSError) as error:
        raise UnreadableError("reading.damaged") from error
    return held


def _choice(name: str, given: object, choices: tuple[str, ...]) -> str | None:
    return None if given is None else OneOf(choices).checked(name, given)


def _column(name: str, given: object) -> str:
    if not isinstance(given, str | Integral):
        raise StepreachError("python.column", name=name)
    return str(given)


def _columns(name: str, given: object, counts: tuple[int, ...]) -> tuple[str, ...] | None:
    if given is None:
        return None
    # An array, or part of a frame's `columns`, is in order though it is no `Sequence`.
    if isinstance(given, Collection) and not isinstance(given, str | bytes | Set | Mapping) and len(given) in counts:
        columns = tuple(_column(name, each) for each in given)
        if len(set(columns)) == len(columns):
            return columns
    raise StepreachError("python.three_columns", name=name)
