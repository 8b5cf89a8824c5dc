from tests.storage.readers.conftest import local_zone  # noqa: F401
