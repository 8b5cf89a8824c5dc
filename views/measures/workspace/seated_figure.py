"""A person at a table, drawn to scale from any side. Places are in metres from the start mark."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import flet as ft
import flet.canvas as cv

from stepreach.engine.result import Side
from stepreach.engine.workspace.protocol import Point
from stepreach.views.widgets.panels import as_picture

WIDTH_DP = 290  # fits a card on the narrowest phone
MARK: Point = (0.0, 0.0, 0.0)

_BACK_M = -0.32
_TABLE = ((-0.58, -0.18, 0.0), (0.58, -0.18, 0.0), (0.58, 0.46, 0.0), (-0.58, 0.46, 0.0))
_HEAD, _HEAD_M = (0.0, _BACK_M + 0.02, 0.5), 0.1
_TRUNK: tuple[tuple[Point, Point, float], ...] = (  # two ends and a thickness
    ((0.0, _BACK_M, -0.1), (0.0, _BACK_M, 0.2), 0.28),
    ((-0.16, _BACK_M, 0.28), (0.16, _BACK_M, 0.28), 0.13),
)
_LEGS: tuple[tuple[Point, Point, float], ...] = tuple(
    ((right_m, _BACK_M, -0.17), (right_m, 0.08, -0.17), 0.13) for right_m in (-0.09, 0.09)
)
_MARGIN_DP = 18

Spot = tuple[float, float]


@dataclass(frozen=True)
class View:
    """How much of right, forward and up goes across the page, and how much up it."""

    across: Point
    up: Point

    @classmethod
    def of_plane(cls, axes: tuple[int, int]) -> "View":
        across, up = ((float(axis == 0), float(axis == 1), float(axis == 2)) for axis in axes)
        return cls(across, up)

    def flat(self, point: Point) -> Spot:
        across, up = (sum(a * b for a, b in zip(point, row, strict=True)) for row in (self.across, self.up))
        return across, up


OVER_THE_SHOULDER = View((1.0, 0.35, 0.0), (0.0, 0.55, 0.85))


class Stage:
    """A view, scaled so that the person and these points fit."""

    def __init__(self, view: View, points: Iterable[Point], most_height_dp: int) -> None:
        self.view = view
        body = [(-0.25, _BACK_M - 0.05, -0.15), (0.25, _BACK_M - 0.1, 0.58), (0.0, 0.3, 0.0)]
        across, up = zip(*(view.flat(point) for point in (*body, *points)), strict=True)
        room_dp = (WIDTH_DP - 2 * _MARGIN_DP, most_height_dp - 2 * _MARGIN_DP)
        self.dp_per_m = min(room_dp[0] / (max(across) - min(across)), room_dp[1] / (max(up) - min(up)))
        self.height_dp = (max(up) - min(up)) * self.dp_per_m + 2 * _MARGIN_DP
        self._middle_m = (max(across) + min(across)) / 2, (max(up) + min(up)) / 2

    def spot(self, point: Point) -> Spot:
        across, up = self.view.flat(point)
        return (
            WIDTH_DP / 2 + (across - self._middle_m[0]) * self.dp_per_m,
            self.height_dp / 2 - (up - self._middle_m[1]) * self.dp_per_m,
        )

    def line(self, points: Sequence[Point], colour: str, width_dp: float, *, dashed: bool = False) -> cv.Shape:
        paint = ft.Paint(
            color=colour,
            style=ft.PaintingStyle.STROKE,
            stroke_width=width_dp,
            stroke_cap=ft.StrokeCap.ROUND,
            stroke_join=ft.StrokeJoin.ROUND,
            stroke_dash_pattern=[5, 6] if dashed else None,
        )
        return cv.Path(self._through(points), paint=paint)

    def patch(self, points: Sequence[Point], colour: str) -> cv.Shape:
        return cv.Path([*self._through(points), cv.Path.Close()], paint=ft.Paint(color=colour))

    def dot(self, point: Point, colour: str, radius_dp: float) -> cv.Shape:
        return cv.Circle(*self.spot(point), radius_dp, paint=ft.Paint(color=colour))

    def scenery(self) -> list[cv.Shape]:
        """The table and the person, without arms, and the mark."""
        return [
            *(self.line((a, b), ft.Colors.OUTLINE_VARIANT, thick_m * self.dp_per_m) for a, b, thick_m in _LEGS),
            self.patch(_TABLE, ft.Colors.TERTIARY_CONTAINER),
            self.line((*_TABLE, _TABLE[0]), ft.Colors.TERTIARY_CONTAINER, 6),
            *self._outlined(_TRUNK),
            *self._outlined([(_HEAD, _HEAD, 2 * _HEAD_M)]),
            self.dot(MARK, ft.Colors.TERTIARY, 6),
        ]

    def shown(self, description: str, shapes: Sequence[cv.Shape], *above: ft.Control) -> ft.Control:
        canvas = cv.Canvas(list(shapes), width=WIDTH_DP, height=self.height_dp)
        box = ft.Container(
            ft.Stack([canvas, *above]),
            width=WIDTH_DP,
            height=self.height_dp,
            bgcolor=ft.Colors.SURFACE,
            border_radius=14,
            clip_behavior=ft.ClipBehavior.ANTI_ALIAS,
        )
        picture = as_picture(box, description)
        return ft.Row([picture], alignment=ft.MainAxisAlignment.CENTER)

    def _outlined(self, parts: Sequence[tuple[Point, Point, float]]) -> list[cv.Shape]:
        layers = ((ft.Colors.SECONDARY, 3), (ft.Colors.SECONDARY_CONTAINER, 0))
        return [
            self.line((start, end), colour, thick_m * self.dp_per_m + rim_dp)
            for colour, rim_dp in layers
            for start, end, thick_m in parts
        ]

    def _through(self, points: Sequence[Point]) -> list[cv.Path.PathElement]:
        first, *others = map(self.spot, points)
        return [cv.Path.MoveTo(*first), *(cv.Path.LineTo(*spot) for spot in others or [first])]


def shoulder(side: Side) -> Point:
    return 0.19 if side is Side.RIGHT else -0.19, _BACK_M, 0.29
