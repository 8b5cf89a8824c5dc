import asyncio
import json
import os

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from stepreach.storage.sealing import ScryptCost
from stepreach.storage.vault.sqlite import database
from stepreach.storage.vault.unlocking import keys
from stepreach.views import terminal

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Tests never touch the real keyring, in this process or in any that it starts.
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"
os.environ["LC_ALL"] = "C.UTF-8"


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("STEPREACH_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("STEPREACH_CONFIG", str(tmp_path / "config"))
    monkeypatch.delenv("STEPREACH_PASSPHRASE", raising=False)
    return tmp_path / "data"


@pytest.fixture(autouse=True)
def quick_passphrases(monkeypatch):
    """A vault stores its cost, so one made here opens quickly in another process too."""
    monkeypatch.setattr(keys, "ScryptCost", lambda **stored: ScryptCost(**{"n": 16} | stored))


@pytest.fixture(autouse=True)
def quick_commits(monkeypatch):
    """Waiting for the disk matters only in a power cut. The tests of durability do wait."""
    connect = database._connect

    def without_syncing(*arguments, **options):
        connection = connect(*arguments, **options)
        connection.execute("PRAGMA synchronous = OFF")
        return connection

    monkeypatch.setattr(database, "_connect", without_syncing)


@pytest.fixture(autouse=True)
def no_browsers_loop(request):
    """Playwright leaves its loop marked as running, which would refuse `asyncio.run` in a later test."""
    loop = asyncio._get_running_loop()
    if not request.node.get_closest_marker("browser"):
        asyncio._set_running_loop(None)
    yield
    if loop:
        asyncio._set_running_loop(loop)


@pytest.fixture(params=range(3))
def rotation(request):
    from scipy.spatial.transform import Rotation

    return Rotation.from_quat(np.random.default_rng(request.param).normal(size=4)).as_matrix()


class Outcome:
    def __init__(self, status, out, err):
        self.status, self.out, self.err = status, out, err

    @property
    def objects(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def command(capsys):
    """Runs `stepreach ARGUMENTS...` in this process."""

    def run(*arguments):
        status = terminal.run(terminal.parse([str(argument) for argument in arguments]))
        return Outcome(status, *capsys.readouterr())

    return run
