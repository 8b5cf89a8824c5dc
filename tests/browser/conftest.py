import os
import sys
from contextlib import closing

import pytest
from playwright.sync_api import sync_playwright

from stepreach.engine.care.profile import Profile
from stepreach.storage.sealing import ScryptCost
from stepreach.storage.vault import PROFILE, Vault
from stepreach.sync.clinic.accounts import passwords
from tests.browser.driver import CHROMIUM, FLAGS, SECOND_TAP, PatientApp, Tab
from tests.browser.forks import HOOKS, Forks

PASSPHRASE = "a passphrase for tests"


def pytest_itemcollected(item):
    item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium isn't installed, so no screen can be driven")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture(autouse=True)
def quick_taps(monkeypatch):
    """A test taps faster than a person, so its servers take each tap as meant."""
    monkeypatch.setenv(SECOND_TAP, "0")


@pytest.fixture(autouse=True)
def quick_passwords(monkeypatch):
    monkeypatch.setattr(passwords, "COST", ScryptCost(n=16))


@pytest.fixture
def hooks(monkeypatch):
    """Gives the servers that start after it the addresses of `hooks/sitecustomize.py`."""
    monkeypatch.setenv("PYTHONPATH", str(HOOKS), prepend=os.pathsep)


@pytest.fixture
def real_taps(quick_taps, hooks, monkeypatch):
    """The guard as users have it, for `double_tap`. Ask for it before `clinic`. Each tap then waits its second."""
    monkeypatch.delenv(SECOND_TAP)


@pytest.fixture
def new_tab(browser):
    tabs = []

    def make(*arguments, **options):
        tabs.append(Tab(browser, *arguments, **options))
        return tabs[-1]

    yield make
    for tab in tabs:
        tab.context.close()


@pytest.fixture(scope="session")
def forks():
    if sys.platform != "linux":  # elsewhere a process that has imported NumPy can't safely fork
        yield None
        return
    with closing(Forks()) as started:
        yield started


@pytest.fixture
def patient_app(tmp_path, forks, browser):
    """Not yet started. The test fails if the app logs a traceback."""
    app = PatientApp(tmp_path / "app.log", forks)
    yield app
    app.kill()
    log = app.log_path.read_text() if app.log_path.exists() else ""
    assert "Traceback" not in log, log


@pytest.fixture
def vault(data_folder, monkeypatch):
    """The vault of a patient who is past the first start, open in the test too."""
    monkeypatch.setenv("STEPREACH_PASSPHRASE", PASSPHRASE)
    with Vault.create(data_folder, passphrase=PASSPHRASE) as made:
        made.settings.save(PROFILE, Profile(name="Test patient", height_m=1.7))
        yield made


@pytest.fixture
def open_app(patient_app, new_tab):
    """Starts the app on whatever the test has stored by then, and gives a tab on its first screen."""

    def start(*arguments, **options):
        patient_app.kill()
        patient_app.start()
        tab = new_tab(*arguments, **options)
        tab.open(patient_app.address)
        return tab

    return start
