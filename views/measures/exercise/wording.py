"""Repetitions in words, for the screens and the terminal."""

from collections.abc import Mapping

from stepreach.engine.exercise.judging.verdicts import Fault, Verdict
from stepreach.engine.exercise.measure import Repetition
from stepreach.engine.exercise.particulars import measures_phrase, range_phrase, tally_phrase, verdict_phrase
from stepreach.storage.wording import say
from stepreach.storage.wording.phrases import worded


def verdict_text(verdict: Verdict, fault: Fault | None = None) -> str:
    return worded(verdict_phrase(verdict, fault))


def range_text(range_deg: float) -> str:
    return worded(range_phrase(range_deg))


def measures_text(time_s: float, range_deg: float | None) -> str:
    return worded(measures_phrase(time_s, range_deg))


def repetition_line(number: int, repetition: Repetition) -> str:
    return say(
        "exercise.terminal.repetition",
        number=number,
        at=repetition.start_s,
        verdict=verdict_text(repetition.verdict, repetition.fault),
        measures=measures_text(repetition.time_s, repetition.range_deg),
    )


def tally_text(counts: Mapping[Verdict, int]) -> str:
    return worded(tally_phrase(counts))
