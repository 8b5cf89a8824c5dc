"""The table of moved names: what it gives is the real thing, and nothing here leans on it."""

import ast
import importlib
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from stepreach.engine.moved.table import MEMBERS, MODULES, NAMES
from tests.promise.test_names import released

ROOT = Path(__file__).parents[2]


def module(name):
    return importlib.import_module(f"stepreach.{name}")


def test_an_old_module_is_the_new_one_itself():
    assert [old for old, new in MODULES.items() if module(old) is not module(new)] == []
    assert [new for new in MODULES.values() if module(new).__spec__.name != f"stepreach.{new}"] == []


def test_an_old_name_is_the_new_object_itself():
    def found(entry):
        place, name = entry.split(":")
        return getattr(module(place), name)

    assert [old for old, new in NAMES.items() if found(old) is not found(new)] == []


def test_the_table_holds_only_what_was_released():
    assert {entry.partition(":")[0] for entry in (*MODULES, *NAMES, *MEMBERS)} - released().keys() == set()


def test_no_file_has_the_name_of_a_module_that_moved():
    places = [ROOT.joinpath(*old.split(".")) for old in MODULES]
    assert [place for place in places if place.with_suffix(".py").exists() or (place / "__init__.py").exists()] == []


def test_the_source_imports_nothing_by_an_old_name():
    def old_names(file):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom) and (place := (node.module or "").removeprefix("stepreach.")):
                for name in (alias.name for alias in node.names):
                    if place in MODULES or f"{place}.{name}" in MODULES or f"{place}:{name}" in NAMES:
                        yield f"{file.relative_to(ROOT)}: {place}.{name}"

    folders = ("engine", "storage", "sync", "views", "benchmarks")
    files = [file for folder in folders for file in (ROOT / folder).rglob("*.py")]
    assert [name for file in files for name in old_names(file)] == []


def test_what_the_first_release_pickled_loads():
    worse = b"cstepreach.engine.care.trends\nMovement\n(Vworse\ntR."
    assert pickle.loads(worse) is module("engine.care.trends").TrendMovement.WORSE


def test_a_renamed_method_answers_to_its_old_name():
    analyser = module("engine.gait.analyser").Analyser
    assert analyser.close_page is analyser.count_pending


def test_a_name_that_never_was_is_still_an_error():
    with pytest.raises(ImportError, match="no_such_name"):
        from stepreach.engine.care.trends import no_such_name  # noqa: F401
    with pytest.raises(ModuleNotFoundError):
        module("engine.gait.no_such_module")


def test_each_way_of_importing_works_in_a_fresh_process_from_threads_and_after_a_reload():
    program = """
import sys
import stepreach.engine.simulate.walker
from stepreach.engine.gait import bouts
from stepreach.views import runner
from stepreach.sync.client import *
import stepreach.sync.line as line

assert stepreach.engine.simulate.walker.walk and bouts.Run and runner.Run and ClinicClient and Tally and line.Line
assert "flet" not in sys.modules

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module, reload

with ThreadPoolExecutor(4) as threads:
    assert all(each.__file__ for each in threads.map(import_module, ["stepreach.engine.simulate.arm_days"] * 4))

reload(stepreach.engine.moved)
reload(stepreach)
assert reload(import_module("stepreach.engine.care.trends")).Movement
"""
    subprocess.run([sys.executable, "-W", "error", "-c", program], cwd=ROOT, check=True)
