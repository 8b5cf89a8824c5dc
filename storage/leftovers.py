"""Temporary folders that are removed even after their process was killed."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

_PREFIX = ".stepreach-unfinished-"
_LOCK = ".in-use"


@contextmanager
def working_folder(parent: Path) -> Iterator[Path]:
    """A folder that only this user can read. It is locked while the process lives, so `sweep` leaves it."""
    sweep(parent)
    with (
        tempfile.TemporaryDirectory(dir=parent, prefix=_PREFIX) as name,
        FileLock(Path(name) / _LOCK, thread_local=False, mode=0o600),
    ):
        yield Path(name)


def sweep(parent: Path) -> None:
    """Removes the working folders there whose process has died."""
    for folder in parent.glob(f"{_PREFIX}*"):
        with suppress(OSError, Timeout):
            # One with nothing in it yet may be about to be locked.
            if not folder.is_symlink() and any(file.name != _LOCK for file in folder.iterdir()):
                with FileLock(folder / _LOCK, timeout=0, mode=0o600):
                    pass
                shutil.rmtree(folder)
