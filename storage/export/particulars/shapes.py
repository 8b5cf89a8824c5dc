"""The forms in which a measure gives its particulars."""

from dataclasses import dataclass
from typing import Protocol

from stepreach.engine.result import Result
from stepreach.storage.export.spreadsheet import Cell

Cells = dict[str, Cell]  # by column, whose name ends in its unit
Moment = tuple[float, Cells]  # seconds from the start


@dataclass(frozen=True)
class Listing:
    title: str = ""
    sentences: tuple[str, ...] = ()
    rows: tuple[tuple[str, str], ...] = ()  # labels and their values


class Particulars(Protocol):
    """A measure's module. Each function is given a result with its details."""

    def columns(self, result: Result) -> Cells: ...

    def moments(self, result: Result) -> list[Moment]: ...

    def lists(self, result: Result) -> list[Listing]: ...
