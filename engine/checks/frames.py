"""`Samples` from a table with a plain recording's columns. pandas is never imported."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

import numpy as np
from numpy.typing import ArrayLike

from stepreach.engine.checks import conversion
from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import Floats, Frame, Marker, Samples

_ACC = ("acc_x", "acc_y", "acc_z")
_GYR = ("gyr_x", "gyr_y", "gyr_z")

Table = Frame | Mapping[str, ArrayLike]


def from_frame(frame: Table, acc_unit: str, gyr_unit: str, signs: str | None) -> Samples:
    if not isinstance(frame, Frame | Mapping):
        raise UnreadableError("arrays.not_a_frame")
    names = list(frame if isinstance(frame, Mapping) else frame.columns)
    needed = ("time_s", *_ACC, *(_GYR if set(_GYR) & set(names) else ()))
    if unclear := [name for name in needed if names.count(name) != 1]:
        raise UnreadableError("arrays.columns", names=", ".join(unclear))
    time_s, clock = conversion.seconds(frame["time_s"])
    # The app's export says in its first row when it began, and whether its signs are in doubt.
    about = {name: _first_cell(frame, name) for name in ("signs", "start_time") if name in names}
    samples = Samples.from_arrays(
        time_s,
        _columns(frame, _ACC, len(time_s)),
        _columns(frame, _GYR, len(time_s)) if _GYR[0] in names else None,
        acc_unit=acc_unit,
        gyr_unit=gyr_unit,
        signs=signs or ("standard" if about.get("signs", "").lower() in ("", "standard") else "unknown"),
        markers=_markers(time_s, _columns(frame, ("marker",), len(time_s))[:, 0]) if "marker" in names else (),
    )
    if about.get("start_time") and not clock.clock_start_s:
        clock = conversion.clock_from(_moment(about["start_time"]), float(time_s[np.isfinite(time_s)][0]))
    return replace(samples, provenance=replace(samples.provenance, clock_start_s=clock.clock_start_s, zone=clock.zone))


def _columns(frame: Table, names: tuple[str, ...], rows: int) -> Floats:
    columns = {name: conversion.numbers(frame[name], name) for name in names}
    if uneven := [name for name, column in columns.items() if column.shape != (rows,)]:
        raise UnreadableError("arrays.column_length", name=uneven[0], rows=rows)
    return np.column_stack(list(columns.values()))


def _first_cell(frame: Table, name: str) -> str:
    cell = next(np.asarray(frame[name], object).flat, None)
    return "" if conversion.is_missing(cell) else str(cell).strip()


def _moment(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise UnreadableError("arrays.start_time") from None


def _markers(time_s: Floats, numbers: Floats) -> list[Marker]:
    """0 is no marker. One on a row without a time takes it from the rows around."""
    rows, timed = np.flatnonzero(np.nan_to_num(numbers)), np.flatnonzero(np.isfinite(time_s))
    if not len(timed):
        return []
    at_s = np.interp(rows, timed, time_s[timed])
    return [Marker(*each) for each in zip(at_s.tolist(), numbers[rows].tolist(), strict=True)]
