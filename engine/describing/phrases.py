"""Words that are not yet in any language. `storage.wording.phrases` puts them into the reader's."""

from __future__ import annotations

from dataclasses import dataclass

from stepreach.engine.figures import Figure


@dataclass(frozen=True)
class Quantity:
    """Written with the figure's decimals and unit."""

    figure: Figure
    value: float | None


@dataclass(frozen=True)
class Duration:
    seconds: float


@dataclass(frozen=True)
class Phrase:
    """A key into the catalogue. Unlike a `Message` it is never stored, so its values may be words themselves."""

    key: str
    values: dict[str, Words | float]


Words = Phrase | Quantity | Duration | str  # text is shown as it is, so it is what a person typed


def phrase(key: str, /, **values: Words | float) -> Phrase:
    return Phrase(key, values)
