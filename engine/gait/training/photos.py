"""Which episodes get a photo: each at its start, and past the cap only the worst keep theirs."""

from dataclasses import replace

from stepreach.engine.gait.measure import Episode
from stepreach.engine.guided import DropPhoto, Event, TakePhoto


class Album:
    def __init__(self, cap: int) -> None:
        self._cap = cap
        self._open: Episode | None = None
        self._kept: list[Episode] = []

    def follow(self, episode: Episode | None) -> list[Event]:
        """How bad an episode is shows only once it is over, so one photo more than the cap is held until then."""
        if not self._cap:
            return []
        events: list[Event] = []
        if self._open and (episode is None or episode.number != self._open.number):
            worst = self._worst()
            events += [DropPhoto(_name(held)) for held in (*self._kept, self._open) if held not in worst]
            self._kept, self._open = worst, None
        if episode and self._open is None:
            events.append(TakePhoto(_name(episode)))
        self._open = episode
        return events

    def named(self, episodes: tuple[Episode, ...]) -> tuple[Episode, ...]:
        numbers = {episode.number for episode in self._worst()}
        return tuple(replace(each, photo=_name(each)) if each.number in numbers else each for each in episodes)

    def _worst(self) -> list[Episode]:
        held = [*self._kept, self._open] if self._open else self._kept
        return sorted(held, key=lambda episode: episode.lowest)[: self._cap]


def _name(episode: Episode) -> str:
    return f"photo-{episode.number}"
