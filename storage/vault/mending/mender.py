"""Finds damage in an unlocked vault, rebuilds the file, and reports what couldn't be saved."""

from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

from stepreach.storage.sealing import Sealer
from stepreach.storage.vault.mending import check
from stepreach.storage.vault.mending.rebuild import rebuild
from stepreach.storage.vault.mending.salvage import salvage
from stepreach.storage.vault.mending.stubs import UNKNOWN_LOSS
from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.errors import DamagedFileError, VaultError, explained
from stepreach.storage.vault.stores.settings import Setting, Settings
from stepreach.storage.vault.unlocking.recovery import Recovery
from stepreach.storage.wording import say

_QUICKLY_CHECKED_BYTES = 16_000_000  # some 30 ms


class NotMendedError(VaultError):
    """The file is damaged, and can't be rebuilt until something else is put right, such as a full disk."""


@dataclass(frozen=True)
class _KnownDamage:
    ids: tuple[str, ...] = ()


_KNOWN_DAMAGE = Setting("known_damage", _KnownDamage, device_only=True)


class Mender:
    def __init__(self, database: Database, sealer: Sealer, settings: Settings, recovery: Recovery) -> None:
        self._database, self._sealer, self._settings, self._recovery = database, sealer, settings, recovery
        database.mend, database.is_successor = self.mend, self._has_same_key

    @property
    def damaged(self) -> frozenset[str]:
        return frozenset(self._database.damaged).difference(self._settings.load(_KNOWN_DAMAGE).ids)

    def accept_damage(self) -> None:
        with self._database.writing():
            ids = self._database.damaged.union(self._settings.load(_KNOWN_DAMAGE).ids)
            self._settings.save(_KNOWN_DAMAGE, _KnownDamage(tuple(sorted(ids))))

    def mend(self, *, quickly: bool = False) -> bool:
        """True if it rebuilt the file."""
        database = self._database
        with database.examining(), explained(database.file.parent):
            large = database.file.stat().st_size > _QUICKLY_CHECKED_BYTES
            if check.is_sound(database, check.LISTED_TABLES if quickly and large else None):
                return False
            try:
                rebuild(database, self._sealer)
            except VaultError as error:
                database.damaged.add(UNKNOWN_LOSS)
                raise NotMendedError("vault.not_mended", cause=say(error.message)) from error
            with suppress(VaultError), database.writing():
                self._settings.clear(_KNOWN_DAMAGE)  # or an accepted unknown loss would hide a new one
                if code := self._recovery.stored_code:
                    self._recovery.wrap(code)  # no seal vouched for its wrapping
        return True

    def seals(self) -> dict[str, bool]:
        """Reads everything, and says of each item whether it is intact. The keys are those of `Vault.damaged`."""
        return check.seals(self._database, self._sealer)

    def salvage(self, damaged: Path, into: Path) -> None:
        """Makes a new file of whatever this vault's key unseals in another."""
        with explained(into.parent), damaged.open("rb") as pages:
            into.touch(mode=0o600)
            salvage(damaged, pages, self._sealer, into)

    def _has_same_key(self, file: Path) -> bool:
        with suppress(DamagedFileError), closing(Database(file)) as other:
            other.checked_version()
            return any(check.seals(other, self._sealer, ["settings"]).values())
        return False
