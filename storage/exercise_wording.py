"""Repetitions in words, for the screens and the terminal alike."""

from collections.abc import Mapping

from stepreach.engine.exercise.judging.verdicts import Fault, Verdict
from stepreach.engine.exercise.measure import REPETITION_TIME, Repetition
from stepreach.storage.wording import figure_text, say


def verdict_text(verdict: Verdict, fault: Fault | None = None) -> str:
    word = say(f"exercise.verdict.{verdict}")
    return say("exercise.with_fault", verdict=word, fault=say(f"exercise.fault.{fault}")) if fault else word


def range_text(range_deg: float) -> str:
    return say("exercise.degrees", degrees=range_deg)


def measures_text(time_s: float, range_deg: float | None) -> str:
    time = figure_text(REPETITION_TIME, time_s)
    if range_deg is None:
        return time
    return say("exercise.time_and_range", time=time, range=range_text(range_deg))


def repetition_line(number: int, repetition: Repetition) -> str:
    return say(
        "exercise.terminal.repetition",
        number=number,
        at=repetition.start_s,
        verdict=verdict_text(repetition.verdict, repetition.fault),
        measures=measures_text(repetition.time_s, repetition.range_deg),
    )


def tally_text(counts: Mapping[Verdict, int]) -> str:
    total = sum(counts.values())
    if not total:
        return say("exercise.none_found")
    return say("exercise.tally", good=counts.get(Verdict.CORRECT, 0), count=total)
