import json
import shutil

import keyring
import pytest
from keyring.backend import KeyringBackend

from stepreach.engine.care.profile import Profile
from stepreach.storage.sealing import ScryptCost, Sealer, key_from_passphrase
from stepreach.storage.vault import PROFILE, UnlockMethod, Vault
from stepreach.storage.vault.sqlite import migrations
from stepreach.storage.vault.unlocking import keys, system_keyring
from tests.storage.examples import DEVICE_KEY, picture, recording, refusal, run_sql, walk


class MemoryKeyring(KeyringBackend):
    priority = 5

    def __init__(self):
        self.entries = {}

    def get_password(self, service, username):
        return self.entries.get((service, username))

    def set_password(self, service, username, password):
        self.entries[service, username] = password

    def delete_password(self, service, username):
        del self.entries[service, username]


@pytest.fixture
def entries(monkeypatch):
    backend = MemoryKeyring()
    monkeypatch.setattr(keyring, "get_keyring", lambda: backend)
    return backend.entries


def test_a_passphrase_opens_its_vault_at_the_stated_cost_and_another_does_not(data_folder, monkeypatch):
    monkeypatch.setattr(keys, "ScryptCost", ScryptCost)
    with Vault.create(data_folder, passphrase="three plain words") as vault:
        vault.results.save(walk("a"))
    assert "Try again, or use your recovery code" in refusal(lambda: Vault.open(data_folder, passphrase="three"))
    with Vault.open(data_folder, passphrase="three plain words") as vault:
        assert vault.results.get("a") == walk("a")
    ((parameters,),) = run_sql(data_folder, "SELECT parameters FROM keys WHERE method = 'passphrase'")
    assert json.loads(parameters) == {"n": 131072, "r": 8, "p": 1}
    assert Vault.unlock_methods(data_folder) == {UnlockMethod.PASSPHRASE, UnlockMethod.RECOVERY_CODE}

    run_sql(data_folder, "UPDATE keys SET parameters = ? WHERE method = 'passphrase'", '{"n": 1099511627776}')
    assert "Use your recovery code" in refusal(lambda: Vault.open(data_folder, passphrase="three plain words"))


def test_the_recovery_code_forgives_case_spacing_and_lookalikes(vault, data_folder):
    typed = vault.recovery_code.lower().replace("-", " ").replace("0", "O").replace("1", "l")
    with Vault.open(data_folder, recovery_code=f" {typed}\n") as recovered:
        assert recovered.recovery_code == vault.recovery_code
    assert "has 24 letters and digits, and this has 3" in refusal(lambda: Vault.open(data_folder, recovery_code="abc"))
    assert "doesn't open" in refusal(lambda: Vault.open(data_folder, recovery_code="A" * 24))


def test_a_lost_keyring_entry_leads_to_the_recovery_code_and_never_to_a_new_vault(entries, data_folder, command):
    with Vault.create(data_folder, device_key=system_keyring.new_device_key()) as vault:
        vault.results.save(walk("a"))
        code, old_key = vault.recovery_code, system_keyring.find_device_key(data_folder)
    assert [found["id"] for found in command("history", "--json").objects] == ["a"]

    entries.clear()
    assert "recovery code" in command("history").err
    assert "already a vault" in refusal(lambda: Vault.create(data_folder, device_key=DEVICE_KEY))
    with Vault.open(data_folder, recovery_code=code) as vault:
        vault.set_unlock(device_key=system_keyring.new_device_key())
    assert [found["id"] for found in command("history", "--json").objects] == ["a"]
    assert "no longer opens" in refusal(lambda: Vault.open(data_folder, device_key=old_key))


def test_the_keyring_entry_follows_a_moved_vault_and_goes_with_an_erased_one(entries, data_folder, tmp_path):
    key = system_keyring.new_device_key()
    Vault.create(data_folder, device_key=key).close()
    moved = shutil.move(data_folder, tmp_path / "a folder? 100% #1")
    assert system_keyring.find_device_key(moved) == key
    system_keyring.forget_device_key(moved)
    (moved / "clinic.db").touch()
    Vault.erase(moved)
    assert entries == {}
    assert [file.name for file in moved.iterdir()] == ["clinic.db"]


def test_a_keyring_that_keeps_plain_files_is_not_trusted(entries, monkeypatch):
    monkeypatch.setattr(MemoryKeyring, "priority", 0.5)
    assert system_keyring.new_device_key() is None
    assert entries == {}


def test_a_failed_making_leaves_no_vault(data_folder):
    assert "empty" in refusal(lambda: Vault.create(data_folder, passphrase=""))
    assert not Vault.exists(data_folder)


def test_nothing_typed_measured_or_secret_shows_in_any_file(vault, data_folder):
    def on_disk():
        return b"".join(file.read_bytes() for file in data_folder.iterdir())

    samples = recording()
    vault.settings.save(PROFILE, Profile(name="MARKER"))
    vault.results.save(walk("a", note="MARKER"), samples)
    vault.attachments.save_photo("a", "first", picture())
    with vault.transaction(), vault.drafts.begin("b") as draft:
        draft.checkpoint(walk("b", note="MARKER"))
        vault.results.annotate("a", pain=2, note="MARKER again")
        assert (data_folder / "vault.sqlite3-journal").exists()
        during = on_disk()
    for secret in (b"MARKER", b"symmetry", b"2026-", b"JFIF", DEVICE_KEY, vault.recovery_code.encode()):
        assert secret not in during + on_disk()
    assert (data_folder / "vault.sqlite3").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("content", [b"", b"not a database, though it is long enough to be taken for one" * 9])
def test_a_file_that_is_no_vault_is_refused_untouched(data_folder, content):
    data_folder.mkdir()
    (data_folder / "vault.sqlite3").write_bytes(content)
    assert "Restore a backup" in refusal(lambda: Vault.open(data_folder, device_key=DEVICE_KEY))
    assert (data_folder / "vault.sqlite3").read_bytes() == content


def test_a_vault_from_a_newer_release_is_refused_untouched(vault, data_folder):
    run_sql(data_folder, "PRAGMA user_version = 99")
    before = (data_folder / "vault.sqlite3").read_bytes()
    assert "Update stepreach" in refusal(lambda: Vault.open(data_folder, device_key=DEVICE_KEY))
    assert (data_folder / "vault.sqlite3").read_bytes() == before


def test_migrations_run_in_order_once_and_all_or_not_at_all(vault, data_folder, monkeypatch):
    def step(statement):
        return lambda connection, _: connection.exec_driver_sql(statement)

    released = migrations.MIGRATIONS
    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, step("CREATE TABLE added (a)"), step("broken")])
    refusal(lambda: Vault.open(data_folder, device_key=DEVICE_KEY))
    assert run_sql(data_folder, "PRAGMA user_version") == [(len(released),)]

    steps = [step("CREATE TABLE added (a)"), step("INSERT INTO added VALUES (7)")]
    monkeypatch.setattr(migrations, "MIGRATIONS", [*released, *steps])
    for _ in range(2):
        Vault.open(data_folder, device_key=DEVICE_KEY).close()
    assert run_sql(data_folder, "SELECT a FROM added") == [(7,)]


@pytest.mark.parametrize(("chosen", "typed"), [("plain words ", "plain words"), ("plain words", " plain words ")])
def test_spaces_around_a_passphrase_do_not_count(data_folder, chosen, typed):
    Vault.create(data_folder, passphrase=chosen).close()
    Vault.open(data_folder, passphrase=typed).close()
    assert "doesn't open" in refusal(lambda: Vault.open(data_folder, passphrase="plainwords"))


@pytest.mark.parametrize(("chosen", "typed"), [("words ", "words "), ("words ", "words"), ("  words", "  words")])
def test_a_passphrase_that_was_wrapped_with_its_spaces_still_opens(vault, data_folder, chosen, typed):
    wrapper = Sealer(key_from_passphrase(chosen, b"salt", ScryptCost(n=16)))
    sealed = wrapper.seal(keys.unwrap(vault.database, UnlockMethod.DEVICE_KEY, DEVICE_KEY), "keys", "passphrase")
    run_sql(data_folder, "INSERT INTO keys VALUES ('passphrase', ?, ?, ?)", b"salt", '{"n": 16}', sealed)
    Vault.open(data_folder, passphrase=typed).close()
