import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import stepreach
from stepreach.storage.sealing import BrokenSealError
from stepreach.storage.vault.sqlite.errors import DamagedFileError
from stepreach.sync.clinic.errors import TooOftenError

ROOT = Path(__file__).parents[2]
GUIDE = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_the_import_is_light_and_its_names_load_neither_flet_scipy_nor_pandas():
    script = """
import sys, stepreach
print(*{"numpy", "stepreach.storage"} & set(sys.modules))
from stepreach import *
print(*{"flet", "scipy", "pandas", "sqlalchemy"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split() == []


def test_the_command_line_prints_the_packages_version(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        command("--version")
    assert capsys.readouterr().out == f"stepreach {stepreach.__version__}\n"


def test_the_guides_examples_run(among_recordings):
    examples, names = re.findall(r"```python\n(.*?)```", GUIDE, re.DOTALL), {}
    for example in examples:
        exec(example, names)
    assert names["walks"].loc[0, "symmetry"] == pytest.approx(0.56 / 0.70, abs=0.02)


def test_the_guide_names_all_that_is_offered():
    offered = [*stepreach.__all__, *(name for kind, options in stepreach.kinds().items() for name in (kind, *options))]
    assert [name for name in offered if not re.search(rf"[`.]{name}\b", GUIDE)] == []


@pytest.mark.parametrize(
    "error",
    [
        stepreach.UnreadableError("reading.too_few", count=3),
        BrokenSealError(),
        DamagedFileError(Path("vault")),
        TooOftenError("reading.empty", 90),
    ],
    ids=repr,
)
def test_an_error_is_the_same_after_pickling(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))
