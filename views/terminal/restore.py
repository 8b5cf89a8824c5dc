"""`stepreach restore`: a backup into an empty data folder, or added to the vault that is there."""

import argparse
import sys
from pathlib import Path
from typing import IO

from stepreach.storage.folders import data_folder
from stepreach.storage.vault import Vault, VaultError
from stepreach.storage.vault.backup import check_backup, merge_backup, restore_backup
from stepreach.storage.vault.sqlite.errors import DamagedFileError
from stepreach.storage.vault.whose import Likeness, Whose
from stepreach.storage.wording import say
from stepreach.views.terminal.unlock import ask_secret, choose_unlock, open_vault, report_damage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=say("backup.option.file"))
    parser.add_argument("--merge", action="store_true", help=say("backup.option.merge"))
    parser.add_argument("--same-person", action="store_true", help=say("backup.option.same_person"))
    parser.add_argument("--replace", action="store_true", help=say("backup.option.replace"))


def run(arguments: argparse.Namespace) -> int:
    folder = data_folder()
    in_the_way = Vault.exists(folder)
    merging = in_the_way and not (arguments.replace or _is_ruined(folder))
    if merging and not (arguments.merge or arguments.same_person) and Vault.is_sound(folder):
        raise VaultError("backup.folder_in_use", folder=str(folder))
    with arguments.file.open("rb") as backup:
        check_backup(backup)
        code = ask_secret("unlock.ask_recovery_code")
        check_backup(backup, code)
        with _opened() if merging else _restored(backup, code, folder, set_aside=in_the_way) as vault:
            if merging:
                restored = merge_backup(backup, code, vault, same_person=arguments.same_person, judge=_judge)
            else:
                restored = len(vault.results.briefs())
            report_damage(vault)
    print(say("backup.restored", count=restored))
    return 0


def _judge(whose: Whose) -> None:
    if whose.likeness is Likeness.OTHER_NAME:
        raise whose.refusal()
    key = "backup.whose.unknown" if whose.likeness is Likeness.UNKNOWN else "backup.whose.known"
    print(say(key, theirs=whose.theirs), file=sys.stderr)


def _is_ruined(folder: Path) -> bool:
    """It has no key left, so nothing could be merged into it."""
    try:
        Vault.unlock_methods(folder)
    except DamagedFileError:
        return True
    except VaultError as error:
        raise _cannot_open(error) from error
    return False


def _opened() -> Vault:
    try:
        return open_vault()
    except VaultError as error:
        raise _cannot_open(error) from error


def _cannot_open(error: VaultError) -> VaultError:
    return VaultError("backup.cannot_open_vault", cause=say(error.message))


def _restored(backup: IO[bytes], code: str, folder: Path, *, set_aside: bool) -> Vault:
    passphrase, device_key = choose_unlock()
    vault = restore_backup(backup, code, folder, passphrase=passphrase, device_key=device_key, set_aside=set_aside)
    if set_aside:
        print(say("backup.set_aside", folder=folder), file=sys.stderr)
    return vault
