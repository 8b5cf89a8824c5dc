import pytest

from stepreach.storage.vault import Vault
from tests.storage.examples import DEVICE_KEY
from tests.views.patient.phone import on_phone


@pytest.fixture
def vault(data_folder):
    with Vault.create(data_folder, device_key=DEVICE_KEY) as made:
        yield made


@pytest.fixture
def play(vault):
    """Launches the app on `vault`, and plays a story."""
    return lambda story: on_phone(story, vault.folder, {"vault key": DEVICE_KEY.hex()})
