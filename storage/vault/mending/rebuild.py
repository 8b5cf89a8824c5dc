"""Replaces a damaged vault's file by a sound one."""

from contextlib import ExitStack

from stepreach.storage.sealing import Sealer
from stepreach.storage.vault.mending.salvage import salvage
from stepreach.storage.vault.sqlite.database import Database
from stepreach.storage.vault.sqlite.errors import VaultError, explained
from stepreach.storage.vault.sqlite.placing import put_in_place, successor_of

_NOBODY_CAN_WRITE = ("vault.damaged_file", "vault.read_only")


def rebuild(database: Database, sealer: Sealer) -> None:
    """Where anything was lost, the damaged file is kept beside the new one."""
    file = database.file
    with explained(file.parent), successor_of(file) as unfinished, database.replacing(), ExitStack() as held:
        # Closed last, since closing any handle of a file drops this process's locks on it.
        pages = held.enter_context(file.open("rb"))
        try:
            held.enter_context(database.keeping_writers_out())
        except VaultError as error:
            if error.message.key not in _NOBODY_CAN_WRITE:
                raise
        whole = salvage(file, pages, sealer, unfinished)
        try:
            put_in_place(unfinished, file, keep_old=not whole)
        except PermissionError:  # Windows replaces no file that is open
            held.close()
            put_in_place(unfinished, file, keep_old=not whole)
