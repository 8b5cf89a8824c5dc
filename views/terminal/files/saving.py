"""`--save` and `--date`. The command line never asks: what has no date is stored and marked so."""

import argparse
from collections.abc import Sequence
from datetime import date, datetime

from stepreach.engine.measures import merging_of
from stepreach.engine.merging import Imported
from stepreach.engine.messages import Message, message
from stepreach.engine.result import Measurement, is_credible
from stepreach.storage import clock
from stepreach.storage.readers import OpenRecording, Recording
from stepreach.storage.recording.imports import has_credible_date
from stepreach.storage.wording import say


def add_saving_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--save", action="store_true", help=say("terminal.save"))
    parser.add_argument("--date", type=_when, metavar="DATE", help=say("batch.date"))


class GivenDate:
    """`--date`, for each of a command's files in turn."""

    def __init__(self, when: date | None) -> None:
        self._when = when
        self._first_start: datetime | None = None  # by a wrong clock

    def of(self, recording: Recording | OpenRecording, found: Sequence[Measurement]) -> date | None:
        """Files that add up keep their distance from the first, or they would hide each other's hours."""
        when, start = self._when, recording.started_at
        adds_up = any(merging_of(each.kind).adding_up(each) for each in found)
        if not (when and start and adds_up) or has_credible_date(recording):
            return when
        first = self._first_start = self._first_start or start
        later = start - first if isinstance(when, datetime) else start.date() - first.date()
        return when + later if _is_credible(when + later) else None


def date_warnings(recording: Recording | OpenRecording, stored: Sequence[Imported], when: date | None) -> list[Message]:
    if any(each.result.undated for each in stored):
        return [message("batch.undated")]
    measured = has_credible_date(recording) or any("started_at" not in each.result.corrected for each in stored)
    return [message("batch.date_unused")] if when and stored and measured else []


def _when(text: str) -> date:
    try:
        when = date.fromisoformat(text) if len(text) <= len("2025-01-31") else datetime.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(say("batch.bad_date")) from None
    if not _is_credible(when):
        raise argparse.ArgumentTypeError(say("batch.incredible_date"))
    return when


def _is_credible(when: date) -> bool:
    return is_credible(when.date() if isinstance(when, datetime) else when, clock.today())
