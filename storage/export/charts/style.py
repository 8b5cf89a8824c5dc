"""How every chart of the report looks."""

import html

from plotly.graph_objects import Figure, Scatter

COLOURS = ("#0B6468", "#8A4B00", "#3B5BA0", "#6B7878")
_DASHES = ("solid", "dash", "dot", "dashdot")  # so that lines can be told apart in black and white
_GRID_COLOUR = "#D9DDD9"
_MOST_MARKED_POINTS = 60


def chart(title: str, *, height_px: int = 240) -> Figure:
    """Empty, in the report's style."""
    axis = {"gridcolor": _GRID_COLOUR, "zeroline": False, "automargin": True}
    return Figure(
        layout={
            "template": "none",
            "title": {"text": plain(title), "x": 0, "xref": "paper", "font": {"size": 14}},
            "height": height_px,
            "margin": {"l": 48, "r": 16, "t": 36, "b": 40},
            "font": {"family": "system-ui, sans-serif", "size": 12, "color": "#1A2324"},
            "colorway": COLOURS,
            "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
            "xaxis": axis,
            "yaxis": axis,
        }
    )


def plain(text: str) -> str:
    """Plotly reads tags and links in its labels."""
    return html.escape(text, quote=False)


def line_trace(x: list[float] | list[str], y: list[float] | list[float | None], name: str, place: int) -> Scatter:
    style = {"color": COLOURS[place % len(COLOURS)], "dash": _DASHES[place % len(_DASHES)], "width": 2}
    mode = "lines+markers" if place == 0 and len(x) <= _MOST_MARKED_POINTS else "lines"
    return Scatter(x=x, y=y, name=plain(name), mode=mode, line=style)
