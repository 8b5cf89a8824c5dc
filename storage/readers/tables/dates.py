"""Dates and times of day, as cells of a table spell them."""

import contextlib
import math
import re
import time
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

DAY_S = 86_400
_EPOCH = date(1970, 1, 1)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_UP_TO_MINUTES = re.compile(r"(?P<date>.*?)[T_ ,]*(?P<hours>\d{1,2}):(?P<minutes>\d\d)")
_FROM_SECONDS = re.compile(r"(?::(?P<whole>\d\d?))?(?:(?P<mark>[.,:_])(?P<fraction>\d+))?\s*(?P<suffix>.*)")
_SUFFIX = re.compile(
    r"(?:(?P<half>[ap])\.?m\b\.?)?\s*(?P<utc>(?:utcz|z|utc|gmt)\b)?\s*(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?"
    r"\s*[\[(]?(?P<name>[a-z][\w/+ -]*)?[\])]?",
    re.IGNORECASE,
)
_LONGEST_CELL = 100
# Hours ahead of UTC, for the short names that mean one thing. CST, IST and BST each mean several.
_SHORT_ZONES = {
    **{"WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2, "EET": 2, "EEST": 3, "MSK": 3, "SAST": 2},
    **{"EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8},
    **{"HKT": 8, "SGT": 8, "JST": 9, "KST": 9, "AWST": 8, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
}


def looks_like_time(cell: str) -> bool:
    return len(cell) < _LONGEST_CELL and re.search(r"\d:\d\d", cell) is not None


def zone_named(text: str) -> tzinfo | None:
    """The fixed offset in `Z`, `+02:00`, `GMT -04`, `+0100 [Europe/London]`, `CEST` and the like."""
    found = _SUFFIX.fullmatch(text.strip())
    if not found:
        return None
    if not (found["utc"] or found["sign"]):
        hours = (_SHORT_ZONES | {"UTC": 0, "GMT": 0}).get((found["name"] or "").upper())
        return None if hours is None else timezone(timedelta(hours=hours))
    offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
    return timezone(-offset if found["sign"] == "-" else offset) if offset < timedelta(days=1) else None


def _place_named(text: str) -> tuple[tzinfo | None, str]:
    """The zone of a place such as `Europe/London`, or else whatever is named that this device doesn't know."""
    found = _SUFFIX.fullmatch(text.strip())
    name = (found["name"] or "") if found else text.strip()
    # Android has no table of places.
    with contextlib.suppress(KeyError, ValueError, OSError):
        if "/" in name:
            return ZoneInfo(name), ""
    return None, "" if name in time.tzname else name


def readings(text: str, order: str | None) -> list[date]:
    """The dates that this could mean: two for 05/06/2024, unless the order is known."""
    parts = re.findall(r"\d+", text)
    named = [n + 1 for n, name in enumerate(_MONTHS) if name in text.lower()]
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    if named and len(parts) == 2:
        day, year = sorted(parts, key=len)
        parts, order = [day, str(named[0]), year], "dmy"
    if len(parts) != 3 or max(map(len, parts)) > 4:
        return []
    first, second, third = map(int, parts)
    if len(parts[0]) == 4:
        candidates = [(first, second, third)]
    else:
        year = third if third > 99 else 2000 + third
        orders = {"dmy": (year, second, first), "mdy": (year, first, second)}
        order = order or ("dmy" if "." in text else None)
        candidates = [orders[order]] if order else list(dict.fromkeys(orders.values()))
    dates = []
    for candidate in candidates:
        with contextlib.suppress(ValueError):
            dates.append(date(*candidate))
    return dates


def local_offset_s(wall_s: float, zone: tzinfo | None) -> float:
    """How far ahead of UTC a wall clock was, in that zone or else in this device's."""
    try:
        wall = datetime.fromtimestamp(wall_s, UTC).replace(tzinfo=zone)
        offset = (wall if zone else wall.astimezone()).utcoffset()
    except (ValueError, OverflowError, OSError):
        return 0.0
    return offset.total_seconds() if offset else 0.0


class DateReader:
    """Reads cells spelled like the first. They give Unix time where `dated`, else seconds from the first midnight."""

    def __init__(self, first: str, order: str | None = None, zone: tzinfo | None = None) -> None:
        self._order = order
        # Minutes and seconds each recur from row to row, so a day's dates are read in a few seconds.
        self._minute = lru_cache(maxsize=64)(self._minute_s)
        self._rest = lru_cache(maxsize=65_536)(_seconds_and_suffix)
        first = first.strip(' "')
        cut = first.find(":") + 3
        found = _UP_TO_MINUTES.fullmatch(first[:cut])
        self.has_days = bool(found and found["date"])
        self._first_days = readings(found["date"], order) if found else []
        self.dated = len(self._first_days) == 1
        self.ambiguous = len(self._first_days) > 1
        suffix = _seconds_and_suffix(first[cut:])[1]
        own_zone = zone_named(suffix)
        place, self.unknown_zone = (None, "") if own_zone else _place_named(suffix)
        self.zone, self.states_zone = own_zone or place or zone, own_zone is not None
        # A stopwatch's 53:20.1 has no hours.
        self.stopwatch = not self.has_days and first.count(":") == 1
        self._offset_s = 0.0
        if self.dated and not self.states_zone:
            self._offset_s = local_offset_s(self.seconds(first), self.zone)
            self._minute.cache_clear()

    def seconds(self, cell: str) -> float:
        cut = cell.find(":") + 3
        seconds, suffix = self._rest(cell[cut:])
        return self._minute(cell[:cut], suffix) + seconds

    def _minute_s(self, text: str, suffix: str) -> float:
        found = _UP_TO_MINUTES.fullmatch(text.strip(' "')) if len(text) < 60 else None
        if not found:
            return math.nan
        hours, minutes = int(found["hours"]), int(found["minutes"])
        if self.stopwatch:
            return hours * 60 + minutes
        if re.match(r"[ap](\.|m\b)", suffix, re.IGNORECASE):
            hours = hours % 12 + (12 if suffix[0] in "pP" else 0)
        zone = zone_named(suffix)
        offset_s = self._offset_s if zone is None else local_offset_s(0, zone)
        return self._days(found["date"]) * DAY_S + hours * 3600 + minutes * 60 - offset_s

    def _days(self, text: str) -> float:
        if not self._first_days:
            return 0
        # Whichever way round the dates are meant, the right reading is the one nearest to the first row's.
        pairs = [(day, first) for day in readings(text, self._order) for first in self._first_days]
        if not pairs:
            return math.nan
        day, first = min(pairs, key=lambda pair: abs(pair[0] - pair[1]))
        return (day - (_EPOCH if self.dated else first)).days


def _seconds_and_suffix(text: str) -> tuple[float, str]:
    found = _FROM_SECONDS.fullmatch(text.strip(' "')) if len(text) < _LONGEST_CELL else None
    if not found:
        return math.nan, ""
    fraction = found["fraction"] or "0"
    # After a colon come milliseconds, which some apps don't pad.
    part_s = int(fraction) / 1000 if found["mark"] == ":" and len(fraction) < 3 else float(f"0.{fraction}")
    return int(found["whole"] or 0) + part_s, found["suffix"]


def unix_time(text: str, order: str | None = None, zone: tzinfo | None = None) -> float | None:
    """Of one date with its time, if it can be told."""
    reader = DateReader(text, order, zone)
    return time_s if reader.dated and math.isfinite(time_s := reader.seconds(text)) else None
