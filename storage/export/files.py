"""Writing a file that the user named."""

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

from stepreach.engine.messages import StepreachError
from stepreach.storage.leftovers import working_folder

_OPEN_FILES = Path("/proc/self/fd")
_SQLITE_MAGIC = b"SQLite format 3\0"


@contextmanager
def written_whole(path: Path) -> Iterator[IO[bytes]]:
    """Readable by its owner alone. A failure leaves whatever had that name as it was."""
    try:
        if path.exists() and not path.is_file():  # such as a pipe
            with path.open("wb") as out:
                yield out
        else:
            with _replacing(path.resolve()) as out:
                yield out
    except BrokenPipeError:
        raise
    except OSError as error:
        raise StepreachError("export.cannot_write", file=str(path), cause=error.strerror or str(error)) from error


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if path.exists():
        with path.open("rb") as existing:
            if existing.read(len(_SQLITE_MAGIC)) == _SQLITE_MAGIC:
                raise StepreachError("export.would_replace_database", file=str(path))
    _remove_first_releases_leftovers(path)
    with ExitStack() as stack:
        if out := _nameless_file(path.parent):
            yield stack.enter_context(out)
            unfinished = stack.enter_context(working_folder(path.parent)) / "file"
            _flush(out)
            _give_name(out, unfinished)
        else:
            unfinished = stack.enter_context(working_folder(path.parent)) / "file"
            unfinished.touch(mode=0o600)
            with unfinished.open("w+b") as out:
                yield out
                _flush(out)
        unfinished.replace(path)


def _nameless_file(folder: Path) -> IO[bytes] | None:
    """It goes with its process, so that a kill leaves nothing. Only Linux has them, and not on every disk."""
    if sys.platform == "linux" and _OPEN_FILES.is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_RDWR, 0o600), "w+b")
    return None


def _give_name(nameless: IO[bytes], name: Path) -> None:
    open_files = os.open(_OPEN_FILES, os.O_RDONLY)
    try:
        os.link(str(nameless.fileno()), name, src_dir_fd=open_files)  # only this form follows the link
    except OSError:
        name.touch(mode=0o600)
        nameless.seek(0)
        with name.open("wb") as copy:
            shutil.copyfileobj(nameless, copy)
            _flush(copy)
    finally:
        os.close(open_files)


def _flush(out: IO[bytes]) -> None:
    out.flush()
    os.fsync(out.fileno())


def _remove_first_releases_leftovers(path: Path) -> None:
    """Unfinished versions of this very file."""
    for folder in path.parent.glob(".stepreach-????????"):
        with suppress(OSError):
            if not folder.is_symlink() and [file.name for file in folder.iterdir()] == [path.name]:
                shutil.rmtree(folder)
