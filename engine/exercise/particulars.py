"""An exercise's tally, what was planned and taught, and each repetition."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from stepreach.engine.describing.particulars import Cells, Listing, Moment, Particulars
from stepreach.engine.describing.phrases import Phrase, Quantity, Words, phrase
from stepreach.engine.exercise.days import verdict_counts
from stepreach.engine.exercise.judging.verdicts import Fault, Verdict
from stepreach.engine.exercise.measure import REPETITION_TIME, ExerciseDetails, Repetition
from stepreach.engine.result import Result


class ExerciseParticulars(Particulars):
    def columns(self, result: Result) -> Cells:
        details: ExerciseDetails = result.details
        return {
            "correct_repetitions": verdict_counts(result)[Verdict.CORRECT],
            "planned_repetitions": details.planned_repetitions,
            "taught_range_deg": details.taught_range_deg,
        }

    def moments(self, result: Result) -> list[Moment]:
        """Each at its end, where the graph has its point."""
        return [
            (each.end_s, _cells(number, each)) for _, numbered in _sets(result.details) for number, each in numbered
        ]

    def lists(self, result: Result) -> list[Listing]:
        details: ExerciseDetails = result.details
        sentences = [tally_phrase(verdict_counts(result))]
        if details.planned_repetitions:
            sentences.append(phrase("exercise.result.planned", planned=details.planned_repetitions))
        if details.taught_range_deg is not None:
            sentences.append(phrase("report.taught_range", range=range_phrase(details.taught_range_deg)))
        sets = list(_sets(details))
        each_set = [
            Listing(
                phrase("exercise.result.set", number=set_number) if len(sets) > 1 else phrase("exercise.result.each"),
                rows=tuple(_row(number, each) for number, each in numbered),
            )
            for set_number, numbered in sets
        ]
        return [Listing(sentences=tuple(sentences)), *each_set]


def verdict_phrase(verdict: Verdict, fault: Fault | None = None) -> Phrase:
    word = phrase(f"exercise.verdict.{verdict}")
    return phrase("exercise.with_fault", verdict=word, fault=phrase(f"exercise.fault.{fault}")) if fault else word


def range_phrase(range_deg: float) -> Phrase:
    return phrase("exercise.degrees", degrees=range_deg)


def measures_phrase(time_s: float, range_deg: float | None) -> Words:
    time = Quantity(REPETITION_TIME, time_s)
    return time if range_deg is None else phrase("exercise.time_and_range", time=time, range=range_phrase(range_deg))


def tally_phrase(counts: Mapping[Verdict, int]) -> Phrase:
    total = sum(counts.values())
    if not total:
        return phrase("exercise.none_found")
    return phrase("exercise.tally", good=counts.get(Verdict.CORRECT, 0), count=total)


def _sets(details: ExerciseDetails) -> Iterator[tuple[int, list[tuple[int, Repetition]]]]:
    for set_number, repetitions in groupby(details.repetitions, lambda each: each.set_number):
        yield set_number, list(enumerate(repetitions, 1))


def _cells(number: int, repetition: Repetition) -> Cells:
    return {
        "set": repetition.set_number,
        "repetition": number,
        "verdict": repetition.verdict,
        "fault": repetition.fault,
        "judged_time_s": repetition.time_s,
    }


def _row(number: int, repetition: Repetition) -> tuple[Words, Words]:
    label = phrase("exercise.result.line", number=number, verdict=verdict_phrase(repetition.verdict, repetition.fault))
    return label, measures_phrase(repetition.time_s, repetition.range_deg)
