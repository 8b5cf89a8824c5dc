"""The step from format 1 to 2. It spells its tables out, so that later changes to them leave it as it is."""

from sqlalchemy import Connection, LargeBinary

from stepreach.sync.clinic.database.key import ClinicKey

_STATEMENTS = (
    "ALTER TABLE devices ADD COLUMN ended TEXT",
    "ALTER TABLE devices ADD COLUMN fetched BIGINT",
    "ALTER TABLE devices ADD COLUMN utc_offset_min INTEGER",
    "ALTER TABLE records ADD COLUMN in_error {binary}",
    "CREATE INDEX records_by_author ON records (author, patient_id)",
    """CREATE TABLE drafts (
        id TEXT NOT NULL PRIMARY KEY,
        clinician_id TEXT NOT NULL,
        patient_id TEXT,
        sealed {binary} NOT NULL,
        FOREIGN KEY (clinician_id) REFERENCES clinicians (id) ON DELETE CASCADE,
        FOREIGN KEY (patient_id) REFERENCES patients (id) ON DELETE CASCADE
    )""",
    # Format 1 kept how a pairing ended in the audit log alone.
    """UPDATE devices SET ended = CASE
        WHEN id IN (SELECT actor FROM audit WHERE action = 'unpair') THEN 'unpaired'
        WHEN id IN (SELECT subject FROM audit WHERE action = 'revoke') THEN 'revoked'
        ELSE 'discharged'
    END WHERE revoked""",
)


def migrate(db: Connection, _key: ClinicKey) -> None:
    for statement in _STATEMENTS:
        db.exec_driver_sql(statement.format(binary=LargeBinary().compile(db.dialect)))
