"""Thresholds from the literature, for a clinician to read beside a figure. No trend, alert or verdict uses one."""

from dataclasses import dataclass
from enum import StrEnum


class ThresholdType(StrEnum):
    DETECTABLE_CHANGE = "detectable_change"  # the smallest that is more than error (MDC)
    IMPORTANT_CHANGE = "important_change"  # the smallest that matters to patients (MCID)
    CUT_OFF = "cut_off"
    NORM = "norm"

    @property
    def is_change(self) -> bool:
        return self in (ThresholdType.DETECTABLE_CHANGE, ThresholdType.IMPORTANT_CHANGE)


@dataclass(frozen=True)
class PublishedThreshold:
    """In its figure's unit. One that depends on the value is declared once for each band of values."""

    type: ThresholdType
    value: float
    source: str  # a citation, which is not translated
    people: str  # the catalogue key of whom it holds for
    up_to: float | None = None  # for a norm that is a range, which starts at `value`
    band_from: float | None = None  # both ends are included, and compared with the value as it is shown
    band_to: float | None = None

    def __post_init__(self) -> None:
        if not (self.source.strip() and self.people.strip()):
            raise ValueError("a published threshold needs its source, and the people it holds for")

    def holds_at(self, value: float) -> bool:
        return (self.band_from is None or value >= self.band_from) and (self.band_to is None or value <= self.band_to)
