"""Mends all the sensors of one file, and says what was done."""

from collections.abc import Collection

import numpy as np

from stepreach.engine.messages import Message, message
from stepreach.storage.readers.timing.mender import Mender
from stepreach.storage.readers.timing.set_back import SetBack
from stepreach.storage.readers.tracks import Channel, Track


class Menders:
    def __init__(self, lead: Channel, channels: Collection[Channel]) -> None:
        self._set_backs: list[SetBack] = []
        others = [channel for channel in channels if channel not in (lead, Channel.MARKER)]
        self._menders = {channel: Mender(channel, self._set_backs) for channel in (lead, *others)}
        self.lead = self._menders[lead]

    def take(self, tracks: list[Track]) -> list[Track]:
        """One batch, in which no channel comes twice. Its last rows wait for the next."""
        batch = {track.channel: track for track in tracks if len(track)}
        markers = batch.pop(Channel.MARKER, None)
        mended = [markers] if markers and self.lead.channel not in batch else []
        for channel, mender in self._menders.items():
            if channel in batch:
                mended += mender.take(batch[channel], markers if mender is self.lead else None)
        return mended

    def rest(self, before_s: float = np.inf) -> list[Track]:
        """The waiting rows of each sensor that has some from before that time."""
        menders = [mender for mender in self._menders.values() if mender.waiting_from_s < before_s]
        return [track for mender in menders for track in mender.rest()]

    def warnings(self) -> list[Message]:
        warnings = []
        gyroscope = self._menders.get(Channel.GYROSCOPE)
        if self.lead.spread or (gyroscope and gyroscope.spread):
            warnings.append(message("reading.note.bursts"))
        if self.lead.held_s:
            warnings.append(message("reading.note.values_held", rate=round(1 / self.lead.held_s, 1)))
        elif gyroscope and gyroscope.held_s:
            warnings.append(message("reading.note.gyroscope_held", rate=round(1 / gyroscope.held_s, 1)))
        if self._set_backs:
            by_s = round(sum(each.by_s for each in self._set_backs), 2)
            warnings.append(message("reading.note.clock_set_back", seconds=by_s))
        return warnings
