"""Under a result: the choice to show the clinic its recording, or its photos."""

import asyncio
from functools import partial

import flet as ft

from stepreach.engine.result import Result
from stepreach.storage.vault import Vault
from stepreach.storage.wording import say
from stepreach.sync.client.sharing import Shareable, is_shared, share, unshare
from stepreach.views.components import component
from stepreach.views.patient.sections.clinic.news import client_of
from stepreach.views.patient.state import PatientApp
from stepreach.views.widgets.inputs import toggle
from stepreach.views.widgets.loading import use_loaded
from stepreach.views.widgets.panels import card
from stepreach.views.widgets.text import small


@component
def Sharing(app: PatientApp, result: Result) -> ft.Control:
    choices = use_loaded(lambda: _choices(app.vault, result), [app.revision]).value
    if not choices:
        return ft.Container(visible=False)

    async def choose(what: Shareable, shared: bool) -> None:
        await asyncio.to_thread(share if shared else unshare, app.vault, result.id, what)

    switches = [toggle(say(f"sharing.{what.name.lower()}"), on, partial(choose, what)) for what, on in choices.items()]
    return card([small(say("sharing.why")), *switches], title=say("sharing.title"))


def _choices(vault: Vault, result: Result) -> dict[Shareable, bool]:
    status = client_of(vault).status()
    if status.pairing is None or status.revoked or (result.simulated and not status.pairing.clinic.demo):
        return {}
    held = {
        Shareable.RECORDING: vault.attachments.sensors(result.id),
        Shareable.PHOTOS: vault.attachments.photo_names(result.id),
    }
    return {what: is_shared(vault, result.id, what) for what, parts in held.items() if parts}
