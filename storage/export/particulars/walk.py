"""A walk's threshold, its longer step, and each uneven spell."""

from bisect import bisect_left

from stepreach.engine.gait.declaration import WALK
from stepreach.engine.gait.measure import SYMMETRY, WalkDetails
from stepreach.engine.gait.training.verdict import Verdict, has_telling_graph, walk_verdict
from stepreach.engine.result import Result, Side
from stepreach.storage.export.particulars.shapes import Cells, Listing, Moment
from stepreach.storage.wording import duration_text, figure_text, say


def columns(result: Result) -> Cells:
    details: WalkDetails = result.details
    return {"threshold": details.threshold, "longer_step": _longer_step(result), "uneven_spells": details.episode_count}


def moments(result: Result) -> list[Moment]:
    """A spell goes on the graph's next point, since a row of its own would read as a gap."""
    times_s = result.series[0].time_s if result.series else ()
    found: list[Moment] = []
    for place, spell in enumerate(result.details.episodes, 1):
        row = min(bisect_left(times_s, spell.start_s), len(times_s) - 1)
        cells: Cells = {
            "spell": place,
            "spell_start_s": spell.start_s,
            "spell_length_s": spell.end_s - spell.start_s,
            "spell_lowest_symmetry": spell.lowest,
        }
        found.append((times_s[row] if times_s else spell.start_s, cells))
    return found


def lists(result: Result) -> list[Listing]:
    details: WalkDetails = result.details
    sentences = [say("report.walk.threshold", value=details.threshold)]
    known = [value for line in result.series if line.key == SYMMETRY.key for value in line.values if value is not None]
    if known and has_telling_graph(result):
        sentences.append(say("report.walk.range", lowest=min(known), highest=max(known)))
    if side := _longer_step(result):
        sentences.append(say(f"gait.longer.{side}"))
    spells = tuple(
        (
            say(
                "report.walk.spell", start=duration_text(each.start_s), length=duration_text(each.end_s - each.start_s)
            ),
            say("report.walk.lowest", value=figure_text(SYMMETRY, each.lowest)),
        )
        for each in details.episodes
        if has_telling_graph(result) or result.kind != WALK.kind
    )
    return [
        Listing(sentences=tuple(sentences)),
        Listing(say("community.spells", count=details.episode_count), rows=spells),
    ]


def _longer_step(result: Result) -> Side | None:
    named = walk_verdict(result) in (Verdict.EVEN, Verdict.REACHED, Verdict.PRACTISE)
    return result.details.longer_step if named else None
