"""A zip with a table for each sensor, as phyphox, Sensor Logger and MetaWear export. Here the names do count."""

import csv
import re
import zipfile
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import IO

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import GRAVITY_M_S2
from stepreach.storage.readers import limits
from stepreach.storage.readers.formats import named_columns, phyphox, sensor_logger
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.streams import Bytes, check_expansion
from stepreach.storage.readers.tables import names
from stepreach.storage.readers.tables.layout import Layout, Sensor, first_of_each, listed, named_sensors
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Contents, Notes, wanted

_OTHER_ZIPS = (
    (r"^xl/|^content\.xml$|^Index/Document\.iwa$", "reading.workbook"),
    (r"^(word|ppt)/", "reading.document"),
    (r"^(log|activity)\.bin$", "reading.other_export"),
)
_NO_RECORDING = re.compile(
    r"(^|/)(__MACOSX/|\.)|/$|\.(jpe?g|png|mp4|m4a|caf|3gp|pdf|md|phyphox)$|readme", re.IGNORECASE
)
_ENCRYPTED = 0x1
# A phone and its watch have fewer between them.
_MOST_SENSORS = 24


@dataclass(frozen=True)
class Member:
    archive: zipfile.ZipFile
    info: zipfile.ZipInfo

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.info.filename.replace("\\", "/"))

    def open(self) -> IO[bytes]:
        if self.info.flag_bits & _ENCRYPTED:
            raise UnreadableError("reading.password")
        # Python bounds what one read unpacks only for deflate.
        if self.info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableError("reading.other_packing")
        try:
            return self.archive.open(self.info)
        except (NotImplementedError, ValueError) as error:
            raise UnreadableError("reading.damaged") from error

    def content(self) -> Bytes:
        return Bytes(self.open(), self.info.file_size)

    def records(self) -> list[dict[str, str]]:
        """The rows of a small table of text."""
        lines = self.content().start_text().splitlines()[:1000]
        separator = max("\t;,", key=lines[0].count) if lines else ","
        try:
            return list(csv.DictReader(lines, delimiter=separator, restval=""))
        except csv.Error:
            return []


def members_of(stream: IO[bytes], size: int) -> list[Member]:
    try:
        archive = zipfile.ZipFile(stream)
    except (NotImplementedError, ValueError) as error:
        raise UnreadableError("reading.damaged") from error
    for pattern, key in _OTHER_ZIPS:
        if any(re.search(pattern, name) for name in archive.namelist()):
            raise UnreadableError(key)
    infos = [info for info in archive.infolist() if info.file_size and not _NO_RECORDING.search(info.filename)]
    if not infos:
        raise UnreadableError("reading.empty_zip")
    if len(infos) > limits.MOST_TABLES_IN_ZIP:
        raise UnreadableError("reading.many_members", most=limits.MOST_TABLES_IN_ZIP)
    check_expansion(sum(info.file_size for info in infos), size)
    return [Member(archive, info) for info in infos]


def read(members: list[Member], hints: Hints, notes: Notes) -> Contents | Member:
    """Where the zip just packs one recording, that member, which is then read as if it had come alone."""
    tables = _motion_tables(members)
    named = any(_logger_name(member) == stream.sensor for member in tables for stream in sensor_logger.STREAMS)
    needs_zip = any(name.bare and name.axis for table in tables.values() for name in table.names) or any(
        member.path.parent.name == "meta" for member in members
    )
    if named and all(map(sensor_logger.recognises, tables.values())):
        parts = _sensor_logger(members, tables, hints, notes)
    elif len(tables or members) == 1 and not needs_zip:
        return next(iter(tables or members))
    else:
        parts = _by_names(members, tables, hints, notes)
    scales = {sensor.channel: sensor.scale for _, layout in parts for sensor in layout.sensors}
    if not scales:
        raise UnreadableError("reading.no_accelerometer")
    first = parts[0][1]
    signs = next((part.signs for _, part in parts for s in part.sensors if s.channel in ACCELERATIONS), first.signs)
    feeds = [layout.feed(table, notes) for table, layout in parts]
    return Contents(first.format, scales, feeds, first.clock.zone, signs=signs)


def _motion_tables(members: list[Member]) -> dict[Member, Table]:
    tables = {}
    for member in members:
        content = member.content()
        # Beside the motion lie tables of anything else, which needn't be readable.
        with suppress(UnreadableError):
            if named_sensors(table := Table(content)):
                tables[member] = table
        if len(tables) > _MOST_SENSORS:
            raise UnreadableError("reading.several_recordings", names=listed([member.path.name for member in tables]))
    return tables


def _logger_name(member: Member) -> str:
    return sensor_logger.sensor_name(member.path.stem)


def _sensor_logger(
    members: list[Member], tables: dict[Member, Table], hints: Hints, notes: Notes
) -> list[tuple[Table, Layout]]:
    by_name = {_logger_name(member): table for member, table in tables.items()}
    if len(by_name) < len(tables):
        raise UnreadableError("reading.several_recordings", names=listed(sorted({str(m.path.parent) for m in tables})))
    metadata = [record for member in members if _logger_name(member) == "metadata" for record in member.records()]
    apple_frame = bool(metadata) and sensor_logger.in_apple_frame(metadata[0])
    streams = sensor_logger.chosen_streams(by_name, hints, notes)
    signs = sensor_logger.signs_of(metadata[0] if metadata else {}, streams)
    parts = []
    for name, table in by_name.items():
        found = [sensor_logger.sensor_in(table, stream, apple_frame) for stream in streams if stream.sensor == name]
        if sensors := [sensor for sensor in found if sensor]:
            clock = named_columns.chosen_clock(table, hints, notes)
            parts.append((table, Layout(sensor_logger.FORMAT, clock, sensors, signs=signs)))
    return parts


def _by_names(
    members: list[Member], tables: dict[Member, Table], hints: Hints, notes: Notes
) -> list[tuple[Table, Layout]]:
    if not tables:
        raise UnreadableError("reading.empty_zip")
    offered = {member: _sensors(member, table) for member, table in tables.items()}
    _tell_by_size(offered, tables)
    needed = wanted({sensor.channel for sensors in offered.values() for sensor in sensors})
    for channel in needed:
        rivals = [member.path.name for member in offered if any(s.channel is channel for s in offered[member])]
        if len(rivals) > 1:
            raise UnreadableError("reading.several_recordings", names=listed(rivals))
    events = [record for member in members if member.path.match("meta/time.csv") for record in member.records()]
    parts = []
    for member, table in tables.items():
        if sensors := [sensor for sensor in offered[member] if sensor.channel in needed]:
            clock = phyphox.with_events(named_columns.chosen_clock(table, hints, notes), events, notes)
            signs = named_columns.signs_of(table, sensors)
            parts.append((table, Layout(named_columns.format_of(table), clock, sensors, signs=signs)))
    return parts


def _tell_by_size(offered: dict[Member, list[Sensor]], tables: dict[Member, Table]) -> None:
    """In an unknown language, linear acceleration shows only in being small beside the accelerometer."""
    sizes_m_s2 = {
        member: tables[member].sample_size(sensor.columns) * sensor.scale
        for member, sensors in offered.items()
        for sensor in sensors
        if sensor.channel is Channel.ACCELERATION and sensor.unit and len(sensors) == 1
    }
    if any(size > GRAVITY_M_S2 * 0.75 for size in sizes_m_s2.values()):
        for member in [member for member, size in sizes_m_s2.items() if size < GRAVITY_M_S2 / 2]:
            offered[member] = [replace(offered[member][0], channel=Channel.LINEAR)]


def _sensors(member: Member, table: Table) -> list[Sensor]:
    """Where the columns are a bare x, y and z, only the member's name tells which sensor they are."""
    named = names.sensor_named(member.path.stem)
    sensors = []
    for sensor in named_sensors(table):
        if sensor.channel is Channel.ACCELERATION and table.names[sensor.columns[0]].bare:
            if named is None and sensor.unit is None and re.search("mag|orient|loc", member.path.stem.lower()):
                continue
            if named in (Channel.LINEAR, Channel.GRAVITY) or (named is Channel.GYROSCOPE and sensor.unit is None):
                sensor = replace(sensor, channel=named)
        sensors.append(sensor)
    return first_of_each(sensors)
