"""Cuts a window into stretches of one kind of walking, and leaves out whatever else it holds."""

from dataclasses import dataclass

from stepreach.engine.gait.finding.bouncing import bouncing_stretches
from stepreach.engine.gait.finding.freezing import frozen_rows
from stepreach.engine.gait.finding.recognition import beaten_stride_s, is_walking, rides
from stepreach.engine.gait.finding.swaying import swaying_stretches
from stepreach.engine.gait.finding.trunk import Trunk, trunk_at, trunk_motion
from stepreach.engine.gait.finding.vigour import even_spells
from stepreach.engine.gait.signals import rows_in
from stepreach.engine.gait.window import Window
from stepreach.engine.samples import Span

# An irregular stretch may be two things in a row, such as a walk and then a ride, so it is judged in halves.
_HALVED_FROM_S = 16.0
_OF_ONE_PIECE, _SURE_AS_A_WHOLE = 0.72, 0.45  # regularity
_SAME_STRIDE, _NEARLY_ALL = 0.15, 0.85
_BESIDE_WALKING_S = 3.0


@dataclass(frozen=True)
class WalkingStretch:
    window: Window
    trunk: Trunk


@dataclass(frozen=True)
class Survey:
    stretches: list[WalkingStretch]  # in order of time
    freezes: list[Span]


def survey(window: Window) -> Survey:
    frozen = frozen_rows(window)
    stretches = []
    for part in _between(window, frozen):
        swaying = [(rows, trunk) for rows, trunk in swaying_stretches(part) if not rides(part[rows], trunk)]
        stretches += [WalkingStretch(part[rows], trunk) for rows, trunk in swaying]
        for rest in _between(part, [rows for rows, _ in swaying]):
            spells = [each[rows] for each in bouncing_stretches(rest) for rows in even_spells(each.acc_m_s2)]
            stretches += [stretch for spell in spells for stretch in _walking_in(spell)]
    stretches.sort(key=lambda stretch: stretch.window.start_s)
    trembling = [(window[rows].start_s, window[rows].end_s) for rows in frozen]
    return Survey(stretches, [span for span in trembling if any(_beside(span, each.window) for each in stretches)])


def walking_trunk(window: Window) -> Trunk | None:
    trunk = trunk_motion(window)
    if trunk is None or rides(window, trunk):
        return None
    if is_walking(trunk):
        return trunk
    stride_s = beaten_stride_s(trunk)
    return trunk_at(window, stride_s, regularity=0.0) if stride_s else None


def _walking_in(window: Window) -> list[WalkingStretch]:
    trunk = walking_trunk(window)
    whole = [WalkingStretch(window, trunk)] if trunk else []
    if len(window) < rows_in(_HALVED_FROM_S) or (trunk and trunk.regularity >= _OF_ONE_PIECE):
        return whole
    parts = _walking_in(window[: len(window) // 2]) + _walking_in(window[len(window) // 2 :])
    if trunk and not parts and trunk.regularity >= _SURE_AS_A_WHOLE:
        return whole
    if trunk and all(abs(part.trunk.stride_s / trunk.stride_s - 1) < _SAME_STRIDE for part in parts):
        return whole if sum(len(part.window) for part in parts) >= _NEARLY_ALL * len(window) else parts
    return parts


def _between(window: Window, taken: list[slice]) -> list[Window]:
    edges = [0, *(edge for rows in taken for edge in (rows.start, rows.stop)), len(window)]
    return [window[start:stop] for start, stop in zip(edges[::2], edges[1::2], strict=True) if start < stop]


def _beside(span: Span, window: Window) -> bool:
    return window.start_s - span[1] <= _BESIDE_WALKING_S and span[0] - window.end_s <= _BESIDE_WALKING_S
