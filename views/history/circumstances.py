"""A result's pain score and note."""

import flet as ft

from stepreach.engine.result import Result
from stepreach.storage.wording import say
from stepreach.views.widgets.panels import card
from stepreach.views.widgets.text import point, small


def circumstances(result: Result) -> ft.Control:
    parts = [
        None if result.pain is None else point(ft.Icons.HEALING, say("pain.scored", pain=result.pain)),
        point(ft.Icons.NOTES, result.note) if result.note else None,
    ]
    return card(parts if any(parts) else [small(say("history.nothing_felt"))], title=say("result.how_it_felt"))
