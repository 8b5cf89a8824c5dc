"""Lists a release's public names. In a checkout of that release: `python PATH/TO/names.py > COMMIT.txt`."""

import ast
import dataclasses
import importlib
import inspect
import sys
from enum import Enum
from pathlib import Path

PROMISED = ("engine", "storage", "sync", "main.py", "views/runner.py", "views/keeping.py", "views/sources.py")


def parameters(function):
    """As `name`, `name=` where it has a default, and with Python's own `*`, `/` and `**`."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # an exception that takes anything
        return ["*args"]
    bare = [
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else ...)
        for each in signature.parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "")[1:-1].split(", ") if bare else []


def _defined_in(file):
    for node in ast.parse(file.read_text()).body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from (each.id for each in ast.walk(target) if isinstance(each, ast.Name))


def _line(name, value):
    called = (callable(value) and inspect.isroutine(value)) or (inspect.isclass(value) and not issubclass(value, Enum))
    return f"{name}({', '.join(parameters(value))})" if called else name


def _members(cls):
    fields = [each.name for each in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    own = [name for base in cls.__mro__ if base.__module__.startswith("stepreach") for name in vars(base)]
    return [name for name in dict.fromkeys([*fields, *own]) if not name.startswith("_")]


def lines(root):
    for file in sorted(file for part in PROMISED for file in (*root.glob(part), *root.glob(f"{part}/**/*.py"))):
        if file.is_dir():
            continue
        name = ".".join(file.relative_to(root).with_suffix("").parts).removesuffix(".__init__")
        module = importlib.import_module(f"stepreach.{name}")
        yield name
        for public in dict.fromkeys([*getattr(module, "__all__", ()), *_defined_in(file)]):
            if not public.startswith("_"):
                value = getattr(module, public)
                yield _line(f" {public}", value)
                if inspect.isclass(value) and value.__module__ == module.__name__:
                    yield from (_line(f" {public}.{each}", getattr(value, each, None)) for each in _members(value))


if __name__ == "__main__":
    sys.path.insert(0, ".")
    print("\n".join(lines(Path())))
