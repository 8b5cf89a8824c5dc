"""Which messages stand at the top of the screen. A message is read only once it was shown there."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stepreach.engine.care.conversation import ChatMessage, in_order
from stepreach.storage.vault import Setting, Vault

# About what a small phone shows without scrolling, at the usual text size.
_LINES_IN_VIEW, _LETTERS_A_LINE, _LINES_AROUND_A_MESSAGE = 10, 24, 2


@dataclass(frozen=True)
class ReadMessages:
    ids: tuple[str, ...] = ()


READ_MESSAGES = Setting("read_messages", ReadMessages)


def screenful(messages: Iterable[ChatMessage]) -> list[ChatMessage]:
    """The newest message, and those before it that fit on the screen whole."""
    fitting: list[ChatMessage] = []
    lines = 0
    for message in reversed(in_order(messages)):
        lines += _LINES_AROUND_A_MESSAGE + sum(1 + len(line) // _LETTERS_A_LINE for line in message.text.splitlines())
        if fitting and lines > _LINES_IN_VIEW:
            break
        fitting.append(message)
    return fitting


def mark_read(vault: Vault, shown: Sequence[ChatMessage]) -> None:
    with vault.transaction():
        read = vault.settings.load(READ_MESSAGES).ids
        if new := tuple(message.id for message in shown if message.id not in read):
            vault.settings.save(READ_MESSAGES, ReadMessages(read + new))
