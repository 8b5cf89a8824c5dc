"""Follows an arm through samples of any length, ten minutes at a time, and keeps no older samples."""

from collections import deque
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import replace

import numpy as np

from stepreach.engine.arm_use.axis import AxisCheck
from stepreach.engine.arm_use.detection import tremor
from stepreach.engine.arm_use.filters import RATE_HZ, rows
from stepreach.engine.arm_use.findings import Block, Findings
from stepreach.engine.arm_use.limb import Limb
from stepreach.engine.arm_use.log import ArmLog
from stepreach.engine.arm_use.movements.dynamics import Arm
from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.samples import Samples, Span

_SHORTEST_S = 2.0
_BLOCK_S = 600.0
# Each block is worked out with this much of its neighbours, which covers the filters' reach.
_MARGIN_S = 30.0


def follow(
    wrist: Iterable[Samples], axis: str = "x", upper_arm: Iterable[Samples] | None = None, arm: Arm | None = None
) -> ArmLog:
    """The two sensors' blocks are on one clock, and may differ in rate, start and length."""
    tracker, check = ArmTracker(axis, upper_arm, arm), AxisCheck(axis)
    for block in wrist:
        tracker.feed(block)
        check.feed(block)
    if (log := tracker.log()) is None:
        raise UnmeasurableError("arm_use.error.too_short", seconds=_SHORTEST_S)
    return replace(log, other_axis=check.other_axis, axis=axis)


class _Reel:
    """The recent part of a sensor's samples. It is given them, or draws them from `source` as they are needed."""

    def __init__(self, source: Iterable[Samples] = ()) -> None:
        self._source = (piece for piece in source if len(piece))
        self.pieces: deque[Samples] = deque()

    def between(self, start_s: float, end_s: float) -> Samples:
        """The samples in that span. Earlier ones are forgotten."""
        while True:
            while self.pieces and self.pieces[0].time_s[-1] < start_s:
                self.pieces.popleft()
            if (self.pieces and self.pieces[-1].time_s[-1] >= end_s) or (piece := next(self._source, None)) is None:
                break
            self.pieces.append(piece)
        return Samples.joined([_within(piece, start_s, end_s) for piece in self.pieces])

    def next_sample_s(self, from_s: float) -> float:
        piece = next(piece for piece in self.pieces if piece.time_s[-1] >= from_s)
        return float(piece.time_s[np.searchsorted(piece.time_s, from_s)])


class ArmTracker:
    """How the samples are cut into pieces changes nothing."""

    def __init__(self, axis: str = "x", upper_arm: Iterable[Samples] | None = None, arm: Arm | None = None) -> None:
        self._axis = axis
        self._wrist, self._upper_arm = _Reel(), _Reel(upper_arm or ())
        self._findings = Findings(arm)
        self._extent: Span | None = None
        self._block_start_s = 0.0

    def feed(self, samples: Samples) -> None:
        if not len(samples):
            return
        if self._extent is None:
            self._block_start_s = float(samples.time_s[0])
        self._extent = (self._extent[0] if self._extent else self._block_start_s, float(samples.time_s[-1]))
        self._wrist.pieces.append(samples)
        while self._extent[1] >= (end_s := self._block_start_s + _BLOCK_S) + _MARGIN_S:
            self._study(self._findings, end_s)
            self._block_start_s = end_s + (self._wrist.next_sample_s(end_s) - end_s) // _BLOCK_S * _BLOCK_S

    def feed_upper_arm(self, samples: Samples) -> None:
        """Samples that arrive after their block was analysed are ignored."""
        if len(samples):
            self._upper_arm.pieces.append(samples)

    def log(self) -> ArmLog | None:
        """As if the samples ended here. None where there are too few."""
        if self._extent is None:
            return None
        findings = deepcopy(self._findings)
        self._study(findings, self._extent[1])
        return findings.log(self._extent)

    def _study(self, findings: Findings, end_s: float) -> None:
        start_s = self._block_start_s
        wrist, upper_arm = (
            reel.between(start_s - _MARGIN_S, end_s + _MARGIN_S) for reel in (self._wrist, self._upper_arm)
        )
        if wrist.duration_s < _SHORTEST_S:
            return
        first, last = (rows(time_s - start_s) for time_s in wrist.time_s[[0, -1]])
        time_s = start_s + np.arange(first, last + 1) / RATE_HZ
        core = slice(max(0, -first), max(0, rows(end_s - start_s) - first))
        if len(time_s[core]):
            findings.shows_tremor |= wrist.rate_hz >= tremor.LOWEST_RATE_HZ
            upper_limb = Limb.of(upper_arm, self._axis, time_s) if upper_arm.duration_s >= _SHORTEST_S else None
            findings.note(Block(time_s, core, Limb.of(wrist, self._axis, time_s), upper_limb))


def _within(piece: Samples, start_s: float, end_s: float) -> Samples:
    """A live sensor's pieces are thousands, and nearly all lie wholly inside."""
    return piece if start_s <= piece.time_s[0] and piece.time_s[-1] < end_s else piece.between(start_s, end_s)
