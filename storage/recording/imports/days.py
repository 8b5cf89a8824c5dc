"""Hands a file's days, and the vault, to a measure whose files add up by the day."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TypeVar

from stepreach.engine.merging import ArrivingDays, id_of
from stepreach.engine.result import Measurement, Result
from stepreach.storage import clock
from stepreach.storage.readers import start_of
from stepreach.storage.recording.imports import identity
from stepreach.storage.recording.imports.arrival import Arrival, reading_warnings
from stepreach.storage.recording.imports.dating import given_start, has_credible_date, likeliest_start
from stepreach.storage.vault import Setting, Vault

T = TypeVar("T")


def arriving_days(arrival: Arrival, days: Sequence[Measurement], starts: Sequence[datetime]) -> ArrivingDays:
    recording = arrival.recording
    source = [recording.fingerprint[:16]]
    if recording.started_at:  # times on the wall are other moments in another zone
        on_the_wall = f"{recording.started_at:%F %T} {recording.duration_s:.0f} {recording.opening_digest}"
        source.append(id_of(on_the_wall)[:16])
    return ArrivingDays(
        days=[replace(day, warnings=reading_warnings(recording, [day]) + day.warnings) for day in days],
        starts=starts or [start_of(recording)] * len(days),
        conditions=arrival.conditions,
        stated=arrival.stated,
        plan_item_id=arrival.plan_item_id,
        fingerprint=recording.fingerprint,
        source=tuple(source),
        duration_s=recording.duration_s,
        has_clock=recording.started_at is not None,
        has_credible_date=has_credible_date(recording),
        likeliest_start=likeliest_start(recording),
        when=arrival.when,
        given_start=given_start(arrival.when, recording) if arrival.when else None,
        today=clock.today(),
    )


@dataclass
class ResultsInVault:
    """The vault as the engine's `StoredResults`."""

    vault: Vault
    briefs: list[Result]

    def whole(self, brief: Result) -> Result:
        return identity.whole(self.vault, brief)

    def holds(self, result_id: str) -> bool:
        return result_id in self.vault.results

    def save(self, result: Result) -> None:
        self.vault.results.save(result)

    def delete(self, result_id: str) -> None:
        self.vault.results.delete(result_id)

    def recall(self, name: str, shape: type[T]) -> T:
        return self.vault.settings.load(Setting(name, shape))

    def remember(self, name: str, value: object) -> None:
        self.vault.settings.save(Setting(name, type(value)), value)
