"""The last step of teaching: strike out repetitions, set the limits, try the exercise, and save it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import flet as ft

from stepreach.engine.care.exercises.model import (
    RATE_RANGE_HZ,
    SMOOTHING_RANGE_S,
    Attempt,
    Exercise,
    Limits,
    Model,
    Path,
    Strictness,
)
from stepreach.engine.exercise.days import verdict_counts
from stepreach.engine.exercise.guiding.lesson import GuidedTraining
from stepreach.engine.exercise.guiding.sets import Dose
from stepreach.engine.exercise.judging.verdicts import training_verdicts
from stepreach.engine.exercise.learning.paths import AUTOMATIC, Overrides
from stepreach.engine.exercise.learning.teaching import Lesson, proposed_limits
from stepreach.engine.samples import Samples
from stepreach.storage.recording.runner import Outcome
from stepreach.storage.wording import say
from stepreach.views.components import component, use_optional
from stepreach.views.measures.exercise.limits import limits_form
from stepreach.views.measures.exercise.screens.sets import sets_activity
from stepreach.views.measures.exercise.screens.stored import route_of, store
from stepreach.views.measures.exercise.wording import measures_text, tally_text, verdict_text
from stepreach.views.patient.running.guided_run import GuidedRun
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, main_button
from stepreach.views.widgets.inputs import stepper, toggle
from stepreach.views.widgets.loading import use_busy, use_loaded
from stepreach.views.widgets.panels import Parts, card, caution, simulated_label
from stepreach.views.widgets.screen import Screen, confirmation
from stepreach.views.widgets.text import small

_TRIAL = Dose(repetitions=5)


@dataclass(frozen=True)
class _Learned:
    lesson: Lesson
    found: tuple[Attempt, ...]  # the struck-out ones too
    struck: frozenset[int]
    model: Model


@dataclass(frozen=True)
class ChosenLimits:
    """The therapist's limits. Until one of the times is changed, both follow the repetitions that are kept."""

    times_s: tuple[float, float] | None = None
    strictness: Strictness = Strictness.USUAL

    def over(self, proposed: Limits) -> Limits:
        shortest_s, longest_s = self.times_s or (proposed.shortest_s, proposed.longest_s)
        return Limits(shortest_s, longest_s, self.strictness)

    def after(self, shown: Limits, edited: Limits) -> "ChosenLimits":
        if edited.strictness is not shown.strictness:
            return replace(self, strictness=edited.strictness)
        return replace(self, times_s=(edited.shortest_s, edited.longest_s))


@component
def Review(
    app: PatientApp,
    capture: Samples,
    training: GuidedTraining,
    exercise_of: Callable[[Model, Limits], Exercise],
    chosen: ChosenLimits,
    set_chosen: Callable[[ChosenLimits], object],
    train_again: Action,
) -> ft.Control:
    overrides, set_overrides = ft.use_state(AUTOMATIC)
    edited, set_edited = use_optional(_Learned)
    trying, set_trying = ft.use_state(False)
    discarding, set_discarding = ft.use_state(False)

    def learn() -> _Learned:
        lesson = Lesson(capture, training.samples, len(training.repetitions), overrides)
        model = lesson.model()
        return _Learned(lesson, model.training, frozenset(), model)

    loaded = use_loaded(learn, [overrides])
    learned = edited if edited and loaded.value and edited.lesson is loaded.value.lesson else loaded.value
    exercise = exercise_of(learned.model, chosen.over(proposed_limits(learned.model))) if learned else None

    async def save_it() -> None:
        assert exercise is not None
        await store(app, exercise)
        app.shell.go(route_of(exercise), replace=True, saved=True)
        app.shell.tell(say("exercise.teach.saved"))

    def tried(outcome: Outcome) -> None:
        set_trying(False)
        if outcome.reason:
            app.shell.tell(say(outcome.reason), problem=True)
        elif outcome.result:
            app.shell.tell(say("exercise.teach.tried", tally=tally_text(verdict_counts(outcome.result))))

    def body(_: _Learned) -> Parts:
        assert learned is not None and exercise is not None
        shown = exercise.limits
        form = limits_form(learned.model, shown, lambda limits: set_chosen(chosen.after(shown, limits)))
        return [
            simulated_label() if exercise.simulated else None,
            *(caution(say(warning)) for warning in learned.lesson.warnings),
            _repetitions(learned, shown, set_edited),
            card([form], title=say("exercise.limits.title")),
            button(say("exercise.teach.try"), ft.Icons.PLAY_ARROW, lambda: set_trying(True)),
        ]

    save = use_busy(save_it)
    if trying and exercise:
        activity = replace(sets_activity(exercise, _TRIAL), saves=False, on_finished=lambda _, outcome: tried(outcome))
        return GuidedRun(app, activity, lambda: set_trying(False), simulated=exercise.simulated, key="trial")
    if discarding:
        question, lost = say("exercise.teach.again_question"), say("exercise.teach.again_loses")
        return confirmation(question, lost, say("exercise.teach.again_now"), train_again, lambda: set_discarding(False))
    parts = [
        *loaded.parts(body),
        button(say("exercise.teach.train_again"), ft.Icons.REPLAY, lambda: set_discarding(True)),
        button(say("exercise.teach.discard"), ft.Icons.DELETE_OUTLINE, app.shell.back),
        Advanced(learned.model.patterns[0].path if learned else None, overrides, set_overrides, key="advanced"),
    ]
    actions = [main_button(say("common.save"), ft.Icons.CHECK, save if exercise else None)]
    return Screen(
        say("exercise.teach.review_title"), parts, actions, back=False, help_key="exercise.teach.help", key="review"
    )


def _repetitions(learned: _Learned, limits: Limits, on_edit: Callable[[_Learned], object]) -> ft.Control:
    def keep(place: int, kept: bool) -> None:
        struck = learned.struck - {place} if kept else learned.struck | {place}
        on_edit(replace(learned, struck=struck, model=learned.lesson.model(struck)))

    verdicts = iter(training_verdicts(learned.model, limits))
    rows = []
    for place, attempt in enumerate(learned.found):
        kept = place not in learned.struck
        verdict = verdict_text(next(verdicts)) if kept else say("exercise.teach.struck")
        measures = measures_text(attempt.time_s, attempt.range_deg)
        label = say("exercise.teach.repetition", number=place + 1, measures=measures, verdict=verdict)
        rows.append(toggle(label, kept, partial(keep, place)))
    return card([small(say("exercise.teach.strike")), *rows], title=say("exercise.teach.repetitions"))


@component
def Advanced(path: Path | None, overrides: Overrides, on_change: Callable[[Overrides], object]) -> ft.Control:
    """`path` holds what the app chose. It is None where nothing could be learned."""
    opened, set_opened = ft.use_state(False)
    parts = [toggle(say("exercise.teach.advanced"), opened, set_opened)]
    if opened and path:
        rate_hz, smoothing_s = overrides.rate_hz or path.rate_hz, overrides.smoothing_s or path.smoothing_s
        parts += [
            stepper(
                say("exercise.teach.rate"),
                rate_hz,
                lambda to_hz: on_change(replace(overrides, rate_hz=to_hz)),
                step=5,
                within=RATE_RANGE_HZ,
                text=say("exercise.teach.rate_value", rate=rate_hz),
                large=False,
            ),
            stepper(
                say("exercise.teach.smoothing"),
                smoothing_s,
                lambda to_s: on_change(replace(overrides, smoothing_s=to_s)),
                step=0.1,
                within=SMOOTHING_RANGE_S,
                text=say("exercise.teach.smoothing_value", smoothing=smoothing_s),
                large=False,
            ),
            small(say("exercise.teach.slow_smoothing")),
        ]
    if overrides != AUTOMATIC:
        parts.append(button(say("exercise.teach.automatic"), ft.Icons.AUTO_FIX_HIGH, lambda: on_change(AUTOMATIC)))
    return card(parts)
