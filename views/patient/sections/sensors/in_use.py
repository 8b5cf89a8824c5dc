"""Offers the connected sensors to every activity, in place of the device's own."""

import asyncio
from collections.abc import AsyncGenerator
from contextlib import aclosing
from dataclasses import dataclass

from stepreach.engine.messages import Message
from stepreach.engine.result import Origin
from stepreach.engine.samples import Samples
from stepreach.storage.wording import say
from stepreach.sync.sensors.connections import Connections
from stepreach.sync.sensors.link import Link
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Shell

# One for the whole process, so that a page that is loaded again finds its sensors still there.
CONNECTIONS = Connections()


@dataclass(frozen=True, eq=False)
class WatchedLink:
    """A sensor's link that warns, once in a test, when its samples come too late for live cues."""

    link: Link
    shell: Shell
    origin = Origin.SENSOR

    @property
    def kind(self) -> str:
        return self.link.kind

    @property
    def silence(self) -> Message:
        return self.link.silence

    async def blocks(self) -> AsyncGenerator[Samples, None]:
        told = False
        async with aclosing(self.link.blocks()) as blocks:
            async for block in blocks:
                if not told and (status := self.link.status()).too_late_for_cues:
                    told = True
                    self.shell.tell(say("remote.late_now", delay=status.delay_s), problem=True)
                yield block


async def offer_to_activities(app: PatientApp) -> None:
    changed = asyncio.Event()
    CONNECTIONS.on_change.add(changed.set)
    try:
        while True:
            main, second, *_ = [*CONNECTIONS.links, None, None]
            app.source, app.second_source = main and WatchedLink(main, app.shell), second
            await changed.wait()
            changed.clear()
    finally:
        CONNECTIONS.on_change.discard(changed.set)
        app.source = app.second_source = None
        await asyncio.sleep(0)  # a page that is loaded again starts its next job at once
        # The last page has gone, or the vault was erased: nobody is left who asked for an open port.
        if not CONNECTIONS.on_change:
            await CONNECTIONS.close()
