"""The one sentence that a walk earns. "Even" is said only of an even walk, and a limp can still be on target."""

from enum import StrEnum

from stepreach.engine.gait.measure import CANCELLED, LIMP_UNDER, SYMMETRY, TOO_WIDE, USUAL_SYMMETRY, WalkDetails
from stepreach.engine.gait.summary import EVEN_FROM
from stepreach.engine.result import Result

# Anyone stumbles or steps round something, for up to this share of a walk.
_MOST_UNEVEN_SHARE = 0.1


class WalkVerdict(StrEnum):
    """Each is `spoken.walk.result.<verdict>` in the catalogue."""

    SIDE_CHANGED = "side_changed"
    UNKNOWN = "unknown"
    TOO_WIDE = "too_wide"
    VARIED = "varied"
    EVEN = "even"
    REACHED = "reached"
    PRACTISE = "practise"
    SPELLS = "spells"
    MOSTLY_UNDER = "mostly_under"


def walk_verdict(result: Result) -> WalkVerdict:
    details: WalkDetails = result.details
    symmetry, withheld = result.figures.get(SYMMETRY.key), SYMMETRY.withheld(result.figures)
    if details.slower_side_changed:
        return WalkVerdict.SIDE_CHANGED
    if symmetry is None:
        return WalkVerdict.UNKNOWN
    if withheld == TOO_WIDE:
        return WalkVerdict.TOO_WIDE
    if withheld == CANCELLED:
        return WalkVerdict.VARIED
    if symmetry >= EVEN_FROM:
        return WalkVerdict.EVEN if _even_throughout(result) else WalkVerdict.VARIED
    # Rounded as on the screen, so that 0.80 is never said to miss 0.80.
    return WalkVerdict.REACHED if round(symmetry, SYMMETRY.decimals) >= details.threshold else WalkVerdict.PRACTISE


def community_verdict(result: Result) -> WalkVerdict:
    verdict = walk_verdict(result)
    if verdict in (WalkVerdict.SIDE_CHANGED, WalkVerdict.UNKNOWN, WalkVerdict.TOO_WIDE) or not result.details.episodes:
        return verdict
    above_percent = result.figures.get("above_threshold_percent")
    return WalkVerdict.MOSTLY_UNDER if above_percent is not None and above_percent < 50 else WalkVerdict.SPELLS


def has_telling_graph(result: Result) -> bool:
    """False where the symmetry is too uncertain to give: its graph would still be read as a limp."""
    return SYMMETRY.withheld(result.figures) != TOO_WIDE


def _even_throughout(result: Result) -> bool:
    usual = result.figures.get(USUAL_SYMMETRY.key)
    uneven_s = sum(episode.end_s - episode.start_s for episode in result.details.episodes)
    walking_s = result.figures.get("walking_s") or result.duration_s
    return (usual is None or usual >= LIMP_UNDER) and uneven_s <= _MOST_UNEVEN_SHARE * walking_s
