"""The database, the key and the clock, handed to the service one transaction at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime

from sqlalchemy import Connection, select

from stepreach.sync.clinic.database import tables
from stepreach.sync.clinic.database.connections import Database
from stepreach.sync.clinic.database.key import ClinicKey
from stepreach.sync.clinic.database.migrations import INFO_PLACE
from stepreach.sync.protocol import ClinicInfo


@dataclass(frozen=True)
class Transaction:
    db: Connection
    key: ClinicKey
    now: datetime

    @property
    def now_s(self) -> float:
        return self.now.timestamp()

    def moment(self, seconds: float) -> datetime:
        return datetime.fromtimestamp(seconds, self.now.tzinfo)

    def clinic(self) -> ClinicInfo:
        return self.key.open(self.db.execute(select(tables.clinic.c.sealed)).scalar_one(), ClinicInfo, INFO_PLACE)


@dataclass(frozen=True)
class Store:
    database: Database
    key: ClinicKey
    clock: Callable[[], datetime]

    @contextmanager
    def transaction(self) -> Iterator[Transaction]:
        with self.database.transaction() as db:
            yield Transaction(db, self.key, self.clock())


class ServicePart:
    """A part of the service. Each public method checks its caller, in the transaction that does the work."""

    def __init__(self, store: Store) -> None:
        self._store = store
