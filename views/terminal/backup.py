"""`stepreach backup`: the whole vault as one encrypted file."""

import argparse
import sys
from pathlib import Path

from stepreach.storage.export.files import written_whole
from stepreach.storage.vault import Vault, VaultError
from stepreach.storage.vault.backup import verify_backup, would_mend, write_backup
from stepreach.storage.wording import say
from stepreach.views.terminal.unlock import open_vault, report_damage


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, type=Path, metavar="FILE", help=say("backup.option.out"))
    parser.add_argument("--show-code", action="store_true", help=say("backup.option.show_code"))


def run(arguments: argparse.Namespace) -> int:
    with open_vault() as vault:
        with written_whole(arguments.out) as out:
            write_backup(vault, out)
            if out.readable():  # a pipe isn't
                verify_backup(out, vault.recovery_code)
                _spare_a_better_one(arguments.out, vault)
        print(say("backup.written", file=arguments.out), file=sys.stderr)
        report_damage(vault)
        if vault.recovery_code_unseen:
            print(say("backup.unseen_code", code=vault.recovery_code), file=sys.stderr)
        elif arguments.show_code:
            print(vault.recovery_code, file=sys.stderr)
    return 0


def _spare_a_better_one(file: Path, vault: Vault) -> None:
    if file.exists():
        with file.open("rb") as earlier:
            if would_mend(earlier, vault):
                raise VaultError("backup.earlier_is_better", file=str(file))
