"""Any table whose header says what its columns hold: the plain recording, most apps' exports, and unknown ones."""

import re
from dataclasses import replace

from stepreach.storage.readers.hints import AmbiguousError, Hints
from stepreach.storage.readers.tables.clocks import Clock, clock_of
from stepreach.storage.readers.tables.layout import (
    Layout,
    Sensor,
    check_has_acceleration,
    column_labelled,
    first_of_each,
    listed,
    named_sensors,
    with_hints,
)
from stepreach.storage.readers.tables.table import Table
from stepreach.storage.readers.tracks import ACCELERATIONS, Channel, Notes, Signs, wanted

# By the header, with its cells joined by commas.
_FORMATS = {
    "plain": r"(^|,)acc_x\b",
    "physics-toolbox": r"^time,gFx",
    "androsensor": r"time since start in ms",
    "metawear": r"^epoch? \(ms\),",
    "x-io": r"accelerometer x \(g\)",
    "phyphox": r"^\w+ \(s\),[^,]*x \((m/s.{1,2}|rad/s)\)",
}
_HELD = ("physics-toolbox", "androsensor")


def format_of(table: Table) -> str:
    header = ",".join(table.header)[:2000]
    return next((name for name, pattern in _FORMATS.items() if re.search(pattern, header, re.IGNORECASE)), "table")


def signs_of(table: Table, sensors: list[Sensor]) -> Signs:
    name = format_of(table)
    if name == "plain" and all(sensor.stem == "acc" for sensor in sensors if sensor.channel in ACCELERATIONS):
        return Signs.AGREED if _first_cell(table, "signs").lower() in ("", "standard") else Signs.UNKNOWN
    # Any app may name a column as x-io does, and only Physics Toolbox's Android version has a TgF.
    proof = {"x-io": r"^gyroscope x \(deg/s\)", "physics-toolbox": r"^TgF"}.get(name)
    return Signs.UNKNOWN if name in ("plain", "table") or (proof and table.find(proof) is None) else Signs.FIXED


def layout(table: Table, hints: Hints, notes: Notes) -> Layout:
    name = format_of(table)
    sensors = [replace(sensor, unit="g") if sensor.stem == "gf" else sensor for sensor in named_sensors(table)]
    if name == "physics-toolbox":  # its `a` has no gravity
        sensors = [sensor for sensor in sensors if sensor.stem != "a"]
    sensors = chosen_sensors(sensors, table, hints, notes, must_be_clear=True)
    clock, signs = chosen_clock(table, hints, notes), signs_of(table, sensors)
    return Layout(name, clock, sensors, held=name in _HELD, signs=signs, exported_from=_first_cell(table, "result.?id"))


def _first_cell(table: Table, pattern: str) -> str:
    """Our own export writes what holds for the whole recording in its first row."""
    column = table.find(f"^{pattern}$")
    return "" if column is None else next(iter(table.sample_cells(column)), "")


def chosen_sensors(
    sensors: list[Sensor], table: Table, hints: Hints, notes: Notes, *, must_be_clear: bool = False
) -> list[Sensor]:
    """One for each channel that is needed. Of two alike the first is taken, unless it `must_be_clear`."""
    sensors = with_hints(sensors, table, hints)
    check_has_acceleration(sensors, table, hints, notes)
    if any(sensor.stem and sensor.channel is Channel.ACCELERATION for sensor in sensors):
        # Beside a named accelerometer, a bare x, y and z are something else, such as a position.
        sensors = [s for s in sensors if s.stem or s.unit or s.channel is not Channel.ACCELERATION]
    channels = {sensor.channel for sensor in sensors}
    # What is named acceleration may turn out to lack gravity, which these can then give back.
    needed = wanted(channels) | (channels & {Channel.GRAVITY, Channel.ORIENTATION})
    for channel in needed if must_be_clear else ():
        rivals = [table.labels[sensor.columns[0]] for sensor in sensors if sensor.channel is channel]
        if len(rivals) > 1 and channel not in (Channel.GRAVITY, Channel.ORIENTATION):
            raise AmbiguousError("reading.several_sensors", columns=listed(rivals))
    return first_of_each([sensor for sensor in sensors if sensor.channel in needed])


def chosen_clock(table: Table, hints: Hints, notes: Notes) -> Clock:
    return clock_of(table, hints, notes, column_labelled(table, hints.time_column) if hints.time_column else None)
