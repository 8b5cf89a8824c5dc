"""What `stepreach.analyse` returns, and the same as plain rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import Enum
from typing import Any

from stepreach.engine.analysing import Analysed
from stepreach.engine.measures import MEASURES
from stepreach.engine.messages import Message
from stepreach.engine.result import Conditions, Measurement, Occasion, Origin, Result, Series, Side
from stepreach.storage import clock
from stepreach.storage.recording.imports.arrival import SIGNS_UNKNOWN

Row = dict[str, str | float | bool | None]

# The CSV's columns that only a stored result can fill.
_OF_STORED_RESULTS = ("id", "name", "source", "pain_0_to_10", "note", "dated", "corrected", "stopped_for_pain")
_STAND_IN_DATE = datetime.fromtimestamp(0, UTC)


class Sentence(str):
    """A warning in words. A program should test its `key`, which stays the same when it is reworded."""

    key: str

    @classmethod
    def of(cls, message: Message) -> Sentence:
        sentence = cls(message)
        sentence.key = message.key
        return sentence


@dataclass(frozen=True)
class Findings:
    """What a measure found in one recording. Times are seconds from its first sample."""

    kind: str
    figures: dict[str, float | None]  # None is "can't tell"
    withheld: dict[str, Sentence]  # why not to act on a figure that has a value, by its key
    warnings: tuple[Sentence, ...]
    duration_s: float
    started_at: datetime | None  # None where the recording has no date
    conditions: Conditions = field(repr=False)
    details: Any = field(repr=False)  # the measure's own dataclass, as a stored result holds it
    series: tuple[Series, ...] = field(repr=False)  # the lines of its graph
    workings: Any = field(default=None, repr=False, compare=False)  # what no stored result holds, such as each step
    parts: tuple[Findings, ...] = field(default=(), repr=False)  # each day, for a measure that is kept by the day

    def row(self, *, keep_withheld: bool = False) -> Row:
        """The columns of the exported CSV. A withheld figure is None, as is a side that rests on unknown signs."""
        from stepreach.storage.export.subject import Subject
        from stepreach.storage.export.tables import figure_table

        result = self._result()
        header, cells = figure_table([result], Subject(), clock.today())
        [row] = _rows([header, cells])
        if not keep_withheld and any(warning.key == SIGNS_UNKNOWN.key for warning in self.warnings):
            found = (str(name) for name, cell in zip(header, cells, strict=True) if isinstance(cell, Side))
            row |= {name: None for name in found if name not in vars(self.conditions)}
        if not keep_withheld:
            row |= {key: None for key, value in self.figures.items() if value is None or key in self.withheld}
        row["exercise"] = result.exercise_name or None  # as it is, without a spreadsheet's quote
        return row | {"started_at": row["started_at"] if self.started_at else None, "warnings": " ".join(self.warnings)}

    def moments(self, *, keep_withheld: bool = False) -> list[Row]:
        """The rows of the exported CSV of graphs: one for each moment, reach, repetition or spell."""
        from stepreach.storage.export.tables import series_table

        result = self._result()
        if not keep_withheld:
            result = replace(result, series=tuple(line for line in self.series if line.key not in self.withheld))
        rows = _rows(series_table([result], clock.today()))
        return [row if self.started_at else row | {"time": None} for row in rows]

    def _result(self) -> Result:
        measurement = Measurement(self.kind, self.duration_s, self.figures, self.details, self.series)
        return Result.of(measurement, Occasion(self.started_at or _STAND_IN_DATE, Origin.FILE, self.conditions))


def findings_of(found: Analysed, started_at: datetime | None, about_samples: Sequence[Message]) -> Findings:
    dated_parts = zip(found.to_store, found.starts, strict=False) if started_at else ()
    parts = tuple(_findings(part, start, found.conditions, about_samples) for part, start in dated_parts)
    whole = _findings(found.measurement, started_at, found.conditions, about_samples)
    return replace(whole, workings=found.workings, parts=parts)


def _findings(
    found: Measurement, started_at: datetime | None, conditions: Conditions, about_samples: Sequence[Message]
) -> Findings:
    withheld = {
        figure.key: Sentence.of(reason)
        for figure in MEASURES[found.kind].figures
        if found.figures.get(figure.key) is not None and (reason := figure.withheld(found.figures))
    }
    warnings = (*map(Sentence.of, (*about_samples, *found.warnings)), *withheld.values())
    return Findings(
        kind=found.kind,
        figures=found.figures,
        withheld=withheld,
        warnings=tuple(dict.fromkeys(warnings)),
        duration_s=found.duration_s,
        started_at=started_at,
        conditions=conditions,
        details=found.details,
        series=found.series,
    )


def _rows(table: Iterable[Sequence[Any]]) -> Iterator[Row]:
    header, *rows = table
    for cells in rows:
        named = zip(header, cells, strict=True)
        yield {name: _plain(cell) for name, cell in named if name not in _OF_STORED_RESULTS}


def _plain(cell: Any) -> Any:
    return cell.value if isinstance(cell, Enum) else None if cell == "" else cell
