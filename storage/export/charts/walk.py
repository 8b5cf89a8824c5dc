"""A walk in the report: symmetry against its threshold, with the uneven spells shaded."""

from plotly.graph_objects import Figure

from stepreach.engine.gait.training.verdict import has_telling_graph
from stepreach.engine.result import Result
from stepreach.storage.export.charts import COLOURS, seconds_per_unit, series_charts
from stepreach.storage.wording import say


def charts(result: Result) -> list[Figure]:
    if not has_telling_graph(result):
        return []
    figures, details, unit_s = series_charts(result), result.details, seconds_per_unit(result)
    level = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": details.threshold, "y1": details.threshold}
    label = {"text": say("report.threshold", value=details.threshold), "textposition": "end", "yanchor": "bottom"}
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "fillcolor": COLOURS[1], "opacity": 0.15}
    shapes = [
        level | {"line": {"color": COLOURS[1], "dash": "dash", "width": 1.5}, "label": label},
        *(
            shade | {"x0": spell.start_s / unit_s, "x1": spell.end_s / unit_s, "line_width": 0}
            for spell in details.episodes
        ),
    ]
    # From plainly uneven to even at least, so that a steady walk's ripple isn't blown up.
    return [figure.update_layout(shapes=shapes, yaxis_autorangeoptions_include=[0.7, 1.0]) for figure in figures]
