"""Keeps every released name importable after it has moved or been renamed. `table.py` lists them.

An old module's name gives the very module that took its place, so patching and unpickling work through either.
A renamed name can be read, but patching it doesn't reach the code that uses the new one.
"""

import sys
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

from stepreach.engine.moved.table import MEMBERS, MODULES, NAMES

_PACKAGE = "stepreach."


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


class _Finder:
    def __init__(self) -> None:
        # By the module that answers for them today.
        self._names: dict[str, dict[str, str]] = defaultdict(dict)
        self._members: dict[str, dict[str, str]] = defaultdict(dict)
        for old, new in NAMES.items():
            module, name = old.split(":")
            self._names[MODULES.get(module, module)][name] = new
        for old, new in MEMBERS.items():
            module, member = old.split(":")
            self._members[MODULES.get(module, module)][member] = new
        for old in MODULES:  # `import stepreach.storage` used to reach the modules that it had loaded
            package, _, leaf = old.rpartition(".")
            self._names[MODULES.get(package, package)].setdefault(leaf, old)

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        short = name.removeprefix(_PACKAGE)
        if short == name or not (short in MODULES or short in self._names or short in self._members):
            return None
        if short in MODULES:
            return ModuleSpec(name, _Alias(MODULES[short]))  # type: ignore[arg-type]
        # Only the later ones: a reload leaves two of this kind, which would ask each other for ever.
        later = (finder for finder in sys.meta_path[sys.meta_path.index(self) + 1 :] if hasattr(finder, "find_spec"))
        spec = next(filter(None, (finder.find_spec(name, path, target) for finder in later)), None)
        spec = spec or ModuleSpec(name, None)  # its names went to several places
        spec.loader = _Extended(spec.loader, self._names.get(short, {}), self._members.get(short, {}))  # type: ignore[assignment]
        return spec


class _Alias:
    """Loads another module in place of the one that was asked for. A second thread would be handed any stand-in."""

    def __init__(self, new: str) -> None:
        self._new = new

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = import_module(_PACKAGE + self._new)
        self._own_spec = module.__spec__
        return module

    def exec_module(self, module: ModuleType) -> None:
        module.__spec__ = self._own_spec  # Python has just given it the old name's


class _Extended:
    """Loads a module as usual, and then gives it its former names."""

    def __init__(self, loader: Any, names: dict[str, str], members: dict[str, str]) -> None:
        self._loader, self._names, self._members = loader, names, members

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)  # tracebacks and `python -m` ask the loader for the source

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            self._loader.exec_module(module)
        if self._names:
            vars(module)["__getattr__"] = lambda name: self._former(module, name)
        for path, new in self._members.items():
            owner, old = path.split(".")
            setattr(getattr(module, owner), old, _Renamed(new))

    def _former(self, module: ModuleType, name: str) -> Any:
        if name == "__all__":  # for `from module import *`
            moved = (each for each, new in self._names.items() if ":" in new)
            return [each for each in (*vars(module), *moved) if not each.startswith("_")]
        if name not in self._names:
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")
        place, _, attribute = self._names[name].partition(":")
        found = import_module(_PACKAGE + place)
        return getattr(found, attribute) if attribute else found


class _Renamed:
    """A class's member under its former name."""

    def __init__(self, new: str) -> None:
        self._new = new

    def __get__(self, instance: object, owner: type) -> Any:
        return getattr(owner if instance is None else instance, self._new)
