"""Writes `released/<format version>/`: a vault and a backup with one of everything, all of it simulated."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

from stepreach.engine.arm_use.simulate import arm_days
from stepreach.engine.care.conversation import Appointment, compose
from stepreach.engine.care.plans import next_plan
from stepreach.engine.care.profile import Fall, Profile
from stepreach.engine.result import Conditions, Occasion, Origin, Result, Side
from stepreach.storage.export.plain_recording import recording_csv
from stepreach.storage.records import RecordType
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import write_backup
from stepreach.storage.vault.sqlite import migrations
from stepreach.views import terminal
from stepreach.views.demo import measuring, stories
from tests.storage.examples import DEVICE_KEY, HOSTILE, MORNING, picture, recording

RELEASED = Path(__file__).with_name("released")
PASSPHRASE = "a released vault"


def make(folder):
    with Vault.create(folder, passphrase=PASSPHRASE, device_key=DEVICE_KEY) as vault:
        vault.settings.save(PROFILE, Profile(HOSTILE, 1.7, Side.LEFT, "cane", brace=True))
        for result in results():
            vault.results.save(result)
        vault.attachments.append_recording("walk", recording(100))
        vault.attachments.save_photo("community_walk", "first", picture())
        with vault.drafts.begin("draft") as draft:
            draft.checkpoint(replace(vault.results.get("walk"), id="draft", series=()), recording(50, gyroscope=False))
        vault.records.put(RecordType.SUMMARY, "deleted", replace(vault.results.get("walk").brief(), id="deleted"))
        vault.results.delete("deleted")
        vault.records.put(RecordType.FALL, "fall", Fall(MORNING, nearly=True, note=HOSTILE))
        for record_type, value in (
            (RecordType.EXERCISE, measuring.exercise(measuring.simulators()["exercise"])),
            (RecordType.PLAN, next_plan([], stories.PAIRED.prescription(), "Simulated clinician", MORNING)),
            (RecordType.MESSAGE, compose([], HOSTILE, MORNING)),
            (RecordType.APPOINTMENT, Appointment("appointment", MORNING, place="Room 1")),
        ):
            vault.records.put(record_type, value.id, value)
        (folder / "recovery-code.txt").write_text(f"{vault.recovery_code}\n")
        with (folder / "backup.stepreach").open("wb") as out:
            write_backup(vault, out)
    (folder / "vault.sqlite3.lock").unlink(missing_ok=True)


def results():
    occasion = Occasion(MORNING, Origin.SIMULATED, Conditions(Side.LEFT, aid="cane", cues=True))
    walk, *others = [
        Result.of(measuring.measurement(measuring.simulators()[kind], 0.5), occasion)
        for kind in ("walk", "workspace", "exercise")
    ]
    for result in (walk, replace(walk, kind="community_walk"), *others, arm_use()):
        yield replace(result, id=result.kind, started_at=MORNING, origin=Origin.SIMULATED, pain=2, note=HOSTILE)


def arm_use():
    with tempfile.TemporaryDirectory() as name:
        file = Path(name) / "meal.csv"
        file.write_bytes(b"".join(recording_csv([arm_days.short_meal()])))
        os.environ.update(STEPREACH_DATA=name, STEPREACH_PASSPHRASE=PASSPHRASE)
        assert terminal.run(terminal.parse(["arm-use", str(file), "--save"])) == 0
        with Vault.open(Path(name), passphrase=PASSPHRASE) as vault:
            return vault.results.get(vault.results.briefs()[0].id)


if __name__ == "__main__":
    make(RELEASED / str(len(migrations.MIGRATIONS)))
