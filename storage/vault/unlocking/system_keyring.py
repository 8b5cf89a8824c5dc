"""A desktop's device key, kept by Keychain, Credential Locker or the Secret Service."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from stepreach.storage.sealing import new_key
from stepreach.storage.vault.unlocking.keys import fingerprint
from stepreach.storage.vault.vault import Vault

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

_SERVICE = "stepreach"

# Each backend fails in its own way (D-Bus, a dismissed prompt), and all of them mean "no key from here".


def available() -> bool:
    return _keyring() is not None


def new_device_key() -> bytes | None:
    """A new key, stored in the keyring and read back to be sure. None if the keyring can't hold it."""
    key = new_key()
    if keyring := _keyring():
        with suppress(Exception):
            keyring.set_password(_SERVICE, fingerprint(key), key.hex())
    return key if _fetch(fingerprint(key)) == key else None


def find_device_key(folder: Path) -> bytes | None:
    name = Vault.device_key_name(folder)
    return _fetch(name) if name else None


def forget_device_key(folder: Path) -> None:
    """Call it before the vault is erased, since the vault names the entry."""
    with suppress(Exception):
        if (name := Vault.device_key_name(folder)) and (keyring := _keyring()):
            keyring.delete_password(_SERVICE, name)


def _fetch(name: str) -> bytes | None:
    with suppress(Exception):
        if (keyring := _keyring()) and (stored := keyring.get_password(_SERVICE, name)):
            return bytes.fromhex(stored)
    return None


def _keyring() -> "KeyringBackend | None":
    with suppress(Exception):
        import keyring  # absent on Android

        backend = keyring.get_keyring()
        # Under 1 are the stand-ins for no keyring, and those that keep secrets in a plain file.
        if backend.priority >= 1:
            return backend
    return None
