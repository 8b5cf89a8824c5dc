"""A connection that is slow, and one that never ends."""

import socket
import threading
import time
from contextlib import contextmanager, suppress
from itertools import chain, repeat

import pytest

from stepreach.sync.client import connection
from stepreach.sync.client.connection import ClinicConnection, SyncError
from tests.refusals import raises_key

HEAD = b"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n"


@contextmanager
def answering(pieces):
    """A server on loopback that sends a piece every 10 ms. It must have finished, or been hung up on, at the end."""

    def serve():
        with listener.accept()[0] as connection, suppress(OSError):
            while not connection.recv(65536).endswith(b"{}"):
                pass
            for piece in pieces:
                connection.sendall(piece)
                time.sleep(0.01)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        server = threading.Thread(target=serve, daemon=True)
        server.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.join(30)
        assert not server.is_alive()


@pytest.mark.parametrize(
    ("start", "again"),
    [(HEAD, b" "), (b"HTTP/1.1 200 OK\r\nX: ", b"x"), (b"", b"HTTP/1.1 102 Processing\r\n\r\n")],
    ids=["body", "headers", "interim replies"],
)
def test_a_reply_that_trickles_is_given_up(monkeypatch, start, again):
    monkeypatch.setattr(connection, "_PATIENCE_S", 0.1, raising=False)
    pieces = chain([start], repeat(again, 500), [b"the end"])
    with (
        answering(pieces) as address,
        ClinicConnection(address) as to_clinic,
        raises_key(SyncError, "too_slow"),
    ):
        to_clinic.post("/", b"{}", dict)
    assert b"the end" in list(pieces)


def test_a_slow_reply_that_keeps_coming_is_waited_for(monkeypatch):
    monkeypatch.setattr(connection, "_PATIENCE_S", 1, raising=False)
    with answering([HEAD, *[b" " * 1000] * 130, b'{"a": 1}']) as address, ClinicConnection(address) as to_clinic:
        assert to_clinic.post("/", b"{}", dict) == {"a": 1}
