"""A guided test's score sheet: which reaches it wants, what came of each, and the samples behind them."""

from dataclasses import dataclass, replace

import numpy as np

from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.result import Measurement, Result
from stepreach.engine.samples import Marker, Samples, Span
from stepreach.engine.spans import merged
from stepreach.engine.workspace.analysis import fit_reaches
from stepreach.engine.workspace.guiding.attempt import LEAD_IN_S
from stepreach.engine.workspace.measure import Reach, WorkspaceDetails
from stepreach.engine.workspace.protocol import Protocol, Target
from stepreach.engine.workspace.reaches import SHIFT_M
from stepreach.engine.workspace.tracking.device import Calibration, Device
from stepreach.engine.workspace.tracking.grid import GAP_S, STEP_S
from stepreach.engine.workspace.volume import doubtful, facing_forward, summarised

# The gyroscope carries the heading from one reach to the next, through anything shorter than this.
_HEADING_KEPT_S = 40.0


@dataclass(frozen=True)
class Slot:
    round: int
    number: int


@dataclass(frozen=True)
class _Entry:
    reach: Reach | None  # as judged at the time; None where it was skipped
    span: Span | None  # None where nothing was measured


class Sheet:
    def __init__(
        self,
        protocol: Protocol,
        calibration: Calibration | None,
        rounds: int,
        overhead: bool,
        first_round: Result | None,
    ) -> None:
        self.rounds = 2 if first_round else rounds
        self._first_round = first_round
        self._protocol = protocol
        self._calibration = calibration if calibration and calibration.usable else None
        self._ruled_out = tuple(n for n in protocol.numbers if protocol.target(n).overhead and not overhead)
        self._entries: list[_Entry] = []
        self._blocks: list[Samples] = []
        self.markers: tuple[Marker, ...] = ()

    @property
    def device(self) -> Device:
        return Device.known_from(self._calibration)

    @property
    def slots(self) -> list[Slot]:
        numbers = [number for number in self._protocol.numbers if number not in self._ruled_out]
        return [
            Slot(round_, number)
            for round_ in range(2 if self._first_round else 1, self.rounds + 1)
            for number in numbers
        ]

    @property
    def done(self) -> int:
        return len(self._entries)

    @property
    def full(self) -> bool:
        return self.done == len(self.slots)

    @property
    def slot(self) -> Slot:
        """The first that is empty, or the last."""
        return self.slots[: self.done + 1][-1]

    @property
    def target(self) -> Target:
        return self._protocol.target(self.slot.number)

    @property
    def starts_round(self) -> bool:
        return self.slot.round != self.slots[self.done - 1].round

    @property
    def starts_stage(self) -> bool:
        return self.target.stage != self._protocol.target(self.slots[self.done - 1].number).stage

    def record(self, samples: Samples) -> None:
        self._blocks.append(samples)

    def latest(self, length_s: float) -> Samples:
        recent = Samples.joined(self._blocks[-round(length_s / STEP_S) - 1 :])
        return recent.unbroken(GAP_S)[-1]

    def mark(self, time_s: float) -> None:
        self.markers += (Marker(time_s, self.slot.number),)

    def enter(self, reach: Reach | None, span: Span | None = None) -> None:
        self._entries.append(_Entry(reach, span))

    def take_back(self) -> None:
        del self._entries[-1:]

    def draft(self) -> Measurement | None:
        """From each reach's own fit, which costs nothing more."""
        return self._summarised([entry.reach for entry in self._entries])

    def measurement(self) -> Measurement | None:
        """From one fit of all the reaches."""
        spans = [entry.span for entry in self._entries if entry.span and entry.reach and entry.reach.ok]
        if not spans:
            return self.draft()
        everything = Samples.joined(self._blocks)
        wanted = merged(
            [(start_s - LEAD_IN_S, np.nextafter(end_s, np.inf)) for start_s, end_s in spans], _HEADING_KEPT_S
        )
        samples = Samples.joined([everything.between(*span) for span in wanted])
        try:
            refitted = dict(zip(spans, fit_reaches(samples, self.device, spans).reaches, strict=True))
        except UnmeasurableError:  # too long or too short for one fit
            return self.draft()
        return self._summarised([refitted.get(e.span, e.reach) if e.span else e.reach for e in self._entries])

    def _summarised(self, found: list[Reach | None]) -> Measurement | None:
        if not any(found):
            return None
        zero_s, end_s = float(self._blocks[0].time_s[0]), float(self._blocks[-1].time_s[-1])
        if self._first_round:
            zero_s -= self._first_round.duration_s
        reaches = [
            # A spoiled reach counts for want of a better one, unless it is little more than a guess.
            # An unclear zero stays: without it, the volume would grow.
            replace(
                reach.earlier_by(zero_s),
                number=slot.number,
                round=slot.round,
                left_out=not reach.ok and doubtful(reach) and not (reach.unclear and reach.distance_m < SHIFT_M),
            )
            for slot, reach in zip(self.slots, found, strict=False)
            if reach
        ]
        turned = facing_forward(reaches, self._protocol)
        details = WorkspaceDetails(turned, self._calibration is not None, self._ruled_out, self._protocol.name)
        if self._first_round:
            first: WorkspaceDetails = self._first_round.details
            details = replace(first, reaches=first.reaches + turned, calibrated=first.calibrated and details.calibrated)
        return summarised(details, end_s - zero_s)
