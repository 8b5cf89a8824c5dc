"""Axivity's CSV: no header; a date or Unix seconds, then g, then for the AX6 degrees a second."""

from stepreach.storage.readers.formats.named_columns import chosen_sensors
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.tables import dates
from stepreach.storage.readers.tables.clocks import clock_of, is_unix_time
from stepreach.storage.readers.tables.layout import Layout, Sensor
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import Channel, Notes, Signs


def layout(table: Table, hints: Hints, notes: Notes) -> Layout | None:
    if table.header or not table.sample or hints.time_column:
        return None
    width = sum(bool(table.sample_cells(column)) for column in range(table.width))
    stamps = table.sample_numbers(0)
    dated = dates.looks_like_time(table.sample[0][0]) or (len(stamps) and is_unix_time(stamps[0]))
    # Nothing but its shape and the size of its numbers tells this from any other table without a header.
    if width not in (4, 7) or not dated or not 0.5 < table.sample_size((1, 2, 3)) < 3:
        return None
    sensors = [Sensor(Channel.ACCELERATION, (1, 2, 3), "g")]
    if width == 7:
        sensors.append(Sensor(Channel.GYROSCOPE, (4, 5, 6), "deg/s"))
    clock = clock_of(table, hints, notes, 0)
    return Layout("axivity-csv", clock, chosen_sensors(sensors, table, hints, notes), signs=Signs.UNKNOWN)
