"""Whose vault this is, so that a record never reaches another patient's file."""

from dataclasses import dataclass, replace

from stepreach.storage.vault.stores.settings import Setting


@dataclass(frozen=True)
class FormerCare:
    """The records exchanged with an earlier clinic, which must never be sent to the next one."""

    patient_id: str = ""  # the clinic's record with which the vault was last paired
    record_ids: tuple[str, ...] = ()  # what passed between the patient and earlier records
    patient_name: str = ""  # as that clinic has it
    clinic_name: str = ""
    earlier_ids: tuple[str, ...] = ()  # other records that the patient has said are theirs too
    clinic_id: str = ""
    in_doubt: bool = False  # a name can't vouch for a code: there is a namesake, or this setting was damaged
    disputed: bool = False  # the clinic found another record's results here, so no code pairs without a question

    @property
    def patient_ids(self) -> frozenset[str]:
        return frozenset((self.patient_id, *self.earlier_ids)) - {""}

    def joined(self, other: "FormerCare") -> "FormerCare":
        """With the same person's other vault. This one keeps its record, if it has one."""
        kept = self if self.patient_id else other
        return replace(kept, earlier_ids=tuple(sorted((self.patient_ids | other.patient_ids) - {kept.patient_id})))


FORMER_CARE = Setting("former_care", FormerCare)
