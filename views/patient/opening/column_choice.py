"""Asks which columns hold what, in which units and with which signs, where a file doesn't say."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial

import flet as ft

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.engine.messages import StepreachError
from stepreach.storage.readers import Hints, limits
from stepreach.storage.readers.hints import SIGNS, TIME_UNITS
from stepreach.storage.wording import say
from stepreach.views.components import component
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, button_row, main_button, tile
from stepreach.views.widgets.inputs import choice, text_input
from stepreach.views.widgets.panels import card, caution, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import paragraph

# More buttons than this are no choice. The terminal's flags reach every column.
_MOST_COLUMNS = 60
_AXES = "xyz"
_SIGN_ICONS = {"iphone": ft.Icons.PHONE_IPHONE, "standard": ft.Icons.SENSORS, "unknown": ft.Icons.HELP_OUTLINE}


@component
def ColumnChoice(
    why: str, columns: list[str], given: Hints, on_chosen: Callable[[Hints], object], on_leave: Action
) -> ft.Control:
    """Whatever is left alone is found as before."""
    hints, set_hints = ft.use_state(given)
    rate, set_rate = ft.use_state(f"{given.rate_hz:g}" if given.rate_hz else "")
    labels = {name: _label(name) for name in columns[:_MOST_COLUMNS]}

    def change(field: str, value: object) -> None:
        set_hints(lambda old: replace(old, **{field: value or None}))

    def units(field: str, names: Collection[str]) -> ft.Control:
        options = {"": say("columns.automatic")} | {name: say(f"columns.units.{name}") for name in names}
        return choice(say("columns.unit"), options, getattr(hints, field) or "", partial(change, field))

    def axes(field: str) -> ft.Control:
        return _axes(labels, getattr(hints, field) or (), partial(change, field))

    def read() -> None:
        if any(len(chosen or _AXES) != len(_AXES) for chosen in (hints.acc_columns, hints.gyr_columns)):
            raise StepreachError("columns.three_needed")
        on_chosen(replace(hints, rate_hz=_rate_hz(rate)))

    time_options = {"": say("columns.automatic")} | labels
    time_parts = [
        choice(say("columns.column"), time_options, hints.time_column or "", partial(change, "time_column")),
        units("time_unit", TIME_UNITS),
        paragraph(say("columns.or_rate")),
        text_input(say("columns.rate"), rate, set_rate, longest=8),
    ]
    signs = {"": say("signs.unknown")} | {name: say(f"signs.{name}") for name in SIGNS}
    body = [
        caution(why),
        card(time_parts, title=say("columns.time")),
        card(
            [paragraph(say("columns.axes")), axes("acc_columns"), units("acc_unit", ACC_UNITS)],
            title=say("columns.acc"),
        ),
        card(
            [paragraph(say("columns.axes")), axes("gyr_columns"), units("gyr_unit", GYR_UNITS)],
            title=say("columns.gyr"),
        ),
        card([choice(say("signs.title"), signs, hints.signs or "", partial(change, "signs"))]),
    ]
    return Screen(say("columns.title"), body, [main_button(say("columns.read"), ft.Icons.CHECK, read)], back=on_leave)


def device_choice(given: Hints, on_chosen: Callable[[Hints], object], on_leave: Action) -> ft.Control:
    tiles = [
        tile(say(f"open.device.{name}"), "", icon, partial(on_chosen, replace(given, device=name)))
        for name, icon in (("phone", ft.Icons.SMARTPHONE), ("watch", ft.Icons.WATCH_OUTLINED))
    ]
    body = [paragraph(say("open.device.why")), stack(tiles, gap_dp=10)]
    return Screen(say("open.device.title"), body, back=on_leave, key="device")


def signs_choice(given: Hints, on_chosen: Callable[[Hints], object], on_leave: Action) -> ft.Control:
    def option(name: str) -> ft.Control:
        hints = replace(given, signs=name if name in SIGNS else None)
        return tile(say(f"signs.{name}"), say(f"signs.about.{name}"), _SIGN_ICONS[name], lambda: on_chosen(hints))

    body = [paragraph(say("signs.why")), stack(list(map(option, _SIGN_ICONS)), gap_dp=10)]
    return Screen(say("signs.title"), body, back=on_leave, help_key="signs.help", key="signs")


def _axes(
    labels: dict[str, str], chosen: tuple[str, ...], on_change: Callable[[tuple[str, ...]], object]
) -> ft.Control:
    """The first column tapped is x, then y, then z. Tapping one again takes it back."""

    def option(name: str) -> ft.Control:
        if name in chosen:
            text = say("columns.axis", axis=_AXES[chosen.index(name)], column=labels[name])
            return button(text, ft.Icons.CHECK, lambda: on_change(tuple(n for n in chosen if n != name)), filled=True)
        return button(labels[name], None, (lambda: on_change((*chosen, name))) if len(chosen) < len(_AXES) else None)

    return button_row([option(name) for name in labels])


def _label(name: str) -> str:
    return say("columns.numbered", number=name) if name.isdecimal() else name[:60]


def _rate_hz(text: str) -> float | None:
    if not text.strip():
        return None
    try:
        rate_hz = float(text.lower().replace(",", ".").removesuffix("hz"))
    except ValueError:
        rate_hz = 0
    if not 1 <= rate_hz <= limits.HIGHEST_RATE_HZ:
        raise StepreachError("columns.bad_rate", highest=limits.HIGHEST_RATE_HZ)
    return rate_hz
