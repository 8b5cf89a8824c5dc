"""Which appointments the patient hasn't seen as they now stand."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from stepreach.engine.care.conversation import Appointment
from stepreach.storage.vault import Setting, Vault
from stepreach.storage.wording import say
from stepreach.storage.wording.zones import zoned_text


@dataclass(frozen=True)
class SeenAppointments:
    as_shown: tuple[Appointment, ...] = ()


_SEEN = Setting("seen_appointments", SeenAppointments)


def unseen_changes(vault: Vault, appointments: Iterable[Appointment]) -> dict[str, str]:
    """By id: what has happened to each, in a few words."""
    seen = {each.id: each for each in vault.settings.load(_SEEN).as_shown}
    return {each.id: say(_change(seen.get(each.id), each)) for each in appointments if seen.get(each.id) != each}


def note_seen(vault: Vault, appointments: Iterable[Appointment]) -> None:
    vault.settings.save(_SEEN, SeenAppointments(tuple(appointments)))


def local_time_text(moment: datetime) -> str:
    """By this device's clock, which is the one that the patient will look at."""
    return zoned_text(moment.astimezone())


def _change(before: Appointment | None, after: Appointment) -> str:
    if after.cancelled:
        return "appointments.cancelled"
    if before is None or before.cancelled:
        return "appointments.new"
    return "appointments.changed" if before.starts_at == after.starts_at else "appointments.moved"
