"""A day's pieces as one short text, since they travel in its result: some kilobytes for thousands of movements."""

import base64
import json
import zlib
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from stepreach.engine.arm_use.days.pieces import Lane, Piece
from stepreach.engine.arm_use.measure import ArmUseDetails
from stepreach.engine.messages import Message

_FORMAT = 1
_MOST_UNPACKED_BYTES = 20_000_000


def with_pieces(details: ArmUseDetails, pieces: Sequence[Piece]) -> ArmUseDetails:
    """Their times are from the result's start, so that they move with its date."""
    content = json.dumps([_FORMAT, _sums(details), list(map(_plain, pieces))], separators=(",", ":"))
    return replace(details, pieces=base64.b64encode(zlib.compress(content.encode())).decode())


def pieces_in(details: ArmUseDetails) -> list[Piece] | None:
    """None where there are none to trust. The first release keeps the text unread, even as it replaces the sums."""
    try:
        content = zlib.decompressobj().decompress(base64.b64decode(details.pieces), _MOST_UNPACKED_BYTES)
        number, sums, pieces = json.loads(content)
        return list(map(_piece, pieces)) if (number, sums) == (_FORMAT, _sums(details)) else None
    except (ValueError, TypeError, KeyError, zlib.error):
        return None


def _sums(details: ArmUseDetails) -> list[float]:
    return [details.worn_s, details.use_s, details.movements]


def _plain(piece: Piece) -> dict[str, Any]:
    def steps(rows: Sequence[Sequence[float]], columns: int) -> Any:
        return np.diff(np.array(rows, np.int64).reshape(-1, columns).T, prepend=0).tolist()

    return vars(piece) | {
        "extent": list(map(int, piece.extent)),
        "window": list(map(int, piece.window)),
        "held": steps(piece.held, 1),
        "spans": {name: steps(spans, 1) for name, spans in piece.spans.items()},
        "moves": {name: steps(moves, 3) for name, moves in piece.moves.items()},
        "notes": list(map(asdict, piece.notes)),
    }


def _piece(plain: dict[str, Any]) -> Piece:
    def rows(steps: Any, columns: int) -> Any:
        return list(map(tuple, np.cumsum(np.array(steps, np.int64), axis=1).T.reshape(-1, columns).tolist()))

    return Piece(
        Lane(plain["lane"]),
        tuple(plain["extent"]),
        tuple(plain["window"]),
        rows(plain["held"], 2),
        {name: rows(steps, 2) for name, steps in plain["spans"].items()},
        {name: rows(steps, 3) for name, steps in plain["moves"].items()},
        plain["knows"],
        plain["axis"],
        tuple(plain["source"]),
        plain["has_clock"],
        tuple(Message(**note) for note in plain["notes"]),
        plain["sums"],
        list(map(tuple, plain["hours"])),
    )
