"""The report's charts: of one result, as its measure describes them, and of a trend."""

from plotly.graph_objects import Figure, Scatter

from stepreach.engine.care.trends import Trend
from stepreach.engine.describing.charts import line_charts
from stepreach.engine.measures import particulars_of
from stepreach.engine.result import Result
from stepreach.storage.export.charts.drawing import drawn
from stepreach.storage.export.charts.style import chart, line_trace
from stepreach.storage.wording import figure_label, say, with_unit

_LONGEST_IN_SECONDS_S = 300


def result_charts(result: Result) -> list[Figure]:
    return [drawn(each, seconds_per_unit(result)) for each in particulars_of(result).charts(result)]


def series_charts(result: Result) -> list[Figure]:
    """One for each unit."""
    return [drawn(each, seconds_per_unit(result)) for each in line_charts(result)]


def seconds_per_unit(result: Result) -> int:
    """Along the time axis of its charts."""
    return 60 if result.duration_s > _LONGEST_IN_SECONDS_S else 1


def trend_chart(trend: Trend) -> Figure:
    figure = chart(with_unit(figure_label(trend.figure.key), trend.figure.unit))
    # Plotly knows no offsets, so each time is as the clock read where it was measured.
    moments = [reading.result.started_at.strftime("%Y-%m-%d %H:%M:%S") for reading in trend.readings]
    low, high = trend.noise_band
    first, last = min(moments), max(moments)
    band = {"fill": "toself", "fillcolor": "rgba(11,100,104,0.14)", "mode": "none", "hoverinfo": "skip"}
    figure.add_trace(Scatter(x=[first, last, last, first], y=[low, low, high, high], name=say("trend.band"), **band))
    values = [reading.value for reading in trend.readings]
    figure.add_trace(line_trace(moments, values, figure_label(trend.figure.key), 0))
    return figure.update_yaxes(hoverformat=f".{trend.figure.decimals}f")
