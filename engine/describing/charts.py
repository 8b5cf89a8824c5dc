"""The charts that a measure can ask the report for."""

from dataclasses import dataclass

from stepreach.engine.describing.phrases import Words
from stepreach.engine.result import Result, Series

Position = tuple[float, float, float]


@dataclass(frozen=True)
class Level:
    value: float
    label: Words


@dataclass(frozen=True)
class LineChart:
    """Series of one unit, over time."""

    lines: tuple[Series, ...]
    level: Level | None = None
    shaded_s: tuple[tuple[float, float], ...] = ()
    least_range: tuple[float, float] | None = None  # the vertical axis covers at least this


@dataclass(frozen=True)
class Bars:
    name: Words
    heights: tuple[float, ...]


@dataclass(frozen=True)
class BarChart:
    title: Words
    unit: str
    labels: tuple[Words, ...]  # one for each bar
    bars: Bars
    behind: Bars | None = None  # in grey: the whole, of which each bar is a part
    label_every: int = 1


@dataclass(frozen=True)
class Path:
    positions: tuple[Position, ...]
    doubtful: bool = False


@dataclass(frozen=True)
class PathChart:
    """Paths and labelled points in three dimensions."""

    title: Words
    axes: tuple[Words, Words, Words]
    paths: tuple[Path, ...]
    points: tuple[tuple[Position, Words], ...]
    hull: tuple[Position, ...] = ()  # the solid around these is shaded


Chart = LineChart | BarChart | PathChart


def line_charts(result: Result) -> list[LineChart]:
    """Its series, in one chart for each unit."""
    units = dict.fromkeys(line.unit for line in result.series if line.time_s)
    return [LineChart(tuple(line for line in result.series if line.unit == unit)) for unit in units]
