"""When and how a result was taken, and the questions that put either right."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date

import flet as ft

from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.arm_use.measure import PERIOD
from stepreach.engine.care.profile import AIDS
from stepreach.engine.result import Conditions, Result, Side
from stepreach.engine.workspace.seating import Seating
from stepreach.storage.wording import date_text, say
from stepreach.storage.wording.results import conditions_text, corrected_text, when_text
from stepreach.views.components import component
from stepreach.views.measures.workspace.seating import seating_form
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.inputs import choice, toggle
from stepreach.views.widgets.panels import Parts, stack
from stepreach.views.widgets.text import small

_OF_A_WALK = ("aid", "brace", "helped", "cues")
# None of these goes into a result's figures, so correcting one changes only what it is compared with.
_CORRECTABLE = {
    "walk": _OF_A_WALK,
    "community_walk": _OF_A_WALK,
    "workspace": ("side", "setup"),
    "exercise": ("side",),
    "arm_use": ("side",),
}


def when_and_how(result: Result, today: date) -> ft.Control:
    words = conditions_text(result.conditions)
    lines = [when_text(result, today), words[:1].upper() + words[1:], corrected_text(result)]
    return stack([small(line, centred=True) for line in lines if line], gap_dp=2)


def why_undated(result: Result, today: date) -> str:
    if result.undated:
        return say("result.undated")
    if result.started_at.date() < today:
        return say("result.too_early", day=date_text(result.started_at.date()))
    return say("result.incredible", day=date_text(result.started_at.date()), today=date_text(today))


def is_a_whole_day(result: Result) -> bool:
    """Its hours were cut at midnight by the sensor's clock, so it can move by whole days alone."""
    return result.kind == ARM_USE.kind and result.conditions.placement != PERIOD


def conditions_form(
    kind: str, conditions: Conditions, on_change: Callable[[Conditions], object], others: Sequence[Result]
) -> Parts:
    """`others` are the patient's other results of that kind, the newest first."""

    def question(name: str) -> ft.Control:
        def answer(value: object) -> None:
            on_change(replace(conditions, **{name: value}))  # type: ignore[arg-type]

        if name == "side":
            return choice(say("correct.side"), {side: say(f"side.{side}") for side in Side}, conditions.side, answer)
        if name == "aid":
            return choice(say("correct.aid"), {aid: say(f"aid.{aid}") for aid in AIDS}, conditions.aid, answer)
        if name == "setup":
            return _SetUp(conditions.setup, answer, others)
        return toggle(say(f"correct.{name}"), getattr(conditions, name), answer)

    return [question(name) for name in _CORRECTABLE.get(kind, ())]


@component
def _SetUp(setup: str | None, on_change: Callable[[str], object], others: Sequence[Result]) -> ft.Control:
    """It keeps the place as it is typed, since the stored form has its spaces tidied."""
    seating, set_seating = ft.use_state(Seating.of(setup))

    def change(changed: Seating) -> None:
        set_seating(changed)
        on_change(changed.condition(others))

    if seating is None:
        return button(say("correct.note_setup"), ft.Icons.CHAIR_OUTLINED, lambda: change(Seating()))
    return stack(seating_form(seating, change, others))
