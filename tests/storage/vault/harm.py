"""A vault that has been in use for a while, and what a failing disk does to it."""

import random
import sqlite3
from contextlib import closing

from stepreach.engine.care.profile import Profile
from stepreach.storage.vault import PROFILE, Vault
from stepreach.storage.vault.backup import write_backup
from tests.storage.examples import DEVICE_KEY, picture, recording, walk

PAGE_BYTES = 4096
BACKED_UP = {f"walk-{number:03}" for number in range(50)}
RESULTS = BACKED_UP | {f"walk-{number:03}" for number in range(50, 60)}


def make_used_vault(folder, backup):
    """Returns its recovery code. The last ten results came after the backup."""
    with Vault.create(folder, device_key=DEVICE_KEY) as vault:
        vault.settings.save(PROFILE, Profile("Ann"))
        with vault.transaction():
            for day, name in enumerate(sorted(BACKED_UP)):
                vault.results.save(walk(name, day=day), recording(300) if day == 3 else None)
        vault.attachments.save_photo("walk-003", "first", picture())
        with backup.open("wb") as out:
            write_backup(vault, out)
        with vault.transaction():
            for day, name in enumerate(sorted(RESULTS - BACKED_UP), 50):
                vault.results.save(walk(name, day=day))
        return vault.recovery_code


def root_page(folder, name):
    with closing(sqlite3.connect(folder / "vault.sqlite3")) as connection:
        return connection.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [name]).fetchone()[0]


def page_of_row(folder, record_id):
    return (folder / "vault.sqlite3").read_bytes().index(f"{record_id}summary".encode()) // PAGE_BYTES + 1


def zero_page(folder, number):
    overwrite(folder, (number - 1) * PAGE_BYTES, bytes(PAGE_BYTES))


def flip(folder, offset, bit):
    overwrite(folder, offset, bytes([(folder / "vault.sqlite3").read_bytes()[offset] ^ 1 << bit]))


def overwrite(folder, offset, content):
    with (folder / "vault.sqlite3").open("r+b") as file:
        file.seek(offset)
        file.write(content)


def harm_at_random(folder, seed):
    """Half of the flipped bits are in a page's header or a row's, where one can hide many rows."""
    chance, content = random.Random(seed), (folder / "vault.sqlite3").read_bytes()
    for _ in range(chance.choice((1, 1, 2, 5))):
        start = chance.randrange(len(content) // PAGE_BYTES) * PAGE_BYTES
        named = content.find(b"walk-", chance.randrange(len(content)))
        match chance.randrange(6):
            case 0:
                overwrite(folder, start, bytes(PAGE_BYTES))
            case 1:
                overwrite(folder, start, chance.randbytes(PAGE_BYTES))
            case 2:
                flip(folder, start + chance.randrange(16), chance.randrange(8))
            case 3 if named > 0:
                flip(folder, min(named + chance.randrange(-14, 20), len(content) - 1), chance.randrange(8))
            case _:
                flip(folder, start + chance.randrange(PAGE_BYTES), chance.randrange(8))
