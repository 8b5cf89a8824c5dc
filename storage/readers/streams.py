"""Bytes and text from a stream, a piece at a time and within the limits."""

import codecs
import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

from stepreach.engine.messages import UnreadableError
from stepreach.storage.readers import limits

Progress = Callable[[float], None]

PIECE_BYTES = limits.MIB
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)


class Metered(io.RawIOBase):
    """Counts the bytes read from a caller's stream, which it never closes."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._read_bytes = 0
        self.size = stream.seek(0, io.SEEK_END)
        stream.seek(0)

    @property
    def fraction(self) -> float:
        return min(1.0, self._read_bytes / max(1, self.size))

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        # A damaged zip points outside itself, and each kind of stream has its own error for that.
        position = offset + (0, self._stream.tell(), self.size)[whence]
        return self._stream.seek(min(max(position, 0), self.size))

    def readinto(self, buffer: Any) -> int:
        piece = self._stream.read(len(buffer))
        buffer[: len(piece)] = piece
        self._read_bytes += len(piece)
        return len(piece)


class Bytes:
    """A file's content, unpacked as it is read. Its first piece can be looked at before it is read through."""

    def __init__(self, stream: IO[bytes], packed_size: int) -> None:
        self._stream = stream
        self.packed_size = packed_size
        self.start = stream.read(PIECE_BYTES)

    def pieces(self) -> Iterator[bytes]:
        piece, total = self.start, 0
        while piece:
            total += len(piece)
            check_expansion(total, self.packed_size)
            yield piece
            piece = self._stream.read(PIECE_BYTES)

    def texts(self) -> Iterator[str]:
        """Decoded, with every kind of line end made a newline."""
        decoder = codecs.getincrementaldecoder(_encoding(self.start))(errors="replace")
        newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
        for piece in self.pieces():
            yield newlines.decode(piece).replace("\0", "")
        yield newlines.decode(b"", final=True)

    def start_text(self) -> str:
        return self.start[: 4 * limits.LONGEST_LINE_CHARS].decode(_encoding(self.start), errors="replace")

    def lines(self) -> Iterator[list[str]]:
        """Batches of whole lines. A last line without a line end comes in a batch of its own."""
        unfinished = ""
        for text in self.texts():
            lines = (unfinished + text).split("\n")
            if max(map(len, lines)) > limits.LONGEST_LINE_CHARS:
                raise UnreadableError("reading.long_line", most=limits.LONGEST_LINE_CHARS)
            unfinished = lines.pop()
            if lines:
                yield lines
        if unfinished:
            yield UnendedLine([unfinished])


class UnendedLine(list[str]):
    """A last line with no line end. The writer may have been stopped in the middle of it."""


def check_expansion(unpacked_bytes: int, packed_bytes: int) -> None:
    if unpacked_bytes > limits.LARGEST_FILE_BYTES:
        raise UnreadableError("reading.too_large", most=limits.LARGEST_FILE_BYTES // limits.GIB)
    if unpacked_bytes > max(limits.FREE_EXPANSION_BYTES, limits.MOST_EXPANSION * packed_bytes):
        raise UnreadableError("reading.expands", most=limits.MOST_EXPANSION)


def _encoding(start: bytes) -> str:
    for mark, name in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return name
    for name, high_bytes in (("utf-16-le", start[1:200:2]), ("utf-16-be", start[0:200:2])):
        if high_bytes.count(0) > 0.9 * len(high_bytes) > 0:
            return name
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
