"""Each verdict's icon and colour. The icon tells them apart where the colour can't be seen."""

import flet as ft

from stepreach.engine.exercise.judging.verdicts import Verdict

ICONS = {
    Verdict.CORRECT: ft.Icons.CHECK_CIRCLE,
    Verdict.WRONG: ft.Icons.REPLAY_CIRCLE_FILLED,
    Verdict.TOO_SHORT: ft.Icons.FAST_FORWARD,
    Verdict.TOO_LONG: ft.Icons.HOURGLASS_BOTTOM,
}
COLOURS = {
    Verdict.CORRECT: ft.Colors.PRIMARY,
    Verdict.WRONG: ft.Colors.TERTIARY,
    Verdict.TOO_SHORT: ft.Colors.SECONDARY,
    Verdict.TOO_LONG: ft.Colors.OUTLINE,
}


def mark(verdict: Verdict, size_dp: int = 30) -> ft.Control:
    return ft.Icon(ICONS[verdict], size=size_dp, color=COLOURS[verdict])
