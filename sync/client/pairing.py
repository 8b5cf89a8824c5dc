"""What a device remembers about its clinic."""

from dataclasses import dataclass, field
from datetime import datetime

from stepreach.engine.messages import Message
from stepreach.storage.vault import Setting
from stepreach.storage.vault.owner import FORMER_CARE, FormerCare
from stepreach.sync.protocol import ClinicInfo

__all__ = ["FORMER_CARE", "PAIRING", "FormerCare", "Pairing"]


@dataclass(frozen=True)
class Pairing:
    address: str = ""
    token: str = field(default="", repr=False)  # empty while the device isn't paired
    clinic: ClinicInfo = ClinicInfo("", "")
    patient_name: str = ""
    cursor: str = ""
    last_synced: datetime | None = None
    problem: Message | None = None  # why the last attempt failed
    revoked: bool = False
    patient_id: str = ""  # empty where the first release paired, which didn't check whose vault it was
    same_person: bool = False  # the patient said that the vault's records are this record's
    clock_ahead_s: float = 0.0  # this device's, of the clinic's, at the last sync; zero where they agree well enough


PAIRING = Setting("pairing", Pairing, device_only=True)
