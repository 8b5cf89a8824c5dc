"""Whether what a device sends is its own patient's."""

import re

from sqlalchemy import ColumnElement, exists, select

from stepreach.storage.records import Record
from stepreach.sync.clinic.accounts.access import DeviceVisit
from stepreach.sync.clinic.database.tables import records
from stepreach.sync.protocol import Owner

# A vault's random id. Any other author could be the same for two patients by chance.
_UNIQUE_AUTHOR = re.compile("[0-9a-f]{32}")


def is_anothers(visit: DeviceVisit, owner: Owner, pushed: list[Record]) -> bool:
    """Whether a push holds another patient's records, as it can after the first release paired with any code.

    Such a vault gives itself away by an author who has written only for another patient.
    """
    if owner.patient_id not in ("", visit.patient_id):
        return True
    if owner.moved:
        return False

    def wrote(author: str, where: ColumnElement[bool]) -> bool:
        return bool(visit.db.scalar(select(exists().where(records.c.author == author, where))))

    here = records.c.patient_id == visit.patient_id
    authors = filter(_UNIQUE_AUTHOR.fullmatch, {record.author for record in pushed})
    return any(not wrote(author, here) and wrote(author, ~here) for author in authors)
