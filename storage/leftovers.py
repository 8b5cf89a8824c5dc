"""Working folders that don't outlast their process for long, however it ends."""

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
    """Its owner's alone. The system frees its lock when the process dies, which marks it for the next `sweep`."""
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
