"""A program written against a release keeps working. Each release's list is made once, and never changed."""

import importlib
from pathlib import Path

import pytest

from tests.promise.names import parameters


def released():
    modules = {}
    for file in Path(__file__).parent.glob("*.txt"):
        for line in file.read_text().splitlines():
            if not line.startswith(" "):
                names = modules.setdefault(line, [])
            else:
                names.append(line.strip())
    return modules


def breaks(old, new):
    """Why a call that fitted the `old` parameters might not fit the `new`."""

    def split(listed):
        listed = [each for each in listed if each and each != "/"]
        star = next((index for index, each in enumerate(listed) if each.startswith("*")), len(listed))
        return [each.rstrip("=") for each in listed[:star]], {each.rstrip("="): each.endswith("=") for each in listed}

    (old_order, was_optional), (new_order, is_optional) = split(old), split(new)
    if new_order[: len(old_order)] != old_order:
        yield "its positional parameters changed"
    yield from (f"{name} is gone" for name in was_optional.keys() - is_optional.keys() - {"*"})
    for name, optional in is_optional.items():
        if not (optional or name.startswith("*")) and was_optional.get(name, True):
            yield f"{name} is now required"


def faults_of(module, line):
    path, called, listed = line.rstrip(")").partition("(")
    name, _, member = path.partition(".")
    if not hasattr(module, name):
        return ["it is gone"]
    value = getattr(module, name)
    if member:
        if not (hasattr(value, member) or member in getattr(value, "__dataclass_fields__", ())):
            return ["it is gone"]
        value = getattr(value, member, None)
    return list(breaks(listed.split(", "), parameters(value))) if called else []


@pytest.mark.parametrize(("name", "lines"), released().items(), ids=released())
def test_each_released_name_is_there_and_takes_the_same_arguments(name, lines):
    module = importlib.import_module(f"stepreach.{name}")
    assert {line: faults for line in lines if (faults := faults_of(module, line))} == {}


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ("a, b=, *, c=", False),
        ("a, b=, d=, *, c=, e=", False),
        ("a=, b=, c=", False),
        ("b=, a=, *, c=", True),
        ("a, b, *, c=", True),
        ("a, b=", True),
        ("a, b=, *, c=, d", True),
        ("a, *, b=, c=", True),
    ],
)
def test_a_changed_signature_is_told_from_a_grown_one(new, broken):
    assert bool(list(breaks(["a", "b=", "*", "c="], new.split(", ")))) is broken
