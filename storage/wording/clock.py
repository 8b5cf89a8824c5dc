"""Telling a patient how wrong their device's clock is."""

from datetime import timedelta

from stepreach.storage.wording import say

_UNITS = {"years": timedelta(days=365), "days": timedelta(days=1), "hours": timedelta(hours=1)}
_NEARLY = 0.98  # a clock that is an hour out is seldom so to the second


def clock_error_text(ahead: timedelta) -> str:
    fitting = ((name, unit) for name, unit in _UNITS.items() if abs(ahead) >= _NEARLY * unit)
    name, unit = next(fitting, ("minutes", timedelta(minutes=1)))
    span = say(f"sync.clock.{name}", count=round(abs(ahead) / unit))
    return say("sync.clock.ahead" if ahead > timedelta() else "sync.clock.behind", span=span)
