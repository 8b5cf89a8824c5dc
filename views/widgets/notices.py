"""Where a notice shows. It takes no room of its own, so that it moves no button, and it covers none.

It lies in the empty space under a screen's body. Where there is too little, its start lies over the title.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import flet as ft

from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.shell import Action, Notice, NoticeBoard, handler
from stepreach.views.theme import SMALL_SP, TARGET_DP
from stepreach.views.widgets.buttons import button, button_sides, icon_button
from stepreach.views.widgets.panels import problem, remark, stack

_DONE_ICON = ft.Icons.CHECK_CIRCLE_OUTLINE


class Room(ft.Observable):
    """The heights that the client reports of one screen's view, its body and its notice."""

    def __init__(self) -> None:
        self.place = "title"  # or "foot", or "" until the notice has been measured
        self._heights_dp: dict[str, float] = {}

    def measure(self, part: str) -> Callable[[ft.LayoutSizeChangeEvent[Any]], None]:
        def resized(event: ft.LayoutSizeChangeEvent[Any]) -> None:
            self._heights_dp[part] = event.height
            if {"view", "body"} <= self._heights_dp.keys():
                free_dp, notice_dp = self._heights_dp["view"] - self._heights_dp["body"], self._heights_dp.get("notice")
                self.place = "title" if free_dp < max(notice_dp or 0, TARGET_DP) else "foot" if notice_dp else ""

        return resized


@component
def NoticeAtFoot(board: NoticeBoard, room: Room) -> ft.Control:
    notice, shown = board.notice, room.place == "foot"
    whole = None
    if notice:
        words = ft.Container(ft.Semantics(content=notice_text(notice), live_region=shown), expand=True)
        close = icon_button(say("app.close_notice"), ft.Icons.CLOSE, board.clear)
        parts: list[ft.Control] = [ft.Row([words, close], spacing=4)]
        if notice.undo:
            parts.append(button(say("common.undo"), ft.Icons.UNDO, undoing(board, notice)))
        whole = ft.Semantics(content=stack(parts, gap_dp=8), exclude_semantics=not shown)
    # Unseen, it is still laid out, to learn whether it would fit.
    measured = ft.Container(whole or ft.Container(height=0), on_size_change=room.measure("notice"))
    return ft.Container(measured, opacity=float(shown), ignore_interactions=not shown, disabled=not shown)


@component
def NoticeOverTitle(board: NoticeBoard, room: Room, read_whole: Callable[[Notice], object]) -> ft.Control:
    notice = board.notice
    if notice is None:
        return ft.Stack([], fit=ft.StackFit.EXPAND)
    ground, ink, icon = ft.Colors.PRIMARY_CONTAINER, ft.Colors.ON_PRIMARY_CONTAINER, _DONE_ICON
    if notice.problem:
        ground, ink, icon = ft.Colors.ERROR_CONTAINER, ft.Colors.ON_ERROR_CONTAINER, ft.Icons.ERROR_OUTLINE
    words = ft.Text(
        notice.text,
        size=SMALL_SP,
        color=ink,
        style=ft.TextStyle(height=1.05, letter_spacing=0),
        overflow=ft.TextOverflow.FADE,
        expand=True,
    )
    start = ft.TextButton(
        ft.Row(
            [ft.Icon(icon, size=20, color=ink), words, ft.Icon(ft.Icons.CHEVRON_RIGHT, size=20, color=ink)], spacing=4
        ),
        on_click=handler(partial(read_whole, notice)),
        style=ft.ButtonStyle(
            padding=ft.Padding.only(left=6),
            bgcolor=ground,
            shape=ft.RoundedRectangleBorder(radius=12),
            side=button_sides(None),
        ),
    )
    parts: list[ft.Control] = [ft.MergeSemantics(content=ft.Semantics(content=start, live_region=True), expand=True)]
    if notice.undo:
        parts.append(icon_button(say("common.undo"), ft.Icons.UNDO, undoing(board, notice)))
    row = ft.Row(parts, spacing=0, vertical_alignment=ft.CrossAxisAlignment.STRETCH)
    # Hidden and not removed, so that a tap still counts if the notice has just gone to the foot.
    return ft.Stack(
        [ft.Container(row, bgcolor=ft.Colors.SURFACE, visible=room.place == "title")], fit=ft.StackFit.EXPAND
    )


def notice_text(notice: Notice) -> ft.Control:
    return problem(notice.text) if notice.problem else remark(notice.text, _DONE_ICON)


def undoing(board: NoticeBoard, notice: Notice) -> Action:
    def undo() -> object:
        board.clear()
        return notice.undo() if notice.undo else None

    return undo
