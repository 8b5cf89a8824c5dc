"""How a screen says that leaving it would lose what was typed or captured."""

import flet as ft

from stepreach.storage.wording import say
from stepreach.views.shell import shell


def use_unsaved(unsaved: bool, consequence: str = "") -> None:
    """While `unsaved`, every move to another route asks first. `consequence` says what would be lost.

    The action that saves leaves with `go(route, saved=True)` or `back(saved=True)`. A step that drops the work
    within the route asks through `Shell.leave`.
    """
    holder, leaving = ft.use_memo(object, []), shell().leaving
    leaving.hold(holder, (consequence or say("leaving.consequence")) if unsaved else "")
    ft.on_unmounted(lambda: leaving.hold(holder, ""))
