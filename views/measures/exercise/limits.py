"""An exercise's times and strictness, on the patient's device and in the clinician's browser."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from statistics import median

import flet as ft

from stepreach.engine.care.exercises.model import TIME_RANGE_S, Exercise, Limits, Model, Strictness
from stepreach.engine.care.exercises.validity import validated
from stepreach.engine.exercise.judging.verdicts import Verdict, training_verdicts
from stepreach.engine.exercise.measure import REPETITION_TIME
from stepreach.engine.messages import UnreadableError
from stepreach.storage.wording import figure_text, say
from stepreach.views.components import component
from stepreach.views.measures.exercise.wording import measures_text
from stepreach.views.widgets.buttons import button
from stepreach.views.widgets.inputs import choice, stepper
from stepreach.views.widgets.loading import use_busy
from stepreach.views.widgets.panels import card, problem, remark, simulated_label, stack
from stepreach.views.widgets.text import paragraph
from stepreach.views.widgets.unsaved import use_unsaved

# Up to each taught time, the step by which a limit moves.
_STEPS_S = ((4.0, 0.1), (10.0, 0.2), (TIME_RANGE_S[1], 1.0))


@component
def ExerciseSettings(exercise: Exercise, on_save: Callable[[Exercise], Awaitable[None]]) -> ft.Control:
    return LimitsCard(exercise, *use_limits(exercise), on_save)


def use_limits(exercise: Exercise) -> tuple[Limits, Callable[[Limits], object]]:
    """The limits as they are being changed. Leaving with a change that isn't saved asks first."""
    limits, set_limits = ft.use_state(exercise.limits)
    ft.use_effect(lambda: set_limits(exercise.limits), [exercise.id, exercise.limits])
    use_unsaved(limits != exercise.limits, say("exercise.limits.unsaved"))
    return limits, set_limits


@component
def LimitsCard(
    exercise: Exercise,
    limits: Limits,
    set_limits: Callable[[Limits], object],
    on_save: Callable[[Exercise], Awaitable[None]],
) -> ft.Control:
    save = use_busy(lambda: on_save(replace(exercise, limits=limits)))
    try:
        validated(exercise)
    except UnreadableError as error:
        return stack([problem(say(error.message))])
    return card(
        [
            simulated_label() if exercise.simulated else None,
            limits_form(exercise.model, limits, set_limits),
            button(
                say("exercise.limits.save"), ft.Icons.CHECK, None if limits == exercise.limits else save, filled=True
            ),
        ],
        title=say("exercise.limits.title"),
    )


def limits_form(model: Model, limits: Limits, on_change: Callable[[Limits], object]) -> ft.Control:
    taught_s = median(attempt.time_s for attempt in model.training)
    step_s = next((step_s for up_to_s, step_s in _STEPS_S if taught_s <= up_to_s), _STEPS_S[-1][1])
    verdicts = training_verdicts(model, limits)

    def time(name: str, value_s: float, within: tuple[float, float], changed: Callable[[float], Limits]) -> ft.Control:
        label, text = say(f"exercise.limits.{name}"), figure_text(REPETITION_TIME, value_s)
        return stepper(
            label, value_s, lambda s: on_change(changed(s)), step=step_s, within=within, text=text, large=False
        )

    below = (TIME_RANGE_S[0], max(limits.longest_s - step_s, limits.shortest_s))
    above = (min(limits.shortest_s + step_s, limits.longest_s), TIME_RANGE_S[1])
    levels = {level: say(f"exercise.limits.{level}") for level in Strictness}
    passing = say("exercise.would_pass", passing=verdicts.count(Verdict.CORRECT), total=len(verdicts))
    return stack(
        [
            paragraph(say("exercise.limits.taught", measures=measures_text(taught_s, model.patterns[0].range_deg))),
            time("shortest", limits.shortest_s, below, lambda s: replace(limits, shortest_s=s)),
            time("longest", limits.longest_s, above, lambda s: replace(limits, longest_s=s)),
            choice(
                say("exercise.limits.strictness"),
                levels,
                limits.strictness,
                lambda level: on_change(replace(limits, strictness=level)),
            ),
            ft.Semantics(content=remark(passing, ft.Icons.RULE), live_region=True),
        ],
        gap_dp=12,
    )
