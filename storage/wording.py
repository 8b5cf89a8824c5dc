"""The catalogue of every sentence, and numbers and dates as the user's locale writes them."""

import os
import string
import tomllib
from collections.abc import Iterator
from contextvars import ContextVar
from datetime import date, datetime, time
from functools import cache
from typing import TYPE_CHECKING, Any

from stepreach.engine.figures import Figure
from stepreach.engine.messages import Message
from stepreach.storage.folders import ASSETS

if TYPE_CHECKING:
    from babel import Locale

_DEFAULT_LOCALE = "en_GB"
# One server draws pages for browsers of several locales.
_locale_name: ContextVar[str] = ContextVar("locale_name", default="")


def use_locale(name: str) -> None:
    _locale_name.set(name)


def say(what: str | Message, /, **values: object) -> str:
    """The sentence for a key. Where the key has the forms `one` and `other`, the value `count` chooses."""
    if isinstance(what, Message):
        # A stored or synced message may come from another release, whose keys and values differ.
        try:
            return say(what.key, **what.values)
        except (KeyError, ValueError, TypeError):
            return what.key
    sentences = catalogue()
    if what not in sentences and "count" in values:
        what += ".one" if values["count"] == 1 else ".other"
    return _LocalFormatter().vformat(sentences[what], (), values)


def paragraphs(key: str) -> list[str]:
    """A longer text, which the catalogue holds with a line to each paragraph."""
    return say(key).strip().splitlines()


def has_wording(key: str) -> bool:
    return key in catalogue()


def kind_name(kind: str) -> str:
    return catalogue().get(f"kind.{kind}", kind)


def figure_label(key: str) -> str:
    return catalogue().get(f"figure.{key}", key)


def unit_text(code: str) -> str:
    return catalogue().get(f"unit.{code}", code)


def with_unit(label: str, code: str) -> str:
    unit = unit_text(code)
    return f"{label} ({unit})" if unit else label


def figure_text(figure: Figure, value: float | None) -> str:
    if value is None:
        return say("common.cannot_tell")
    return f"{number_text(value, figure.decimals)} {unit_text(figure.unit)}".strip()


def number_text(value: float, decimals: int = 0) -> str:
    from babel.numbers import format_decimal

    return format_decimal(value, "#,##0" + ("." + "0" * decimals if decimals else ""), locale=_locale())


def date_text(day: date) -> str:
    from babel.dates import format_date

    return format_date(day, "medium", locale=_locale())


def month_name(day: date) -> str:
    from babel.dates import format_date

    return format_date(day, "LLL", locale=_locale())


def time_text(clock: time) -> str:
    from babel.dates import format_time

    return _plain_spaces(format_time(clock, "short", locale=_locale()))


def moment_text(moment: datetime) -> str:
    """As the clock read where it happened."""
    return _plain_spaces(f"{date_text(moment.date())}, {time_text(moment.time())}")


def duration_text(seconds: float) -> str:
    minutes, rest_s = divmod(round(seconds), 60)
    if minutes >= 60:
        return say("common.hours_minutes", hours=minutes // 60, minutes=minutes % 60)
    if minutes and rest_s:
        return say("common.minutes_seconds", minutes=minutes, seconds=rest_s)
    return say("common.minutes", minutes=minutes) if minutes else say("common.seconds", seconds=rest_s)


def catalogue() -> dict[str, str]:
    """In the user's language where there is a file for it, and in English for the rest."""
    return _catalogue_in(_chosen_locale()[:2].lower())


@cache
def _catalogue_in(language: str) -> dict[str, str]:
    own: dict[str, str] = {}
    if language.isalpha():
        folder = ASSETS / "wording"
        for file in (*folder.glob(f"{language}.toml"), *sorted(folder.glob(f"{language}/[!.]*.toml"))):
            own.update(_flattened(tomllib.loads(file.read_text(encoding="utf-8"))))
    return own if language == "en" else _catalogue_in("en") | own


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, entry in table.items():
        if isinstance(entry, dict):
            yield from _flattened(entry, f"{prefix}{key}.")
        else:
            yield prefix + key, entry


class _LocalFormatter(string.Formatter):
    """Writes `{speed:.2f}` with the locale's separators."""

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, int | float) and format_spec.startswith(".") and format_spec.endswith("f"):
            return number_text(value, int(format_spec[1:-1]))
        return str(super().format_field(value, format_spec))


def _plain_spaces(text: str) -> str:
    return text.replace("\u202f", " ")  # the app's font lacks the narrow space


def _chosen_locale() -> str:
    return _locale_name.get() or os.environ.get("LC_ALL") or os.environ.get("LANG") or _DEFAULT_LOCALE


def _locale() -> "Locale":
    return _parsed_locale(_chosen_locale())


@cache
def _parsed_locale(name: str) -> "Locale":
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(name.partition(".")[0].replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        return Locale.parse(_DEFAULT_LOCALE)
