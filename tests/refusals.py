import re

import pytest


def raises_key(kind, key):
    """Like `pytest.raises`, but it matches the error's key and values, so that its sentence may be reworded."""
    return pytest.raises(kind, check=lambda error: re.search(key, repr(error)) is not None)
