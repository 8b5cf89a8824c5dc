"""A walk's threshold, its longer step, and each uneven spell."""

from bisect import bisect_left
from dataclasses import replace

from stepreach.engine.describing.charts import Level, LineChart, line_charts
from stepreach.engine.describing.particulars import Cells, Listing, Moment, Particulars
from stepreach.engine.describing.phrases import Duration, Quantity, Words, phrase
from stepreach.engine.gait.measure import SYMMETRY, WALK_KIND, Episode, WalkDetails
from stepreach.engine.gait.training.verdict import WalkVerdict, has_telling_graph, walk_verdict
from stepreach.engine.result import Result, Side

# From plainly uneven to even, so that a steady walk's ripple isn't blown up.
_LEAST_RANGE = (0.7, 1.0)


class WalkParticulars(Particulars):
    def columns(self, result: Result) -> Cells:
        details: WalkDetails = result.details
        side = _longer_step(result)
        return {"threshold": details.threshold, "longer_step": side, "uneven_spells": details.episode_count}

    def moments(self, result: Result) -> list[Moment]:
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

    def lists(self, result: Result) -> list[Listing]:
        details: WalkDetails = result.details
        sentences = [phrase("report.walk.threshold", value=details.threshold)]
        values = (value for line in result.series if line.key == SYMMETRY.key for value in line.values)
        known = [value for value in values if value is not None]
        if known and has_telling_graph(result):
            sentences.append(phrase("report.walk.range", lowest=min(known), highest=max(known)))
        if side := _longer_step(result):
            sentences.append(phrase(f"gait.longer.{side}"))
        spells = details.episodes if has_telling_graph(result) or result.kind != WALK_KIND else ()
        return [
            Listing(sentences=tuple(sentences)),
            Listing(phrase("community.spells", count=details.episode_count), rows=tuple(map(_row, spells))),
        ]

    def charts(self, result: Result) -> list[LineChart]:
        """Symmetry against its threshold, with the uneven spells shaded."""
        if not has_telling_graph(result):
            return []
        details: WalkDetails = result.details
        level = Level(details.threshold, phrase("report.threshold", value=details.threshold))
        spells_s = tuple((spell.start_s, spell.end_s) for spell in details.episodes)
        return [replace(each, level=level, shaded_s=spells_s, least_range=_LEAST_RANGE) for each in line_charts(result)]


def _longer_step(result: Result) -> Side | None:
    named = walk_verdict(result) in (WalkVerdict.EVEN, WalkVerdict.REACHED, WalkVerdict.PRACTISE)
    return result.details.longer_step if named else None


def _row(spell: Episode) -> tuple[Words, Words]:
    when = phrase("report.walk.spell", start=Duration(spell.start_s), length=Duration(spell.end_s - spell.start_s))
    return when, phrase("report.walk.lowest", value=Quantity(SYMMETRY, spell.lowest))
