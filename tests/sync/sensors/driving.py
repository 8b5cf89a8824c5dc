import asyncio
from datetime import UTC, datetime

import httpx

from stepreach.engine.gait.guided import GuidedWalk
from stepreach.engine.gait.settings import WalkSettings
from stepreach.engine.gait.simulate import walker
from stepreach.engine.messages import SensorError
from stepreach.engine.result import Occasion
from stepreach.engine.samples import Samples
from stepreach.storage.recording.runner import Runner

LIMP = walker.perform(walker.stand(4), walker.level(32, 0.70, 0.52), rate_hz=50).samples
LIMP_SYMMETRY = 0.52 / 0.70


def client(host=None):
    transport = httpx.AsyncHTTPTransport(verify=False, local_address=host)
    return httpx.AsyncClient(transport=transport, trust_env=False, timeout=30)


async def push(address, batches, host=None):
    async with client(host) as phone:
        return [await phone.post(address, json=batch) for batch in batches]


async def until(holds):
    while not holds():
        await asyncio.sleep(0.01)


class Training:
    """A training walk of 20 s, as the app runs it."""

    def __init__(self, link):
        self.cues = []
        run = Runner(GuidedWalk(WalkSettings(duration_s=20)), Occasion(datetime.now(UTC), link.origin), self)
        self.outcome = asyncio.create_task(run.go(link, None))

    def cue(self, signal):
        self.cues.append(signal)

    def __getattr__(self, other_output):
        return lambda *arguments, **options: None


class Collected:
    def __init__(self, link):
        self.blocks, self.error = [], None
        self.task = asyncio.create_task(self._collect(link))

    async def _collect(self, link):
        try:
            async for block in link.blocks():
                self.blocks.append(block)
        except SensorError as error:
            self.error = error.message.key

    @property
    def samples(self):
        return Samples.joined(self.blocks)
