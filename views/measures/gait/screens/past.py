"""What the thresholds follow from."""

from dataclasses import dataclass

from stepreach.engine.care.profile import Fall
from stepreach.engine.result import Result
from stepreach.storage.clock import today
from stepreach.storage.records import RecordType
from stepreach.storage.vault import Vault
from stepreach.views.measures.gait.screens.choices import TRAINING, TrainingChoices


@dataclass(frozen=True, eq=False)
class Past:
    results: list[Result]
    falls: list[Fall]
    choices: TrainingChoices

    @classmethod
    def of(cls, vault: Vault) -> "Past":
        falls = vault.records.values(RecordType.FALL, Fall).values()
        # A report of pain stays: it measured nothing, but holds the threshold.
        day = today()
        dated = [result for result in vault.results.briefs() if result.is_dated(day)]
        return cls(dated, list(falls), vault.settings.load(TRAINING))
