"""What the program has to say, as keys into the wording catalogue, and the errors that carry it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Message:
    key: str
    values: dict[str, str | int | float] = field(default_factory=dict)

    def __str__(self) -> str:
        return _wording(self)


_wording: Callable[[Message], str] = repr


def use_wording(wording: Callable[[Message], str]) -> None:
    """The engine reads no catalogue, so `import stepreach` hands it what makes a sentence of a message."""
    global _wording
    _wording = wording


def message(key: str, /, **values: str | int | float) -> Message:
    return Message(key, values)


class StepreachError(Exception):
    """A failure that a user can act on. Its text is a sentence that names the cause and the cure."""

    def __init__(self, key: str, /, **values: str | int | float) -> None:
        super().__init__(f"{key} {values}" if values else key)
        self.message = Message(key, values)

    def __str__(self) -> str:
        return str(self.message)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (type(self), self.args), vars(self)


def _unpickled(kind: type[StepreachError], args: tuple[Any, ...]) -> StepreachError:
    """Without calling `__init__`, whose arguments differ among the subclasses."""
    return kind.__new__(kind, *args)


class UnreadableError(StepreachError):
    """A file that can't serve as what it was given for."""


class UnmeasurableError(StepreachError):
    """Samples that can't support the measure that was asked of them."""


class SensorError(StepreachError):
    """A live sensor that is missing, refused or too slow."""
