"""The watch log of Asri and others (2015): no header, and rows of `stamp,type,x,y,z`, in blocks that overlap."""

import math

import numpy as np

from stepreach.engine.signal.quaternions import from_rotation_vector
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import Channel, Contents, Feed, Notes, Track

# Early logs have gravity in `a` and late ones don't, which its size shows.
_TYPES = {"a": Channel.ACCELERATION, "g": Channel.GYROSCOPE, "r": Channel.ORIENTATION, "n": Channel.MARKER}
_CODES = {letter: float(code) for code, letter in enumerate(_TYPES)}
_REACHES = 9
# Between samples lie some tens of milliseconds, or some millions of nanoseconds.
_FEWEST_NANOSECONDS = 10_000


def recognises(table: Table) -> bool:
    types = [cell.lower() for cell in table.sample_cells(1)]
    return not table.header and table.width >= 5 and sum(kind in _TYPES for kind in types) > len(types) / 2


def read(table: Table, notes: Notes) -> Contents:
    return Contents("watch-log", dict.fromkeys(_TYPES.values(), 1.0), [_feed(table, notes)])


def _feed(table: Table, notes: Notes) -> Feed:
    steps = np.diff(np.unique(table.sample_numbers(0)))
    tick_s = 1e-9 if len(steps) and np.median(steps) > _FEWEST_NANOSECONDS else 1e-3
    markers, newest_s = 0, -math.inf
    for rows in table.rows(range(5), {1: lambda cell: _CODES.get(cell.strip().lower(), -1.0)}):
        time_s, codes, values = rows[:, 0] * tick_s, rows[:, 1], rows[:, 2:]
        marked = codes == _CODES["n"]
        sound = np.isfinite(rows).all(axis=1) & ~marked
        notes.unreadable_rows += int(np.count_nonzero(~sound & ~marked))
        tracks = []
        for letter in "agr":
            own = sound & (codes == _CODES[letter])
            own_values = from_rotation_vector(values[own]) if letter == "r" else values[own]
            tracks.append(Track(_TYPES[letter], time_s[own], own_values))
        # A marker's own stamp is 0. It was written after the newest row so far, whatever old ones came between.
        reached_s = np.maximum.accumulate(np.append(newest_s, np.where(sound, time_s, -math.inf)))
        newest_s = reached_s[-1]
        at_s = np.maximum(reached_s[1:][marked], time_s[sound].min(initial=newest_s))
        order = markers + np.arange(len(at_s))
        markers += len(at_s)
        # Two markers with no row between them are kept apart by a microsecond.
        yield [
            *tracks,
            Track(Channel.MARKER, at_s + order % _REACHES * 1e-6, (order[:, None] % _REACHES + 1).astype(float)),
        ]
