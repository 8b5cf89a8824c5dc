"""Where a reach test is done. Another chair or mark changes every distance, so it is one of the result's conditions."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from stepreach.engine.result import Result

USUAL_MARK_CM = 15
_CONDITION = re.compile(r"([0-9]{1,3}) cm(?:, (.+))?")


@dataclass(frozen=True)
class Seating:
    mark_cm: float = USUAL_MARK_CM  # from the table's edge
    place: str = ""  # which chair and table, in the patient's words

    @classmethod
    def of(cls, setup: str | None) -> Seating | None:
        """None where no set-up was noted, or a newer release wrote it in another way."""
        found = _CONDITION.fullmatch(setup or "")
        return cls(int(found[1]), found[2] or "") if found else None

    def condition(self, earlier: Iterable[Result] = ()) -> str:
        """As `Conditions.setup`. It takes an `earlier` result's spelling, so that a capital letter splits no trend."""
        place = " ".join(self.place.split())
        own = f"{self.mark_cm:.0f} cm" + (f", {place}" if place else "")
        return next((setup for setup in setups_of(earlier) if setup.casefold() == own.casefold()), own)


def setups_of(results: Iterable[Result]) -> list[str]:
    """Each once, in the results' order."""
    return list(dict.fromkeys(result.conditions.setup for result in results if result.conditions.setup))
