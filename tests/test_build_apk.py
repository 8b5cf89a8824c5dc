"""The script behind `make apk` and the workflow, up to its call of `flet build`."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

STORE, PASSWORD = "FLET_ANDROID_SIGNING_KEY_STORE", "FLET_ANDROID_SIGNING_KEY_STORE_PASSWORD"
KEY = {STORE: "key.jks", PASSWORD: "secret"}

pytestmark = pytest.mark.skipif(not (shutil.which("bash") and shutil.which("git")), reason="needs bash and git")


@pytest.fixture
def build(tmp_path):
    checkout, tools = tmp_path / "checkout", tmp_path / "bin"
    (checkout / ".ci").mkdir(parents=True)
    tools.mkdir()
    script = shutil.copy(Path(__file__).parents[1] / ".ci" / "build-apk", checkout / ".ci")
    (checkout / "stepreach.py").write_text('__version__ = "1.2.3"')
    for folder in (tmp_path, checkout):
        (folder / "key.jks").write_text("a key")
    (tools / "python").symlink_to(sys.executable)
    (tools / "flet").write_text(f'#!/bin/sh\necho "$@" "key=${STORE}"')
    (tools / "flet").chmod(0o755)
    bare = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    git = ["git", "-C", checkout, "-c", "user.name=Ada", "-c", "user.email=ada@example.org"]
    for command in (["init"], *[["commit", "--allow-empty", "-m", "Change"]] * 3):
        subprocess.run([*git, *command], env=bare, check=True, capture_output=True)
    return lambda **env: subprocess.run([script], cwd=tmp_path, env=bare | env, capture_output=True, text=True)


def test_a_release_is_signed_and_numbered_by_its_commits(build, tmp_path):
    built = build(RELEASE="1", **KEY)
    assert built.stdout.endswith(f"--build-version 1.2.3 --build-number 3 key={tmp_path.resolve() / 'key.jks'}\n")
    assert "secret" not in built.stdout + built.stderr


def test_a_trial_builds_without_a_key_and_says_so(build):
    built = build(BUILD_NUMBER="500")
    assert built.stdout.endswith("--build-number 500 key=\n")
    assert "throw-away" in built.stderr


@pytest.mark.parametrize(
    ("env", "cause"),
    [
        ({"RELEASE": "1"}, "needs the signing key"),
        (KEY | {STORE: "elsewhere.jks"}, "missing or empty"),
        (KEY | {PASSWORD: ""}, "PASSWORD is not set"),
        (KEY | {STORE: "checkout/key.jks"}, "packed into the APK"),
        (KEY | {"BUILD_NUMBER": "1.2"}, "whole number"),
    ],
)
def test_a_build_that_could_not_be_updated_or_would_leak_its_key_is_refused(build, env, cause):
    built = build(**env)
    assert (built.returncode, built.stdout) == (1, "")
    assert cause in built.stderr


def test_a_signed_build_is_not_numbered_from_part_of_the_history(build, tmp_path):
    git = tmp_path / "checkout" / ".git"
    [branch] = (git / "refs" / "heads").iterdir()
    shutil.copy(branch, git / "shallow")
    assert "whole history" in build(**KEY).stderr
