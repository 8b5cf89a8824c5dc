"""Measures of movement from a worn sensor: `read` a recording, and `analyse` it. docs/python.md has the rest.

In a checkout and in a packaged app, this file makes the folders beside it the package. A wheel has it as `__init__.py`.
"""

__path__ = [str(__import__("pathlib").Path(__file__).resolve().parent)]

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from stepreach.engine import messages as _messages
from stepreach.engine import moved as _moved
from stepreach.engine.messages import StepreachError, UnmeasurableError, UnreadableError

__version__ = "0.1.0"
__all__ = [
    "Findings",
    "Marker",
    "Samples",
    "StepreachError",
    "UnmeasurableError",
    "UnreadableError",
    "__version__",
    "analyse",
    "kinds",
    "read",
]

if TYPE_CHECKING:
    from stepreach.engine.samples import Marker, Samples
    from stepreach.storage.scripting.analysing import analyse, kinds
    from stepreach.storage.scripting.findings import Findings
    from stepreach.storage.scripting.reading import read
else:
    # Every command imports this file, so these are loaded only when they are asked for.
    _HOMES = {
        **dict.fromkeys(("Marker", "Samples"), "stepreach.engine.samples"),
        **dict.fromkeys(("analyse", "kinds"), "stepreach.storage.scripting.analysing"),
        "Findings": "stepreach.storage.scripting.findings",
        "read": "stepreach.storage.scripting.reading",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return vars(_import_module(_HOMES[name]))[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def _sentence(message: _messages.Message) -> str:
    from stepreach.storage.wording import say

    return say(message)


_moved.install()
_messages.use_wording(_sentence)
