"""Draws the charts that a measure describes."""

from collections.abc import Sequence
from typing import Any

from plotly.graph_objects import Bar, Figure, Mesh3d, Scatter3d

from stepreach.engine.describing.charts import BarChart, Chart, LineChart, PathChart, Position
from stepreach.storage.export.charts.style import COLOURS, chart, line_trace, plain
from stepreach.storage.wording import figure_label, say, unit_text, with_unit
from stepreach.storage.wording.phrases import worded

_BEHIND_COLOUR = "#C9CFCB"


def drawn(described: Chart, unit_s: int) -> Figure:
    """`unit_s` is the unit of a time axis."""
    match described:
        case LineChart():
            return _lines(described, unit_s)
        case BarChart():
            return _bars(described)
        case PathChart():
            return _paths(described)


def _lines(described: LineChart, unit_s: int) -> Figure:
    lines = described.lines
    figure = chart(with_unit(figure_label(lines[0].key), lines[0].unit))
    for place, line in enumerate(lines):
        times = [round(time_s / unit_s, 4) for time_s in line.time_s]
        values = [None if value is None else round(value, 4) for value in line.values]
        figure.add_trace(line_trace(times, values, figure_label(line.key), place))
    figure.update_layout(showlegend=len(lines) > 1)
    figure.update_xaxes(title_text=say("report.seconds" if unit_s == 1 else "report.minutes"))
    if shapes := _shapes(described, unit_s):
        figure.update_layout(shapes=shapes)
    if described.least_range:
        figure.update_layout(yaxis_autorangeoptions_include=list(described.least_range))
    return figure


def _shapes(described: LineChart, unit_s: int) -> list[dict[str, Any]]:
    shapes: list[dict[str, Any]] = []
    if level := described.level:
        across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": level.value, "y1": level.value}
        label = {"text": plain(worded(level.label)), "textposition": "end", "yanchor": "bottom"}
        shapes.append(across | {"line": {"color": COLOURS[1], "dash": "dash", "width": 1.5}, "label": label})
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "fillcolor": COLOURS[1], "opacity": 0.15}
    return shapes + [
        shade | {"x0": start_s / unit_s, "x1": end_s / unit_s, "line_width": 0} for start_s, end_s in described.shaded_s
    ]


def _bars(described: BarChart) -> Figure:
    # By place and not by label, since two may read the same, as hours do when the clocks go back.
    places, every = list(range(len(described.labels))), described.label_every
    figure = chart(worded(described.title))
    for bars, colour in ((described.behind, _BEHIND_COLOUR), (described.bars, COLOURS[0])):
        if bars:
            figure.add_trace(Bar(x=places, y=list(bars.heights), name=plain(worded(bars.name)), marker_color=colour))
    figure.update_xaxes(tickvals=places[::every], ticktext=[plain(worded(each)) for each in described.labels[::every]])
    return figure.update_layout(barmode="overlay").update_yaxes(title_text=unit_text(described.unit))


def _paths(described: PathChart) -> Figure:
    figure = chart(worded(described.title), height_px=480)
    for path in described.paths:
        line = {"color": COLOURS[3], "width": 3, "dash": "dot" if path.doubtful else "solid"}
        figure.add_trace(Scatter3d(**_by_axis(path.positions), mode="lines", line=line, hoverinfo="skip"))
    if described.hull:
        hull = {"alphahull": 0, "color": COLOURS[0], "opacity": 0.18, "flatshading": True, "hoverinfo": "skip"}
        figure.add_trace(Mesh3d(**_by_axis(described.hull), **hull))
    points = _by_axis([position for position, _ in described.points])
    labels = [plain(worded(label)) for _, label in described.points]
    marker = {"color": COLOURS[0], "size": 5}
    figure.add_trace(Scatter3d(**points, mode="markers+text", text=labels, marker=marker, hoverinfo="text"))
    titles = zip("xyz", described.axes, strict=True)
    axes = {f"{axis}axis": {"title": {"text": plain(worded(title))}} for axis, title in titles}
    scene = {**axes, "aspectmode": "data", "camera": {"eye": {"x": 0.9, "y": -2.0, "z": 0.9}}}
    return figure.update_layout(scene=scene, showlegend=False, margin={"l": 0, "r": 0, "b": 0})


def _by_axis(positions: Sequence[Position]) -> dict[str, list[float]]:
    return {axis: [position[index] for position in positions] for index, axis in enumerate("xyz")}
