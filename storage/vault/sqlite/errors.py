"""Turns the errors of SQLite and the disk into errors that a user can act on."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from stepreach.engine.messages import StepreachError


class VaultError(StepreachError):
    """The vault couldn't do what was asked, and is as it was before."""


class WrongKeyError(VaultError):
    """A passphrase, device key or recovery code that doesn't open this vault."""


class DamagedFileError(VaultError):
    """SQLite can't make sense of the file, or of a part of it."""

    def __init__(self, folder: Path) -> None:
        super().__init__("vault.damaged_file", folder=str(folder))


class OtherPersonError(VaultError):
    """A backup that may be another person's. Its message describes `theirs` and `ours`."""


_BY_SQLITE_CODE = {
    sqlite3.SQLITE_FULL: "vault.disk_full",
    sqlite3.SQLITE_READONLY: "vault.read_only",
    sqlite3.SQLITE_CANTOPEN: "vault.read_only",
    sqlite3.SQLITE_PERM: "vault.read_only",
    sqlite3.SQLITE_BUSY: "vault.busy",
    sqlite3.SQLITE_LOCKED: "vault.busy",
    sqlite3.SQLITE_IOERR: "vault.disk_failed",
}
_BY_ERRNO = {
    errno.ENOSPC: "vault.disk_full",
    errno.EDQUOT: "vault.disk_full",
    errno.EFBIG: "vault.disk_full",
    errno.EROFS: "vault.read_only",
    errno.EACCES: "vault.read_only",
    errno.EPERM: "vault.read_only",
    errno.EEXIST: "vault.not_a_folder",
    errno.ENOTDIR: "vault.not_a_folder",
}


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    try:
        yield
    except (DBAPIError, sqlite3.Error) as error:
        cause = error.orig if isinstance(error, DBAPIError) else error
        primary_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
        if primary_code not in _BY_SQLITE_CODE:
            raise DamagedFileError(folder) from error
        raise VaultError(_BY_SQLITE_CODE[primary_code], folder=str(folder)) from error
    except UnicodeDecodeError as error:  # SQLite's own message, where it quotes a damaged schema
        raise DamagedFileError(folder) from error
    except OSError as error:
        raise VaultError(_BY_ERRNO.get(error.errno or 0, "vault.disk_failed"), folder=str(folder)) from error
