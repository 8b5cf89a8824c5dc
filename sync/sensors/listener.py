"""Takes HTTP POSTs at one secret path, and serves nothing. It needs only asyncio and h11, so it runs on Android."""

import asyncio
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import h11

from stepreach.engine.messages import SensorError

# A second of every sensor at 100 Hz is about 200 kB.
LARGEST_BODY_BYTES = 2 * 2**20
LARGEST_HEAD_BYTES = 16 * 2**10
MOST_CONNECTIONS = 32
REQUEST_WITHIN_S = 10.0
# Two phones at the shortest batch period send 20 a second, and a backlog after a drop-out comes all at once.
REQUESTS_PER_S = 50
LONGEST_BURST = 1000
# Typed on a phone, so without the characters that pass for each other. Ten of them are 49 bits.
_SECRET_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"
_SECRET_LENGTH = 10


@dataclass(frozen=True)
class Reply:
    status: int
    text: str = ""


class Listener:
    def __init__(self, on_body: Callable[[bytes], Reply]) -> None:
        self.address = ""
        self.sender = ""  # while a body is answered: the host that it came from, unless that is this device
        self._on_body = on_body
        self._path = "/" + "".join(secrets.choice(_SECRET_ALPHABET) for _ in range(_SECRET_LENGTH))
        self._server: asyncio.Server | None = None
        self._writers: set[asyncio.StreamWriter] = set()
        self._allowance, self._allowed_at_s = float(LONGEST_BURST), time.monotonic()

    async def start(self, host: str, port: int = 0) -> None:
        """On that address alone. Where the port is taken, on any other."""
        for candidate in dict.fromkeys((port, 0)):
            with suppress(OSError, UnicodeError):
                self._server = await asyncio.start_server(self._serve, host, candidate)
                self.address = f"http://{host}:{self._server.sockets[0].getsockname()[1]}{self._path}"
                return
        raise SensorError("remote.cannot_listen", host=host)

    def close(self) -> None:
        if self._server is not None:
            self._server.close()
            self._server = None
        for writer in self._writers:
            writer.close()

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connection = h11.Connection(h11.SERVER, max_incomplete_event_size=LARGEST_HEAD_BYTES)
        self._writers.add(writer)
        try:
            while len(self._writers) <= MOST_CONNECTIONS and self._server is not None:
                async with asyncio.timeout(REQUEST_WITHIN_S):
                    if not await self._exchange(connection, reader, writer):
                        break
                connection.start_next_cycle()
        except (TimeoutError, OSError, h11.ProtocolError):
            pass
        finally:
            self._writers.discard(writer)
            writer.close()

    async def _exchange(
        self, connection: h11.Connection, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> bool:
        """One request and its reply. False where the connection is finished."""
        try:
            request = await _next_event(connection, reader)
            if not isinstance(request, h11.Request):
                return False
            reply = self._refusal(request)
            if reply is None and connection.they_are_waiting_for_100_continue:
                writer.write(connection.send(h11.InformationalResponse(status_code=100, headers=[])))
            reply = reply or await self._answer(connection, reader, _sender(writer))
        except h11.RemoteProtocolError as error:
            reply = Reply(error.error_status_hint)
        text = reply.text.encode()
        headers = [("content-type", "text/plain; charset=utf-8"), ("content-length", str(len(text)))]
        if connection.their_state is not h11.DONE:
            headers.append(("connection", "close"))
        for event in (h11.Response(status_code=reply.status, headers=headers), h11.Data(text), h11.EndOfMessage()):
            writer.write(connection.send(event) or b"")
        await writer.drain()
        return connection.our_state is h11.DONE and connection.their_state is h11.DONE

    def _refusal(self, request: h11.Request) -> Reply | None:
        # A phone's keyboard may add a capital or a slash.
        if not secrets.compare_digest(request.target.lower().rstrip(b"/"), self._path.encode()):
            return Reply(404)
        if request.method != b"POST":
            return Reply(405)
        if int(dict(request.headers).get(b"content-length", 0)) > LARGEST_BODY_BYTES:
            return Reply(413)
        now_s = time.monotonic()
        self._allowance = min(LONGEST_BURST, self._allowance + (now_s - self._allowed_at_s) * REQUESTS_PER_S)
        self._allowed_at_s = now_s
        if self._allowance < 1:
            return Reply(429)
        self._allowance -= 1
        return None

    async def _answer(self, connection: h11.Connection, reader: asyncio.StreamReader, sender: str) -> Reply:
        body = bytearray()
        while isinstance(event := await _next_event(connection, reader), h11.Data):
            body += event.data
            if len(body) > LARGEST_BODY_BYTES:
                return Reply(413)
        self.sender = sender
        return self._on_body(bytes(body))


def _sender(writer: asyncio.StreamWriter) -> str:
    """Any number of phones can come through a tunnel on this device."""
    (host, *_), (own, *_) = (writer.get_extra_info(end) or ("",) for end in ("peername", "sockname"))
    return "" if host == own else str(host)


async def _next_event(connection: h11.Connection, reader: asyncio.StreamReader) -> object:
    while (event := connection.next_event()) is h11.NEED_DATA:
        connection.receive_data(await reader.read(LARGEST_HEAD_BYTES))
    return event
