"""A patient's records, and the row that the clinic makes of them."""

from datetime import UTC, datetime, timedelta

from stepreach.engine.care.ledger import Ledger
from stepreach.engine.care.status import Status, standing_of, status_of
from stepreach.engine.result import Conditions, Origin, Result, new_id
from stepreach.storage.codec import from_plain, to_plain

NOW = datetime(2026, 3, 31, 12, tzinfo=UTC)
TODAY = NOW.date()


def ago(days):
    return NOW - timedelta(days=days)


def walk(days_ago, symmetry=0.9, pain=None, origin=Origin.SENSOR, **conditions):
    figures = {"symmetry": symmetry}
    return Result(new_id(), "walk", ago(days_ago), 60, figures, origin, conditions=Conditions(**conditions), pain=pain)


def walks(*symmetries):
    return [walk(len(symmetries) - index, symmetry) for index, symmetry in enumerate(symmetries)]


def ledger_of(*values, start=Ledger()):  # noqa: B008
    return start.after({getattr(value, "id", None) or new_id(): value for value in values}, TODAY, dict)


def standing(ledger, now=NOW):
    stored = from_plain(to_plain(status_of(from_plain(to_plain(ledger), Ledger), TODAY)), Status)
    return standing_of(stored, now, enrolled_on=ago(90).date())


def kinds(ledger, now=NOW):
    return [alert.kind for alert in standing(ledger, now).alerts]
