"""The demo's patients: one who is doing well, and one for each reason to need a clinician."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from stepreach.engine.care.plans import PlanItem, Prescription
from stepreach.engine.result import Conditions, Occasion, Origin, Result, Side
from stepreach.storage.wording import say
from stepreach.sync.clinic.people import PatientDetails
from stepreach.views.demo import measuring

DAYS = 28
_LAST_RESULTS = 4  # over which a story that goes downhill does so


@dataclass(frozen=True)
class Story:
    key: str  # its words are under `demo.patient.<key>`
    kinds: tuple[str, ...]
    side: Side | None = Side.LEFT
    diligence: float = 0.85  # the share of days on which they train
    quiet_days: int = 0
    setback: float = 0.0  # the ability lost at the end
    last_pain: int | None = None
    fell: bool = False
    wrote: bool = False

    def words(self, part: str) -> str:
        return say(f"demo.patient.{self.key}.{part}")

    def details(self, now: datetime) -> PatientDetails:
        name = say("demo.name", letter=self.key.upper())
        visit = (now - timedelta(days=DAYS // 2)).date()
        return PatientDetails(
            name, self.words("diagnosis"), self.side, self.words("precautions"), self.words("goal"), visit
        )

    def prescription(self) -> Prescription:
        exercise = measuring.exercise()
        items = {
            "walk": PlanItem("walk", duration_min=5),
            "workspace": PlanItem("workspace", weekdays=(0, 3), side=self.side),
            "arm_use": PlanItem("arm_use", daily_goal_min=60),
            "exercise": PlanItem(
                "exercise", exercise_id=exercise.id, exercise_name=exercise.name, sets=1, repetitions=10, rest_s=60
            ),
        }
        return Prescription(tuple(items[kind] for kind in self.kinds), companion=self.fell)

    def results(self, now: datetime) -> list[Result]:
        chance = random.Random(self.key)
        results = [result for item in self.prescription().items for result in self._results_of(item, now, chance)]
        results.sort(key=lambda result: result.started_at)
        return [*results[:-1], replace(results[-1], pain=self.last_pain)]

    def _results_of(self, item: PlanItem, now: datetime, chance: random.Random) -> Iterator[Result]:
        moments = [now - timedelta(days=ago) for ago in range(DAYS, self.quiet_days, -1)]
        kept = [
            at for at in moments if item.due_on(at.date()) and (at == moments[-1] or chance.random() < self.diligence)
        ]
        side = self.side if item.kind in ("workspace", "arm_use") else None
        conditions = Conditions(side=side, exercise_id=item.exercise_id, cues=item.kind == "walk")
        for index, at in enumerate(kept):
            lost = self.setback * max(0, index + 1 + _LAST_RESULTS - len(kept)) / _LAST_RESULTS
            ability = 0.15 + 0.7 * index / len(kept) + chance.uniform(-0.03, 0.03) - lost
            started_at = at.replace(hour=9 + self.kinds.index(item.kind), minute=chance.randrange(60))
            if item.kind == "arm_use":  # a whole day
                started_at = at.replace(hour=0, minute=0, second=0)
            occasion = Occasion(started_at, Origin.SIMULATED, conditions)
            yield replace(
                Result.of(measuring.measurement(item.kind, ability), occasion), pain=chance.choice((0, 0, 2, None))
            )


PAIRED = Story("a", ("walk", "exercise", "workspace", "arm_use"))
STORIES = (
    PAIRED,
    Story("b", ("walk",), diligence=0.7, last_pain=8, fell=True),
    Story("c", ("walk", "workspace"), setback=0.9),
    Story("d", ("exercise", "walk"), wrote=True),
    Story("e", ("workspace", "arm_use"), side=Side.RIGHT, diligence=0.5, quiet_days=5),
)
