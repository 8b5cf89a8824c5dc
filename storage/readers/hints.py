"""What a person can say about a file that doesn't say it itself."""

from dataclasses import dataclass

from stepreach.engine.messages import UnreadableError

# Each unit's length in seconds.
TIME_UNITS = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9}
DATE_ORDERS = ("dmy", "mdy")
DEVICES = ("watch", "phone")
# What the axis that points up reads at rest: +1 g on Android and on most sensors, and -1 g on an iPhone.
SIGNS = ("standard", "iphone")


@dataclass(frozen=True)
class Hints:
    """A column is given by its name, or by its number from 1."""

    time_column: str | None = None
    acc_columns: tuple[str, ...] | None = None
    gyr_columns: tuple[str, ...] | None = None  # empty to leave the gyroscope out
    time_unit: str | None = None
    acc_unit: str | None = None
    gyr_unit: str | None = None
    rate_hz: float | None = None  # the rows are evenly spaced, whatever their stamps say
    date_order: str | None = None
    device: str | None = None  # which to take from an export that holds a phone and its watch
    gravity_optional: bool = False  # every measure needs gravity, but describing a file doesn't
    signs: str | None = None  # of the acceleration in a table, where its maker's format doesn't fix them
    usual_device: str = "watch"  # which a measure takes where nobody chose


NO_HINTS = Hints()


class AmbiguousError(UnreadableError):
    """A file that `Hints` could make readable."""
