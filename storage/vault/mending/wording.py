"""What a user is told of damage."""

from collections.abc import Set

from stepreach.storage.vault.mending.stubs import UNKNOWN_LOSS
from stepreach.storage.wording import say


def damage_text(damaged: Set[str]) -> str:
    """A sentence about what is in `Vault.damaged`, which must not be empty."""
    return say("vault.unknown_loss") if UNKNOWN_LOSS in damaged else say("vault.skipped", count=len(damaged))
