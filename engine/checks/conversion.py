"""Whatever a caller holds numbers or times in, as new arrays of floats. What is missing becomes NaN."""

from __future__ import annotations

from datetime import datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import Floats, Provenance

# How an empty cell prints, in Python, NumPy and pandas.
_MISSING = ("", "None", "nan", "<NA>", "NaT")
# Stamps that are coarser than this would show as jitter in a step's time.
_COARSEST_STAMP_S = 0.002


def is_missing(cell: object) -> bool:
    return str(cell).strip() in _MISSING


def numbers(given: ArrayLike, name: str) -> Floats:
    array = _array(given, name)
    if array.dtype.kind in "iuf":
        return np.array(array, float, order="C")
    if array.dtype.kind in "OU":
        try:
            return np.array([np.nan if is_missing(cell) else float(cell) for cell in array.flat]).reshape(array.shape)
        except (TypeError, ValueError, OverflowError):
            pass
    raise UnreadableError("arrays.not_numbers", name=name)


def vectors(given: ArrayLike, name: str, rows: int) -> Floats:
    array = numbers(given, name)
    if array.shape == (rows, 3):
        return array
    if array.shape == (3, rows):
        raise UnreadableError("arrays.transposed", name=name)
    if not rows and not array.size:
        return np.empty((0, 3))
    raise UnreadableError("arrays.shape", name=name, shape=str(array.shape), rows=rows)


def seconds(given: ArrayLike) -> tuple[Floats, Provenance]:
    """Numbers stay as they are. Dates become seconds from the first, and the provenance says when that was."""
    array = _array(given, "time_s")
    if array.ndim != 1:
        raise UnreadableError("arrays.time_shape", shape=str(array.shape))
    if array.dtype.kind == "m":
        return array / np.timedelta64(1, "s"), Provenance()
    if array.dtype.kind == "M" and len(known := array[~np.isnat(array)]):
        return (array - known[0]) / np.timedelta64(1, "s"), clock_from(known[0].astype("datetime64[us]").item())
    first = next((cell for cell in array if not is_missing(cell)), None) if array.dtype.kind == "O" else None
    if isinstance(first, datetime):
        stamps_s = np.array([_unix_s(cell) if _is_date(cell) else np.nan for cell in array])
        return np.round(stamps_s - _unix_s(first), 6), clock_from(first)
    if isinstance(first, timedelta):
        elapsed_s = [cell.total_seconds() if isinstance(cell, timedelta) else cell for cell in array]
        return numbers(elapsed_s, "time_s"), Provenance()
    time_s = numbers(array, "time_s")
    if array.dtype.kind == "f" and array.itemsize < 8:
        largest = np.abs(array[np.isfinite(time_s)]).max(initial=0)
        if np.spacing(largest) > _COARSEST_STAMP_S:
            raise UnreadableError("arrays.coarse_time", kind=str(array.dtype))
    return time_s, Provenance()


def clock_from(start: datetime, first_s: float = 0.0) -> Provenance:
    """Of samples whose time `first_s` was that moment. A moment without a zone is in this device's, as in a file."""
    try:
        return Provenance(clock_start_s=_unix_s(start) - first_s, zone=start.tzinfo)
    except (TypeError, ValueError, OverflowError, OSError):  # a year that no clock can have meant
        return Provenance()


def _unix_s(moment: datetime) -> float:
    return datetime.timestamp(moment)  # pandas' own method takes a moment without a zone for UTC


def _is_date(cell: object) -> bool:
    return isinstance(cell, datetime) and not is_missing(cell)


def _array(given: ArrayLike, name: str) -> NDArray[Any]:
    try:
        return _unmasked(given) if isinstance(given, np.ma.MaskedArray) else np.asarray(given)
    except (TypeError, ValueError):
        raise UnreadableError("arrays.not_numbers", name=name) from None


def _unmasked(array: np.ma.MaskedArray[Any, Any]) -> NDArray[Any]:
    kind = array.dtype.kind
    missing = np.array("NaT", array.dtype) if kind in "mM" else np.nan if kind in "iuf" else None
    return np.where(np.ma.getmaskarray(array), missing, array.data)  # type: ignore[arg-type]
