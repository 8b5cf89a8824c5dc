"""Every command. Each is imported only once it is chosen, which keeps the start quick."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from stepreach.engine.declaration import Measure
from stepreach.engine.measures import MEASURES
from stepreach.storage.wording import has_wording, kind_name, say
from stepreach.views.measures import VIEWS
from stepreach.views.measures.declaration import OwnCommand


@dataclass(frozen=True)
class Listed:
    name: str
    about: str
    load: Callable[[], OwnCommand]


def commands() -> Iterator[Listed]:
    """In the order of `--help`."""
    yield _listed("inspect", _inspect)
    for kind, measure in MEASURES.items():
        if kind in VIEWS and (command := VIEWS[kind].command):
            load = command.own or partial(_figures, measure)
            if has_wording(f"terminal.command.{command.name}"):
                yield _listed(command.name, load)
            else:
                yield Listed(command.name, say("terminal.measure", kind=kind_name(kind)), load)
    yield _listed("history", _history)
    yield _listed("export", _export)
    yield _listed("backup", _backup)
    yield _listed("restore", _restore)
    yield _listed("pair", _pair)
    yield _listed("sync", _sync)
    yield _listed("clinic", _clinic)
    yield _listed("demo", _demo)


def _listed(name: str, load: Callable[[], OwnCommand]) -> Listed:
    return Listed(name, say(f"terminal.command.{name}"), load)


def _figures(measure: Measure) -> OwnCommand:
    from stepreach.views.terminal.files.figures_command import FiguresCommand

    return FiguresCommand(measure)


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
