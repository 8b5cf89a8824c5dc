"""Published thresholds, which only the clinician's screens show."""

import flet as ft

from stepreach.storage.wording import say
from stepreach.views.widgets.panels import card
from stepreach.views.widgets.text import paragraph, small


def published_card(thresholds: list[str]) -> ft.Control | None:
    if not thresholds:
        return None
    return card([*map(paragraph, thresholds), small(say("published.about"))], title=say("published.title"))
