"""The questions about a reach test's chair and mark, before a test and when a result is corrected."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import flet as ft

from stepreach.engine.result import Result
from stepreach.engine.workspace.seating import Seating, setups_of
from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.measures.workspace.wording import set_up_text
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.inputs import choice, stepper, text_input
from stepreach.views.widgets.panels import Parts, stack

_MARK_RANGE_CM = (5, 40)
_LONGEST_PLACE = 60
_MOST_OFFERED = 3


def seating_form(seating: Seating, on_change: Callable[[Seating], object], earlier: Sequence[Result] = ()) -> Parts:
    """`earlier` is newest first. Their set-ups are a tap away, so that nobody has to type one again."""
    used = {setup: set_up_text(setup) for setup in setups_of(earlier)[:_MOST_OFFERED] if Seating.of(setup)}
    return [
        stepper(
            say("workspace.set_up.mark"),
            seating.mark_cm,
            lambda mark_cm: on_change(replace(seating, mark_cm=mark_cm)),
            step=5,
            within=_MARK_RANGE_CM,
            text=say("workspace.centimetres", cm=seating.mark_cm),
        ),
        text_input(
            say("workspace.set_up.place"),
            seating.place,
            lambda place: on_change(replace(seating, place=place)),
            longest=_LONGEST_PLACE,
        ),
        choice(
            say("workspace.set_up.used"),
            used,
            seating.condition(earlier),
            lambda setup: on_change(Seating.of(setup) or seating),
        )
        if used
        else None,
    ]


@component
def CorrectSeating(setup: str | None, on_change: Callable[[str], object], others: Sequence[Result]) -> ft.Control:
    """It keeps the place as it is typed, since the stored form has its spaces tidied."""
    seating, set_seating = ft.use_state(Seating.of(setup))

    def change(changed: Seating) -> None:
        set_seating(changed)
        on_change(changed.condition(others))

    if seating is None:
        return button(say("correct.note_setup"), ft.Icons.CHAIR_OUTLINED, lambda: change(Seating()))
    return stack(seating_form(seating, change, others))
