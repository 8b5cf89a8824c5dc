"""Which results a list shows, and in what order."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from stepreach.engine.figures import Better
from stepreach.engine.measures import MEASURES
from stepreach.engine.result import Result


class Order(StrEnum):
    NEWEST = "newest"
    OLDEST = "oldest"
    KIND = "kind"
    SCORE = "score"  # best first within each kind, since litres don't rank against minutes


@dataclass(frozen=True)
class Selection:
    """Days are inclusive, and are those of the place where each result was measured."""

    kind: str | None = None
    first_day: date | None = None
    last_day: date | None = None
    order: Order = Order.NEWEST

    def of(self, results: Iterable[Result]) -> list[Result]:
        chosen = sorted(filter(self._holds, results), key=_moment, reverse=self.order is not Order.OLDEST)
        if self.order is Order.SCORE:
            chosen.sort(key=_distance_from_best)
        if self.order in (Order.KIND, Order.SCORE):
            places = {kind: place for place, kind in enumerate(MEASURES)}
            chosen.sort(key=lambda result: (places.get(result.kind, len(places)), result.kind))
        return chosen

    def _holds(self, result: Result) -> bool:
        day = result.started_at.date()
        return self.kind in (None, result.kind) and (self.first_day or day) <= day <= (self.last_day or day)


def _moment(result: Result) -> tuple[float, str]:
    return result.started_at.timestamp(), result.id


def _distance_from_best(result: Result) -> float:
    if (measure := MEASURES.get(result.kind)) is None:
        return float("inf")
    figure = measure.headline_of(result.figures)
    value = figure.told(result.figures)
    if value is None or figure.unit != measure.headline.unit:
        return float("inf")
    return value if measure.headline.better is Better.LOWER else -value
