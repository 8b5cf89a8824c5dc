import pytest

from stepreach.storage import clock
from stepreach.storage.sealing import ScryptCost
from stepreach.storage.vault import Vault
from stepreach.sync.clinic.accounts import passwords
from tests.loopback import Server
from tests.sync import postgresql
from tests.sync.world import World


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    monkeypatch.setattr(passwords, "COST", ScryptCost(n=16))


@pytest.fixture(scope="session")
def postgresql_server():
    with postgresql.server() as url:
        yield url


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/clinic.db"
    else:
        with postgresql.empty_schema(request.getfixturevalue("postgresql_server")) as url:
            yield url


@pytest.fixture(scope="session")
def server():
    started = Server()
    yield started
    started.stop()


@pytest.fixture
def world(database, tmp_path, server, monkeypatch):
    made = World(database, tmp_path / "clinic.key", server)
    monkeypatch.setattr(clock, "now", lambda: made.now)  # the devices' clocks agree with the clinic's
    yield made
    made.clinic.close()


@pytest.fixture
def new_vault(tmp_path):
    vaults = []

    def make():
        vaults.append(Vault.create(tmp_path / f"device{len(vaults)}", device_key=b"k" * 32))
        return vaults[-1]

    yield make
    for vault in vaults:
        vault.close()
