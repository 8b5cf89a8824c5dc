"""Syncs on a thread of its own, so that nothing in the app waits for the network."""

import logging
import random
import threading
from dataclasses import dataclass

from stepreach.engine.messages import StepreachError
from stepreach.storage.records import RecordType
from stepreach.storage.vault import Change
from stepreach.sync.client.connection import RevokedError, SyncError
from stepreach.sync.client.pairing import PAIRING
from stepreach.sync.client.syncing import ClinicClient

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Pace:
    poll_s: float = 30  # how soon a plan or message shows in an open app
    first_retry_s: float = 2
    longest_retry_s: float = 300

    def retry_s(self, failures: int) -> float:
        """Doubles, with jitter, so that a clinic that comes back isn't met by all its devices at once."""
        return min(self.first_retry_s * 2 ** min(failures - 1, 20), self.longest_retry_s) * random.uniform(0.5, 1)


class Syncer:
    """Syncs at its start, after each write to the vault, now and then for news, and on a backoff after a failure."""

    def __init__(self, client: ClinicClient, pace: Pace = Pace()) -> None:
        self.client, self._pace = client, pace
        self._wanted, self._stopping = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="stepreach-sync", daemon=True)
        self._failures = 0
        self._retry_refused = True  # once a start: the clinic may have been upgraded

    def start(self) -> None:
        self._stop_listening = self.client.vault.on_change(self._on_change)
        self._thread.start()

    def stop(self, wait_s: float = 0) -> None:
        """A request under way is left to finish or fail, which loses nothing."""
        self._stopping.set()
        self._wanted.set()
        if self._thread.is_alive():
            self._stop_listening()
            self._thread.join(wait_s)

    def nudge(self) -> None:
        """Syncs now, as after pairing or when the patient asks."""
        self._wanted.set()

    def _on_change(self, changes: list[Change]) -> None:
        written = any(change.topic in (*RecordType, "delivery") and not change.from_clinic for change in changes)
        if written and threading.current_thread() is not self._thread:
            self.nudge()

    def _run(self) -> None:
        while not self._stopping.is_set():
            self._wanted.wait(self._attempt())
            self._wanted.clear()

    def _attempt(self) -> float:
        """How long to wait before the next."""
        asked_s = 0.0
        try:
            if self.client.vault.settings.load(PAIRING).token:
                self.client.sync(retry_refused=self._retry_refused)
                self._retry_refused = False
        except RevokedError:
            return self._pace.longest_retry_s
        except SyncError as error:
            asked_s = error.wait_s
        except StepreachError as error:
            _log.info("Syncing failed: %s", error.message.key)
        except Exception as error:
            _log.error("Syncing failed with %s", type(error).__name__)  # the error's text might quote a record
        else:
            self._failures = 0
            return self._pace.poll_s
        self._failures += 1
        return max(asked_s, self._pace.retry_s(self._failures))
