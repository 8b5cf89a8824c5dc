"""Opens the vault for a command: by STEPREACH_PASSPHRASE, then the system's keyring, then a prompt."""

import getpass
import os
import sys
from contextlib import suppress
from pathlib import Path

from stepreach.storage.folders import data_folder
from stepreach.storage.vault import UnlockMethod, Vault, VaultError, WrongKeyError
from stepreach.storage.vault.mending.wording import damage_text
from stepreach.storage.vault.unlocking import system_keyring
from stepreach.storage.wording import say

_ATTEMPTS = 3


def open_vault() -> Vault:
    """Use it in a `with`. It fails where there is no vault."""
    folder = data_folder()
    methods = Vault.unlock_methods(folder)
    passphrase = os.environ.get("STEPREACH_PASSPHRASE")
    if passphrase and UnlockMethod.PASSPHRASE in methods:
        return Vault.open(folder, passphrase=passphrase)
    if device_key := system_keyring.find_device_key(folder):
        with suppress(WrongKeyError):
            return Vault.open(folder, device_key=device_key)
    if not sys.stdin.isatty():
        raise VaultError("unlock.needs_passphrase" if UnlockMethod.PASSPHRASE in methods else "unlock.key_lost")
    if UnlockMethod.PASSPHRASE in methods:
        for _ in range(_ATTEMPTS):
            if not (passphrase := ask_secret("unlock.ask_passphrase")):
                break
            try:
                return Vault.open(folder, passphrase=passphrase)
            except WrongKeyError as error:
                print(say(error.message), file=sys.stderr)
    return _recovered(folder)


def open_or_make_vault() -> Vault:
    """A new vault's recovery code goes to standard error, which leaves `--json` output clean."""
    folder = data_folder()
    if Vault.exists(folder):
        return open_vault()
    passphrase, device_key = choose_unlock()
    try:
        vault = Vault.create(folder, passphrase=passphrase, device_key=device_key)
    except VaultError:
        if Vault.exists(folder):  # another command was quicker
            return open_vault()
        raise
    print(say("unlock.made", folder=folder, code=vault.recovery_code), file=sys.stderr)
    return vault


def choose_unlock() -> tuple[str | None, bytes | None]:
    """The passphrase, or else the device key, for a vault that has neither yet."""
    if passphrase := os.environ.get("STEPREACH_PASSPHRASE"):
        return passphrase, None
    if device_key := system_keyring.new_device_key():
        return None, device_key
    if not sys.stdin.isatty():
        raise VaultError("unlock.needs_new_passphrase")
    passphrase = ask_secret("unlock.ask_new_passphrase")
    if passphrase != ask_secret("unlock.ask_again"):
        raise VaultError("unlock.passphrases_differ")
    return passphrase, None


def ask_secret(prompt_key: str) -> str:
    """From a prompt, or from standard input where that is no terminal."""
    try:
        return getpass.getpass(say(prompt_key)) if sys.stdin.isatty() else sys.stdin.readline().strip()
    except EOFError:
        return ""


def report_damage(vault: Vault) -> None:
    if damaged := vault.damaged:
        print(damage_text(damaged), say("vault.merge_to_mend"), file=sys.stderr)


def _recovered(folder: Path) -> Vault:
    vault = Vault.open(folder, recovery_code=ask_secret("unlock.ask_recovery_code"))
    passphrase, device_key = choose_unlock()
    vault.set_unlock(passphrase=passphrase, device_key=device_key)
    return vault
