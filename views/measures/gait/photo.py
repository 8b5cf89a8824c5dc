"""A photo of a place, which single taps enlarge and move about."""

from functools import partial

import flet as ft

from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, button_row, icon_button
from stepreach.views.widgets.panels import as_picture, caution, stack

_ENLARGED_BY = 2.5
_MOVES = {
    "left": (ft.Icons.ARROW_BACK, -1, 0),
    "up": (ft.Icons.ARROW_UPWARD, 0, -1),
    "down": (ft.Icons.ARROW_DOWNWARD, 0, 1),
    "right": (ft.Icons.ARROW_FORWARD, 1, 0),
}


@component
def Photo(content: bytes, description: str, on_delete: Action | None) -> ft.Control:
    enlarged, set_enlarged = ft.use_state(False)
    (x, y), look_at = ft.use_state((0, 0))  # each from -1 to 1
    asking, set_asking = ft.use_state(False)

    scale = ft.Scale(_ENLARGED_BY if enlarged else 1, alignment=ft.Alignment(x, y))
    image = ft.Image(content, fit=ft.BoxFit.FIT_WIDTH, scale=scale)
    # A container clips only where it has a shape.
    window = ft.Container(image, clip_behavior=ft.ClipBehavior.HARD_EDGE, border_radius=4)
    arrows = []
    for name, (icon, across, down) in _MOVES.items():
        there = x + across, y + down
        move = partial(look_at, there) if max(map(abs, there)) <= 1 else None
        arrows.append(icon_button(say(f"photo.{name}"), icon, move))
    size_key, size_icon = ("smaller", ft.Icons.ZOOM_OUT) if enlarged else ("larger", ft.Icons.ZOOM_IN)
    tools = [button(say(f"community.{size_key}"), size_icon, lambda: set_enlarged(not enlarged))]
    if on_delete:
        tools.append(button(say("community.delete_photo"), ft.Icons.DELETE_OUTLINE, lambda: set_asking(True)))
    question = [
        caution(f"{say('deleted.photo_question')} {say('deleted.consequence')}"),
        button_row(
            [
                button(say("common.cancel"), ft.Icons.CLOSE, lambda: set_asking(False), filled=True),
                button(say("photo.delete_yes"), ft.Icons.DELETE_OUTLINE, on_delete),
            ]
        ),
    ]
    below = question if asking else [stack([button_row(arrows) if enlarged else None]), button_row(tools)]
    return stack([as_picture(window, description), *below], gap_dp=8)
