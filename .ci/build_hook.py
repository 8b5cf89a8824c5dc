"""Gives a wheel its `__init__.py` and `py.typed`.

`force-include` in pyproject.toml would give them to an editable install too, where they would hide the checkout.
"""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PackageFiles(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            build_data["force_include"] |= {"stepreach.py": "__init__.py", ".ci/py.typed": "py.typed"}
