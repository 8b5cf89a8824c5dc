"""Which plans the app follows. With no clinic left to change a plan, the patient may set it aside."""

from dataclasses import dataclass

from stepreach.engine.care.plans import Plan
from stepreach.storage.records import RecordType
from stepreach.storage.vault import Setting, Vault
from stepreach.sync.client.pairing import FORMER_CARE, PAIRING


@dataclass(frozen=True)
class SetAside:
    plan_ids: tuple[str, ...] = ()


_SET_ASIDE = Setting("plans_set_aside", SetAside)


def followed_plans(vault: Vault) -> list[Plan]:
    """A clinic's own plans hold for as long as the device is paired with it: its clinicians count on that.

    Those of a former record never do, since no clinician can see or change them.
    """
    aside, pairing = set(vault.settings.load(FORMER_CARE).record_ids), vault.settings.load(PAIRING)
    if pairing.revoked or not pairing.token:
        aside.update(vault.settings.load(_SET_ASIDE).plan_ids)
    return [plan for key, plan in vault.records.values(RecordType.PLAN, Plan).items() if key not in aside]


def set_plans_aside(vault: Vault, aside: bool) -> None:
    vault.settings.save(_SET_ASIDE, SetAside(tuple(vault.records.values(RecordType.PLAN, Plan)) if aside else ()))
