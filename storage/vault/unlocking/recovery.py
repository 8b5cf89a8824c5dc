"""The recovery code, which opens the vault when nothing else does, and its backups."""

from contextlib import suppress
from dataclasses import dataclass

from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.errors import WrongKeyError
from stepreach.storage.vault.stores.settings import Setting, Settings
from stepreach.storage.vault.unlocking import keys
from stepreach.storage.vault.unlocking.keys import UnlockMethod


@dataclass(frozen=True)
class _Stored:
    code: str = ""
    unseen: bool = False
    renewed: bool = False


RECOVERY = Setting("recovery", _Stored)


class Recovery:
    def __init__(self, database: Database, data_key: bytes, settings: Settings) -> None:
        self._database, self._data_key, self._settings = database, data_key, settings

    @property
    def stored_code(self) -> str:
        """Empty where it is damaged."""
        return self._settings.load(RECOVERY).code

    def make_code(self, *, renewed: bool) -> str:
        """For a new vault, or where the stored copy is damaged. Earlier backups still need the earlier code."""
        code = keys.new_recovery_code()
        with self._database.writing():
            self.wrap(code)
            self._settings.save(RECOVERY, _Stored(code, unseen=renewed, renewed=renewed))
        return code

    def wrap(self, code: str) -> None:
        keys.wrap(self._database, self._data_key, UnlockMethod.RECOVERY_CODE, code)

    def mend(self, code: str) -> None:
        """Stores this code again, if the stored copy is damaged and this one opens the vault."""
        with self._database.writing(), suppress(WrongKeyError):
            if not self.stored_code:
                keys.unwrap(self._database, UnlockMethod.RECOVERY_CODE, code)
                self._settings.save(RECOVERY, _Stored(code))
