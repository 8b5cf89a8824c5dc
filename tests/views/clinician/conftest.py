import pytest

from tests.sync.conftest import quick_passwords, server, world  # noqa: F401


@pytest.fixture
def database(tmp_path):
    return f"sqlite:///{tmp_path}/clinic.db"
