"""Measures of walking, reach, exercise and arm use, from a worn motion sensor. docs/python.md describes them.

In a checkout and in a packaged app, this file makes the folders beside it the package. A wheel has it as `__init__.py`.
"""

__path__ = [str(__import__("pathlib").Path(__file__).resolve().parent)]

from stepreach.engine import messages as _messages
from stepreach.engine import moved as _moved
from stepreach.engine.messages import StepreachError

__version__ = "0.1.0"
__all__ = ["StepreachError", "__version__"]


def _sentence(message: _messages.Message) -> str:
    from stepreach.storage.wording import say

    return say(message)


_moved.install()
_messages.use_wording(_sentence)
