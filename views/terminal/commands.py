"""Every command. Each is imported only once it is chosen, which keeps the start quick."""

from __future__ import annotations

from typing import TYPE_CHECKING

from stepreach.storage.wording import names_under, say

if TYPE_CHECKING:
    from stepreach.views.measures.declaration import OwnCommand


def listed_commands() -> dict[str, str]:
    """Names and help, from the catalogue: loading the measures would double the time that `--help` takes."""
    return {name: say(f"terminal.command.{name}") for name in names_under("terminal.command")}


def load_command(name: str) -> OwnCommand:
    return _OF_NO_MEASURE[name]() if name in _OF_NO_MEASURE else _of_a_measure(name)


def _of_a_measure(name: str) -> OwnCommand:
    from stepreach.views.measures import VIEWS
    from stepreach.views.terminal.files.figures_command import FiguresCommand

    declared = {views.command.name: (views.command, views.measure) for views in VIEWS.values() if views.command}
    command, measure = declared[name]
    return command.own() if command.own else FiguresCommand(measure)


def _inspect() -> OwnCommand:
    from stepreach.views.terminal import inspect

    return inspect


def _history() -> OwnCommand:
    from stepreach.views.terminal import history

    return history


def _export() -> OwnCommand:
    from stepreach.views.terminal import export

    return export


def _backup() -> OwnCommand:
    from stepreach.views.terminal import backup

    return backup


def _restore() -> OwnCommand:
    from stepreach.views.terminal import restore

    return restore


def _pair() -> OwnCommand:
    from stepreach.views.terminal import pair

    return pair


def _sync() -> OwnCommand:
    from stepreach.views.terminal import sync

    return sync


def _clinic() -> OwnCommand:
    from stepreach.views.terminal import clinic

    return clinic


def _demo() -> OwnCommand:
    from stepreach.views.terminal import demo

    return demo


_OF_NO_MEASURE = {
    "inspect": _inspect,
    "history": _history,
    "export": _export,
    "backup": _backup,
    "restore": _restore,
    "pair": _pair,
    "sync": _sync,
    "clinic": _clinic,
    "demo": _demo,
}
