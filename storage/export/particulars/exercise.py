"""An exercise's tally, what was planned and taught, and each repetition."""

from collections.abc import Iterator
from itertools import groupby

from stepreach.engine.exercise.days import verdict_counts
from stepreach.engine.exercise.judging.verdicts import Verdict
from stepreach.engine.exercise.measure import ExerciseDetails, Repetition
from stepreach.engine.result import Result
from stepreach.storage.exercise_wording import measures_text, range_text, tally_text, verdict_text
from stepreach.storage.export.particulars.shapes import Cells, Listing, Moment
from stepreach.storage.wording import say


def columns(result: Result) -> Cells:
    details: ExerciseDetails = result.details
    return {
        "correct_repetitions": verdict_counts(result)[Verdict.CORRECT],
        "planned_repetitions": details.planned_repetitions,
        "taught_range_deg": details.taught_range_deg,
    }


def moments(result: Result) -> list[Moment]:
    """Each at its end, where the graph has its point."""
    return [
        (
            each.end_s,
            {
                "set": each.set_number,
                "repetition": number,
                "verdict": each.verdict,
                "fault": each.fault,
                "judged_time_s": each.time_s,
            },
        )
        for _, numbered in _sets(result.details)
        for number, each in numbered
    ]


def lists(result: Result) -> list[Listing]:
    details: ExerciseDetails = result.details
    sentences = [tally_text(verdict_counts(result))]
    if details.planned_repetitions:
        sentences.append(say("exercise.result.planned", planned=details.planned_repetitions))
    if details.taught_range_deg is not None:
        sentences.append(say("report.taught_range", range=range_text(details.taught_range_deg)))
    sets = list(_sets(details))
    each_set = [
        Listing(
            say("exercise.result.set", number=set_number) if len(sets) > 1 else say("exercise.result.each"),
            rows=tuple(_row(number, each) for number, each in numbered),
        )
        for set_number, numbered in sets
    ]
    return [Listing(sentences=tuple(sentences)), *each_set]


def _sets(details: ExerciseDetails) -> Iterator[tuple[int, list[tuple[int, Repetition]]]]:
    for set_number, repetitions in groupby(details.repetitions, lambda each: each.set_number):
        yield set_number, list(enumerate(repetitions, 1))


def _row(number: int, repetition: Repetition) -> tuple[str, str]:
    label = say("exercise.result.line", number=number, verdict=verdict_text(repetition.verdict, repetition.fault))
    return label, measures_text(repetition.time_s, repetition.range_deg)
