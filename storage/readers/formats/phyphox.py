"""phyphox counts seconds of measuring, and the events in `meta/time.csv` say when that started and paused."""

import math
from dataclasses import replace
from itertools import pairwise

from stepreach.engine.messages import message
from stepreach.storage.readers.tables import dates, numbers
from stepreach.storage.readers.tables.clocks import Clock, is_unix_time
from stepreach.storage.readers.tracks import Notes

# The phone may have been moved in the shortest pause, and every measure takes a gap of over a second for a break.
_SHORTEST_PAUSE_S = 1.05


def with_events(clock: Clock, events: list[dict[str, str]], notes: Notes) -> Clock:
    starts = [event for event in events if event.get("event") == "START"]
    if not starts:
        return clock
    pauses = []
    for (was_s, was_unix_s), (at_s, unix_s) in pairwise(map(_times_s, starts)):
        if at_s > was_s:
            length_s = (unix_s - was_unix_s) - (at_s - was_s)
            pauses.append((at_s, length_s if length_s > _SHORTEST_PAUSE_S else _SHORTEST_PAUSE_S))
    if len(starts) > 1:
        notes.warn(message("reading.note.pause_gaps" if pauses else "reading.note.paused"))
    clock, (_, start_s) = replace(clock, pauses=tuple(sorted(pauses))), _times_s(starts[0])
    if not is_unix_time(start_s):
        return clock
    return replace(clock, start_s=start_s, zone=dates.DateReader(starts[0].get("system time text", "")).zone)


def _times_s(event: dict[str, str]) -> tuple[float, float]:
    """Its seconds of measuring, and its Unix time. NaN for what can't be read."""
    measured_s, unix_s = (
        numbers.with_point(event.get(name, "").replace(",", ".")) for name in ("experiment time", "system time")
    )
    unix_s = dates.unix_time(event.get("system time text", "")) or unix_s
    return measured_s if math.isfinite(measured_s) else math.nan, unix_s if is_unix_time(unix_s) else math.nan
