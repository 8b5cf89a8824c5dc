"""Which columns of a table hold which sensor, and the reading of them into tracks."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.engine.messages import UnreadableError, message
from stepreach.engine.samples import Floats
from stepreach.storage.readers.align import LONGEST_HOLE_S
from stepreach.storage.readers.hints import AmbiguousError, Hints
from stepreach.storage.readers.tables import numbers
from stepreach.storage.readers.tables.clocks import Clock, Ticker
from stepreach.storage.readers.tables.table import CellReader, Table
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Contents, Feed, Notes, Signs, Track

_REACHES = range(1, 10)


@dataclass(frozen=True)
class Sensor:
    channel: Channel
    columns: tuple[int, ...]
    unit: str | None = None  # None where nothing names it: SI, unless physics says otherwise
    sign: int = 1
    stem: str = ""
    clock: Clock | None = None  # where it has stamps of its own
    convert: Callable[[Floats], Floats] | None = None

    @property
    def scale(self) -> float:
        units = GYR_UNITS if self.channel is Channel.GYROSCOPE else ACC_UNITS
        return self.sign * units.get(self.unit or "", 1.0)


@dataclass(frozen=True)
class Layout:
    format: str
    clock: Clock
    sensors: list[Sensor]
    held: bool = False  # a row repeats each sensor's last value until that sensor speaks again
    inverted_if_in_g: bool = False
    signs: Signs = Signs.FIXED
    exported_from: str = ""

    def in_units(self, acceleration: str, gyroscope: str) -> "Layout":
        """For a format whose units are known, though its columns don't name them."""
        units = {Channel.GYROSCOPE: gyroscope} | dict.fromkeys((*ACCELERATIONS, Channel.GRAVITY), acceleration)
        return replace(self, sensors=[replace(s, unit=s.unit or units.get(s.channel)) for s in self.sensors])

    def contents(self, table: Table, notes: Notes) -> Contents:
        scales = {sensor.channel: sensor.scale for sensor in self.sensors}
        feeds = [self.feed(table, notes)]
        return Contents(
            self.format, scales, feeds, self.clock.zone, self.inverted_if_in_g, self.signs, self.exported_from
        )

    def feed(self, table: Table, notes: Notes) -> Feed:
        tickers = {clock: Ticker(clock) for clock in {sensor.clock or self.clock for sensor in self.sensors}}
        stamped = [clock.column for clock in tickers if clock.column is not None]
        columns = sorted({*stamped, *(column for sensor in self.sensors for column in sensor.columns)})
        readers: dict[int, CellReader] = {
            c.column: c.reader.seconds for c in tickers if c.reader and c.column is not None
        }
        readers |= {sensor.columns[0]: _marker for sensor in self.sensors if sensor.channel is Channel.MARKER}
        for rows in table.rows(columns, readers):
            times_s = {
                clock: ticker.seconds(None if clock.column is None else rows[:, columns.index(clock.column)], len(rows))
                for clock, ticker in tickers.items()
            }
            tracks, used = [], np.zeros(len(rows), bool)
            for sensor in self.sensors:
                time_s, values = times_s[sensor.clock or self.clock], rows[:, list(map(columns.index, sensor.columns))]
                whole = np.isfinite(time_s + values @ np.ones(len(sensor.columns)))
                used |= whole
                if not whole.all():
                    time_s, values = time_s[whole], values[whole]
                track = Track(sensor.channel, time_s, sensor.convert(values) if sensor.convert else values)
                tracks.append(_without_held_rows(track) if self.held and len(track) else track)
            notes.unreadable_rows += int(np.count_nonzero(~used))
            yield tracks


def named_sensors(table: Table) -> list[Sensor]:
    """Every sensor whose axes the header names and whose columns hold numbers, from left to right."""
    groups: dict[tuple[Channel, str, str | None, int], dict[str, int]] = {}
    for column, name in enumerate(table.names):
        if name.channel and name.axis:
            # The same names again are a second sensor.
            copy = table.names[:column].count(name)
            groups.setdefault((name.channel, name.stem, name.unit, copy), {})[name.axis] = column
    sensors = []
    for (channel, stem, unit, _), axes in groups.items():
        order = "wxyz" if channel is Channel.ORIENTATION else "xyz"
        if all(axis in axes for axis in order) and all(table.has_numbers(axes[axis]) for axis in order):
            sensors.append(Sensor(channel, tuple(axes[axis] for axis in order), unit, stem=stem))
    if (marker := table.find(r"^markers?$")) is not None:
        sensors.append(Sensor(Channel.MARKER, (marker,)))
    return sensors


def first_of_each(sensors: list[Sensor]) -> list[Sensor]:
    return list({sensor.channel: sensor for sensor in reversed(sensors)}.values())


def with_hints(sensors: list[Sensor], table: Table, hints: Hints) -> list[Sensor]:
    """The columns that a person chose take the place of those found by name."""
    for labels, replaced in ((hints.acc_columns, ACCELERATIONS), (hints.gyr_columns, (Channel.GYROSCOPE,))):
        if labels is None:
            continue
        columns = tuple(column_labelled(table, label) for label in labels)
        known = [sensor for sensor in sensors if sensor.columns == columns and sensor.channel in replaced]
        sensors = [sensor for sensor in sensors if sensor.channel not in replaced]
        if columns:
            unit = table.names[columns[0]].unit if columns[0] < len(table.names) else None
            sensors += known or [Sensor(replaced[0], columns, unit)]
    return sensors


def column_labelled(table: Table, label: str) -> int:
    labels = [name.casefold() for name in table.labels]
    label = label.strip()
    if label.casefold() in labels:
        return labels.index(label.casefold())
    if label.isdecimal() and len(label) < 5 and 1 <= int(label) <= table.width:
        return int(label) - 1
    raise AmbiguousError("reading.no_such_column", name=label[:40], columns=listed(table.labels))


def check_has_acceleration(sensors: list[Sensor], table: Table, hints: Hints, notes: Notes) -> None:
    """Refuses a table without acceleration, for the most telling cause."""
    channels = {sensor.channel for sensor in sensors}
    if channels & set(ACCELERATIONS):
        if Channel.GYROSCOPE not in channels and _names_gyroscope(table) and hints.gyr_columns is None:
            notes.warn(message("reading.note.empty_gyroscope"))
        return
    if not table.sample:
        raise UnreadableError("reading.no_rows" if len(table.header) > 2 else "reading.unknown")
    for column, name in enumerate(table.names):
        if name.channel in ACCELERATIONS and (cells := table.sample_cells(column)) and not table.has_numbers(column):
            raise UnreadableError("reading.not_numbers", column=listed([table.labels[column]]), cell=listed(cells[:1]))
    if channels - {Channel.MARKER}:
        raise UnreadableError("reading.no_accelerometer")
    if table.find(r"^axis ?[123]$|counts?\b|^steps$|^activity$|vector magnitude|^(svm|enmo)") is not None:
        raise UnreadableError("reading.counts")
    if max(sum(map(numbers.is_number, row)) for row in table.sample) < 3:
        raise UnreadableError("reading.unknown")
    if table.header:
        raise AmbiguousError("reading.unknown_columns", columns=listed(table.labels))
    raise AmbiguousError("reading.no_header")


def listed(labels: list[str]) -> str:
    """Short enough for a sentence, and safe to print."""
    text = "".join(c if c.isprintable() else " " for c in ", ".join(labels)[:200])
    return text if len(text) <= 120 else text[:119] + "…"


def _names_gyroscope(table: Table) -> bool:
    return any(name.channel is Channel.GYROSCOPE for name in table.names)


@lru_cache(maxsize=64)  # nearly every cell is empty, and a cached call is far quicker
def _marker(cell: str) -> float:
    number = numbers.with_point(cell)
    return number if number in _REACHES else math.nan


def _without_held_rows(track: Track) -> Track:
    """A value that stays for long is a sensor at rest, and its rows are kept so that they leave no gap."""
    changed = np.append(True, np.any(track.values[1:] != track.values[:-1], axis=1))
    lasts_s = np.diff(track.time_s[changed], append=track.time_s[-1])
    keep = changed | (lasts_s > LONGEST_HOLE_S)[np.cumsum(changed) - 1]
    return Track(track.channel, track.time_s[keep], track.values[keep])
