"""The patient's encrypted SQLite file. docs/storage.md describes its format."""

from stepreach.storage.vault.sqlite.database import Change
from stepreach.storage.vault.sqlite.errors import VaultError, WrongKeyError
from stepreach.storage.vault.stores.drafts import Draft
from stepreach.storage.vault.stores.settings import PROFILE, Setting
from stepreach.storage.vault.unlocking.keys import UnlockMethod
from stepreach.storage.vault.vault import Vault

__all__ = ["PROFILE", "Change", "Draft", "Setting", "UnlockMethod", "Vault", "VaultError", "WrongKeyError"]
