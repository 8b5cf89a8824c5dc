"""Sensor Logger's JSON: one list of records, a sensor after the other, with numbers as strings."""

import json
import re
from array import array
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from stepreach.engine.messages import UnreadableError
from stepreach.storage.readers import limits
from stepreach.storage.readers.formats import sensor_logger
from stepreach.storage.readers.formats.sensor_logger import STREAMS, Stream
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.streams import Bytes
from stepreach.storage.readers.tracks import Contents, Feed, Notes, Track

_BETWEEN_RECORDS = re.compile(r"[\s,]*")
_BATCH_ROWS = 20_000


def read(content: Bytes, hints: Hints, notes: Notes, on_piece: Callable[[], None]) -> Contents:
    if content.packed_size > limits.LARGEST_JSON_BYTES:
        raise UnreadableError("reading.too_large", most=limits.LARGEST_JSON_BYTES // limits.GIB)
    rows = {stream: array("d") for stream in STREAMS}
    by_sensor = {
        name: [(s.fields, rows[s]) for s in STREAMS if s.sensor == name] for name in {s.sensor for s in STREAMS}
    }
    metadata: dict[str, Any] = {}
    for record in _records(content, on_piece):
        if not isinstance(record, dict) or not isinstance(record.get("sensor"), str):
            raise UnreadableError("reading.other_json")
        name = sensor_logger.sensor_name(record["sensor"])
        if name == "metadata":
            metadata = record
        for fields, numbers in by_sensor.get(name, ()):
            try:
                numbers.extend([float(record["time"]) / 1e9, *(float(record[field]) for field in fields)])
            except (KeyError, TypeError, ValueError, OverflowError):
                notes.unreadable_rows += 1
    if not any(rows.values()):
        raise UnreadableError("reading.no_rows")
    streams = sensor_logger.chosen_streams({stream.sensor for stream in STREAMS if rows[stream]}, hints, notes)
    scales = {stream.channel: stream.scale(sensor_logger.in_apple_frame(metadata)) for stream in streams}
    feeds = [_feed(stream, rows[stream]) for stream in streams]
    return Contents(sensor_logger.FORMAT, scales, feeds, signs=sensor_logger.signs_of(metadata, streams))


def _feed(stream: Stream, numbers: "array[float]") -> Feed:
    rows = np.asarray(numbers).reshape(-1, 1 + len(stream.fields))
    for start in range(0, len(rows), _BATCH_ROWS):
        batch = rows[start : start + _BATCH_ROWS]
        batch = batch[np.isfinite(batch).all(axis=1)]
        yield [Track(stream.channel, batch[:, 0], batch[:, 1:])]


def _records(content: Bytes, on_piece: Callable[[], None]) -> Iterator[object]:
    """The list's items one by one, since the whole of a long recording would take gigabytes as objects."""
    decode = json.JSONDecoder().raw_decode
    text, opened, total = "", False, 0
    for piece in content.texts():
        text, position, total = text + piece, 0, total + len(piece)
        if total > limits.LARGEST_JSON_BYTES:
            raise UnreadableError("reading.too_large", most=limits.LARGEST_JSON_BYTES // limits.GIB)
        if not opened:
            if not text.lstrip().startswith("["):
                raise UnreadableError("reading.other_json")
            position, opened = text.index("[") + 1, True
        while (position := _next_record(text, position)) < len(text):
            if text[position] == "]":
                return
            try:
                record, position = decode(text, position)
            except ValueError:
                break  # its end is in the next piece
            except RecursionError:
                raise UnreadableError("reading.other_json") from None
            yield record
        text = text[position:]
        if len(text) > limits.LONGEST_LINE_CHARS:
            break
        on_piece()
    raise UnreadableError("reading.damaged")


def _next_record(text: str, position: int) -> int:
    between = _BETWEEN_RECORDS.match(text, position)
    return between.end() if between else position
