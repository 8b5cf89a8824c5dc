"""Choices that outlive their screen: back from a result, a list or a trend is as it was left."""

from collections.abc import Callable
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import flet as ft

from stepreach.views.shell import Shell, shell

T = TypeVar("T")

_CHOICES: WeakKeyDictionary[Shell, dict[tuple[str, str], Any]] = WeakKeyDictionary()


def use_remembered(name: str, default: T, *, route: str = "") -> tuple[T, Callable[[T], None]]:
    """As `use_state`. Each route has its own, and so has each patient at a clinic, unless screens name one `route`."""
    choices, key = _CHOICES.setdefault(shell(), {}), (route or shell().route, name)
    _, count_change = ft.use_state(0)

    def choose(value: T) -> None:
        choices[key] = value
        count_change(lambda count: count + 1)

    return choices.get(key, default), choose


def forget_choices() -> None:
    _CHOICES.pop(shell(), None)
