"""What a result's screen shows beyond its figures, for the CSV and the report."""

from collections.abc import Sequence
from dataclasses import dataclass

from stepreach.engine.describing.charts import Chart, line_charts
from stepreach.engine.describing.phrases import Words
from stepreach.engine.result import Result

Cells = dict[str, str | float | bool | None]  # by column, whose name ends in its unit
Moment = tuple[float, Cells]  # seconds from the start


@dataclass(frozen=True)
class Listing:
    title: Words = ""
    sentences: tuple[Words, ...] = ()
    rows: tuple[tuple[Words, Words], ...] = ()  # labels and their values


class Particulars:
    """By default, only the series. A measure's own methods are given only results that have their details."""

    def columns(self, result: Result) -> Cells:
        """Of its row in the figures' table."""
        return {}

    def moments(self, result: Result) -> list[Moment]:
        """Rows of the graphs' table."""
        return []

    def lists(self, result: Result) -> list[Listing]:
        """Of its section in the report. An empty one is left out."""
        return []

    def charts(self, result: Result) -> Sequence[Chart]:
        return line_charts(result)
