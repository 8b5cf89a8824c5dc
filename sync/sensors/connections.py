"""The remote sensors that are in use: at most two, of which the first is the main one."""

import asyncio
import time
from collections.abc import Callable

from stepreach.engine.messages import SensorError, message
from stepreach.sync.sensors.link import Link
from stepreach.sync.sensors.listener import Listener, Reply
from stepreach.sync.sensors.network import own_address
from stepreach.sync.sensors.phyphox import Poller
from stepreach.sync.sensors.sensor_logger import Receiver

MOST_LINKS = 2
# The same each time where it is free, so that one rule in a firewall serves.
USUAL_PORT = 8642
# A port that was forgotten doesn't stay open, and a phone that has gone isn't asked for ever.
IDLE_S = 15 * 60.0
_IDLE_CHECKS = 100


class Connections:
    def __init__(self, idle_s: float = IDLE_S) -> None:
        self.links: list[Link] = []
        self.on_change: set[Callable[[], object]] = set()
        self._idle_s = idle_s
        self._listener: Listener | None = None
        self._pushed_at_s = 0.0
        self._polling: dict[Link, asyncio.Task[None]] = {}
        self._pollers: dict[Link, Poller] = {}
        self._connecting = asyncio.Lock()
        self._tasks: set[asyncio.Task[None]] = set()

    @property
    def address(self) -> str:
        """Where Sensor Logger has to push. Empty unless the patient has asked to listen."""
        return self._listener.address if self._listener else ""

    @property
    def _full(self) -> bool:
        return len(self.links) >= MOST_LINKS

    async def listen(self, port: int = USUAL_PORT) -> None:
        """Each time with a new secret."""
        if self._listener is not None:
            return
        receiver = Receiver(self._new_link, lambda: message("remote.full" if self._full else "remote.twice"))

        def answer(body: bytes) -> Reply:
            self._pushed_at_s = time.monotonic()
            return receiver.answer(body)

        listener = self._listener = Listener(answer)
        try:
            await listener.start(own_address(), port)
        except BaseException:
            self._listener = None
            raise
        self._pushed_at_s = time.monotonic()
        self._keep(asyncio.create_task(self._close_when_idle(listener)))
        self._changed()

    def stop_listening(self) -> None:
        if self._listener is not None:
            self._listener.close()
            self._listener = None
        for link in [link for link in self.links if link not in self._polling]:
            self.disconnect(link)
        self._changed()

    async def poll(self, typed_address: str) -> None:
        """Adds the phone on which phyphox shows that address."""
        link = Link("phyphox")
        poller = Poller(link)

        def admit() -> None:
            pushing = any(other.kind == "phone" and other.host == link.host for other in self.links)
            if pushing or any(map(poller.has_same_phone, self._pollers.values())):
                raise SensorError("remote.twice")
            if self._full:
                raise SensorError("remote.full")

        async with self._connecting:
            # A phone that was just disconnected has yet to be told to stop.
            if closing := [task for task in self._tasks if task.cancelling()]:
                await asyncio.wait(closing)
            try:
                await poller.connect(typed_address, admit)
                admit()
            except BaseException:
                await poller.close()
                raise
            self._pollers[link] = poller
            self._polling[link] = self._keep(asyncio.create_task(self._poll_until_idle(link, poller)))
            self.links.append(link)
        self._changed()

    def disconnect(self, link: Link) -> None:
        """With the last of Sensor Logger's sensors, the listener goes too."""
        if link not in self.links:
            return
        link.close()
        self.links.remove(link)
        if polling := self._polling.pop(link, None):
            del self._pollers[link]
            polling.cancel()
        elif all(other in self._polling for other in self.links):
            self.stop_listening()
        self._changed()

    def swap(self) -> None:
        self.links.reverse()
        self._changed()

    async def close(self) -> None:
        self.stop_listening()
        for link in list(self.links):
            self.disconnect(link)
        for task in self._tasks:
            if not task.cancelling():
                task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    def _new_link(self, kind: str) -> Link | None:
        if self._full or self._listener is None:
            return None
        link = Link(kind)
        link.host = self._listener.sender
        if kind == "phone" and any(polled.host == link.host for polled in self._polling):
            return None
        # A watch is worn to be measured, but its phone may only be carrying the signal.
        self.links.insert(
            0 if kind == "watch" and self.links[:1] and self.links[0].kind == "phone" else MOST_LINKS, link
        )
        self._changed()
        return link

    async def _close_when_idle(self, listener: Listener) -> None:
        while self._listener is listener and time.monotonic() - self._pushed_at_s < self._idle_s:
            await asyncio.sleep(self._idle_s / _IDLE_CHECKS)
        if self._listener is listener:
            self.stop_listening()

    async def _poll_until_idle(self, link: Link, poller: Poller) -> None:
        polling = asyncio.create_task(poller.poll())
        try:
            heard_s = time.monotonic()
            while time.monotonic() - heard_s < self._idle_s:
                await asyncio.sleep(self._idle_s / _IDLE_CHECKS)
                heard_s = time.monotonic() if link.status().connected else heard_s
        finally:
            polling.cancel()
            await asyncio.gather(polling, return_exceptions=True)
            await poller.close()
        self.disconnect(link)

    def _keep(self, task: asyncio.Task[None]) -> asyncio.Task[None]:
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)
        return task

    def _changed(self) -> None:
        for tell in list(self.on_change):
            tell()
