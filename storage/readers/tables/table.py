"""Finds a table in a text: its separator, title lines, header and units. Then reads its rows as numbers."""

import csv
import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain, islice

import numpy as np

from stepreach.engine.messages import UnreadableError
from stepreach.engine.samples import Floats
from stepreach.storage.readers import limits
from stepreach.storage.readers.streams import Bytes, UnendedLine
from stepreach.storage.readers.tables import names, numbers
from stepreach.storage.readers.tables.decimals import plain_decimals

CellReader = Callable[[str], float]

_SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_ROWS = 200
_MARK_EVERY = 7  # every so many of them is asked for its decimal mark
_BLANK = ' \t;,|"\x1a'
# Below this, a batch that NumPy's quick parser refuses is read cell by cell instead of being split again.
_SMALLEST_BATCH = 400


class Table:
    def __init__(self, content: Bytes) -> None:
        self._batches = content.lines()
        self._first: list[str] = []
        for batch in self._batches:
            if isinstance(batch, UnendedLine) and len(self._first) > 1:
                self._batches = iter([batch])
                break
            self._first += [line for line in filter(None, batch) if line.strip(_BLANK)]
            if len(self._first) > limits.MOST_TITLE_LINES + _SAMPLE_ROWS:
                break
        head = self._first[: limits.MOST_TITLE_LINES + _SAMPLE_ROWS]
        self.separator = _separator(head)
        rows = [self.cells(line) for line in head]
        if max(map(len, rows), default=0) > limits.MOST_COLUMNS:
            raise UnreadableError("reading.many_columns", most=limits.MOST_COLUMNS)
        header, start = _header_and_start(rows)
        self.header = [] if header is None else [cell.strip(" \"'#%\ufeff\u00a0") for cell in rows[header]]
        if header is not None and start < len(rows) and _is_unit_row(rows[start]):
            units = chain(rows[start], [""] * len(self.header))
            self.header = [_with_unit(name, unit) for name, unit in zip(self.header, units, strict=False)]
            start += 1
        self.title = "\n".join(head[: start if header is None else header])
        self.sample = rows[start : start + _SAMPLE_ROWS]
        self.names = [names.parse(name) for name in self.header]
        self.width = max([len(self.header), *map(len, self.sample[:10])])
        self._first = self._first[start:]
        self.sample_cells = cache(self._filled_cells)
        self._mark = numbers.decimal_mark(cell for row in self.sample[:10] for cell in row[:50])
        self._reader_of = cache(self._number_reader)

    @property
    def labels(self) -> list[str]:
        """How a person names each column: by its header, else by its number."""
        header = self.header + [""] * self.width
        return [name if name and header.count(name) == 1 else str(n + 1) for n, name in enumerate(header[: self.width])]

    def cells(self, line: str) -> list[str]:
        return _cells(line, self.separator)

    def find(self, pattern: str) -> int | None:
        return next((n for n, name in enumerate(self.header) if re.search(pattern, name, re.IGNORECASE)), None)

    def find_all(self, patterns: Sequence[str]) -> tuple[int, ...]:
        """A column for each pattern, or none unless all are there."""
        found = tuple(column for pattern in patterns if (column := self.find(pattern)) is not None)
        return found if len(found) == len(patterns) else ()

    def _filled_cells(self, column: int) -> list[str]:
        return [cell for row in self.sample if column < len(row) and (cell := row[column].strip())]

    def sample_numbers(self, column: int) -> Floats:
        values = np.array([self._reader_of(column)(cell) for cell in self.sample_cells(column)])
        return values[np.isfinite(values)]

    def has_numbers(self, column: int) -> bool:
        return any(
            math.isfinite(numbers.with_point(cell)) or numbers.is_number(cell) for cell in self.sample_cells(column)
        )

    def sample_sizes(self, columns: Sequence[int]) -> Floats:
        """The length of the vector that those columns make, in each of the first rows."""
        rows = [row for row in self.sample if len(row) > max(columns)]
        sizes = np.array([math.hypot(*(self._reader_of(n)(row[n]) for n in columns)) for row in rows])
        return sizes[np.isfinite(sizes)]

    def sample_size(self, columns: Sequence[int]) -> float:
        return float(np.median(sizes)) if len(sizes := self.sample_sizes(columns)) else 0.0

    def rows(self, columns: Sequence[int], readers: dict[int, CellReader]) -> Iterator[Floats]:
        """Those columns of every row, in batches, with NaN for a cell that can't be read."""
        previous: list[str] = []
        for lines in chain([self._first], self._batches):
            if isinstance(lines, UnendedLine) and self._cut_short(lines[0], previous):
                yield np.full((1, len(columns)), np.nan)
            elif lines := list(filter(None, lines)):
                previous = lines[-20:]
                if self._mark is None:
                    self._look_for_mark(lines, [column for column in columns if column not in readers])
                yield self._parsed(lines, columns, readers)
        self._first = []

    def _look_for_mark(self, lines: list[str], columns: Sequence[int]) -> None:
        """A table may start with hours of whole numbers, such as the zeros of a sensor that slept."""
        sign = '"' if self.separator == "," else ","  # between commas, a decimal comma has to be in quotes
        if sign in "".join(lines):
            rows = map(self.cells, islice((line for line in lines if sign in line), _SAMPLE_ROWS))
            self._mark = numbers.decimal_mark(row[n] for row in rows for n in columns if n < len(row))
            self._reader_of.cache_clear()

    def _cut_short(self, line: str, previous: list[str]) -> bool:
        last, before = self.cells(line), [self.cells(line) for line in previous if line.strip(_BLANK)]
        if not before or not line.strip(_BLANK):
            return False
        lengths = {len(re.split("[.,]", row[-1])[-1].lstrip("-")) for row in before}
        lost_digits = len(before) > 5 and len(re.split("[.,]", last[-1])[-1].lstrip("-")) < min(lengths)
        return len(last) < min(map(len, before)) or (lost_digits and numbers.is_number(before[-1][-1]))

    def _parsed(self, lines: list[str], columns: Sequence[int], readers: dict[int, CellReader]) -> Floats:
        try:
            values = self._quickly(lines, columns, readers)
            if len(values) == len(lines):  # else a stray quote has swallowed some
                return values
        except ValueError:
            pass
        if len(lines) > _SMALLEST_BATCH:
            step = math.ceil(len(lines) / 8)
            return np.vstack([self._parsed(lines[n : n + step], columns, readers) for n in range(0, len(lines), step)])
        read = [(column, readers.get(column) or self._reader_of(column)) for column in columns]
        rows = [self.cells(line) for line in lines if line.strip(_BLANK)]
        cells = [reader(row[column]) if column < len(row) else math.nan for row in rows for column, reader in read]
        return np.array(cells).reshape(-1, len(columns))

    def _quickly(self, lines: list[str], columns: Sequence[int], readers: dict[int, CellReader]) -> Floats:
        commas = {n: numbers.with_comma for n in columns if self._reader_of(n) is numbers.with_comma}
        if commas and self.separator != ",":
            # Decimal commas can simply become points, unless some points are not a date's but mark thousands.
            text = "\n".join(lines)
            points = sum(cell.count(".") for n, cell in enumerate(self.cells(lines[0])) if n in readers)
            if text.count(".") == points * len(lines):
                lines, commas = text.replace(",", ".").split("\n"), {}
        if not lines[0].strip(_BLANK):
            raise ValueError  # NumPy warns of a batch that holds nothing
        if not commas and (values := plain_decimals(lines, self.separator, columns, readers)) is not None:
            return values
        converters: dict[int | str, CellReader] = dict([*commas.items(), *readers.items()])
        return np.loadtxt(
            lines,
            delimiter=None if self.separator == " " else self.separator,
            usecols=columns,
            converters=converters,
            comments=None,
            quotechar='"',
            ndmin=2,
        )

    def _number_reader(self, column: int) -> CellReader:
        mark = numbers.decimal_mark(self.sample_cells(column)[::_MARK_EVERY]) or self._mark
        return numbers.with_comma if mark == "," else numbers.with_point


def _cells(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return line.split() if separator == " " else line.split(separator)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]


def _separator(head: list[str]) -> str:
    """The one that makes the most numbers of the last lines, which are data whatever the first ones are."""
    lines = [line[:2000] for line in head[-8:]]

    def merit(separator: str) -> tuple[int, int]:
        rows = [_cells(line, separator) for line in lines]
        counts = [sum(map(numbers.is_number, row)) for row in rows]
        widest = 0 if separator == " " else max(map(len, rows), default=0)
        return sum(count for count in counts if count >= 3), widest

    # Commas split a decimal comma, and spaces a date, so each is tried only where the others find nothing.
    return next((s for s in _SEPARATORS if merit(s)[0] >= len(lines)), None) or max(_SEPARATORS, key=merit)


def _header_and_start(rows: list[list[str]]) -> tuple[int | None, int]:
    """The header's row, if there is one, and the first row after the head."""
    first_data = None
    run = 0
    for n, row in enumerate(rows[: limits.MOST_TITLE_LINES + 3]):
        if sum(map(numbers.is_number, row)) >= 3:
            run += 1
            if run == 3 or n == len(rows) - 1:
                first_data = n + 1 - run
                break
        elif sum(names.parse(cell).axis is not None for cell in row) >= 3:
            return n, n + 1
        else:
            run = 0
    if first_data is None:
        return (0, 1) if rows else (None, 0)
    for n in (first_data - 2, first_data - 1):
        named = n >= 0 and sum(bool(cell.strip()) for cell in rows[n]) >= max(3, len(rows[first_data]) - 1)
        if named and (n == first_data - 1 or _is_unit_row(rows[n + 1])):
            return n, n + 1
    return None, first_data


def _is_unit_row(row: list[str]) -> bool:
    return not any(map(numbers.is_number, row)) and sum(names.unit_named(cell) is not None for cell in row) >= 2


def _with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit.strip()}]" if unit.strip() else name
