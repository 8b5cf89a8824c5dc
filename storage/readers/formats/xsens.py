"""Xsens DOT and MT Manager: a counter that wraps, and sometimes only free acceleration and an orientation."""

import re
from dataclasses import replace

from stepreach.engine.signal.quaternions import from_euler_degrees
from stepreach.storage.readers.formats.named_columns import chosen_clock, chosen_sensors
from stepreach.storage.readers.hints import Hints
from stepreach.storage.readers.tables import dates
from stepreach.storage.readers.tables.clocks import Clock
from stepreach.storage.readers.tables.layout import Layout, Sensor, named_sensors
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import Channel, Notes

_DOT_TICK_S = 1e-6
_MT_TICK_S = 1e-4
_EARTH_AXES = (r"^FreeAcc_E$", r"^FreeAcc_N$", r"^FreeAcc_U$")
_EULER_ANGLES = ((r"^Euler_X$", r"^Euler_Y$", r"^Euler_Z$"), (r"^Roll$", r"^Pitch$", r"^Yaw$"))


def layout(table: Table, hints: Hints, notes: Notes) -> Layout | None:
    counter, fine = table.find(r"^(Packet)?Counter$"), table.find(r"^SampleTimeFine$")
    from_manager = table.title.lstrip('"').startswith("//") and (counter is not None or fine is not None)
    if not from_manager and (counter is None or fine is None):
        return None
    sensors = chosen_sensors(_sensors(table), table, hints, notes)
    if fine is not None and not table.sample_cells(fine):
        fine = None
    rate = re.search(r"(?:Sample|Update) rate: *([1-9][\d]{0,4}(?:\.\d+)?)", table.title, re.IGNORECASE)
    if hints.time_column or hints.rate_hz:
        clock = chosen_clock(table, hints, notes)
    elif rate and counter is not None:
        clock = Clock(counter, 1 / float(rate[1]), wraps_at=2**16)
    elif fine is not None:
        clock = _dated(Clock(fine, _MT_TICK_S if from_manager else _DOT_TICK_S, wraps_at=2**32), table)
    else:
        clock = chosen_clock(table, hints, notes)
    if from_manager:
        return Layout("xsens-mt", clock, sensors).in_units("m/s2", "rad/s")
    return Layout("xsens-dot", clock, sensors).in_units("m/s2", "deg/s")


def _sensors(table: Table) -> list[Sensor]:
    sensors = named_sensors(table)
    if columns := table.find_all(_EARTH_AXES):
        sensors.append(Sensor(Channel.FREE, columns))
    for angles in _EULER_ANGLES:
        if columns := table.find_all(angles):
            sensors.append(Sensor(Channel.ORIENTATION, columns, convert=from_euler_degrees))
    if columns := table.find_all([f"^Quat_q{n}$" for n in range(4)]):
        sensors.append(Sensor(Channel.ORIENTATION, columns))
    return sensors


def _dated(clock: Clock, table: Table) -> Clock:
    start = re.search(r"StartTime:\W*([\d-]+_[\d:]+_\d+ GMT[-+\d:]*)", table.title)
    if not start:
        return clock
    return replace(clock, zone=dates.DateReader(start[1]).zone).starting(dates.unix_time(start[1]), table)
