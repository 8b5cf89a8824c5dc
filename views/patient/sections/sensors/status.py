"""How a remote sensor is doing."""

import flet as ft

from stepreach.storage.wording import say
from stepreach.sync.sensors.link import Link, Status
from stepreach.views.widgets.panels import Parts, caution, facts
from stepreach.views.widgets.polling import use_every
from stepreach.views.widgets.text import paragraph, point

_REFRESH_S = 1.0


def use_refresh() -> None:
    """Rates and delays change with every batch, so the screen looks at them on its own clock."""
    _, set_ticks = ft.use_state(0)

    async def tick() -> None:
        set_ticks(lambda ticks: ticks + 1)

    use_every(_REFRESH_S, tick)


def link_name(link: Link) -> str:
    return say(f"remote.kind.{link.kind}")


def state_text(status: Status) -> str:
    return say("remote.connected" if status.connected else "remote.silent")


def status_parts(link: Link) -> Parts:
    status, figures = link.status(), []
    if status.rate_hz is not None and status.delay_s is not None:
        figures = [
            (say("remote.rate"), say("remote.rate_value", rate=status.rate_hz)),
            (say("remote.delay"), say("remote.delay_value", delay=status.delay_s)),
        ]
    return [
        point(ft.Icons.SENSORS if status.connected else ft.Icons.SENSORS_OFF, state_text(status)),
        None if status.connected or status.advice else paragraph(say(link.silence)),
        facts(figures) if figures else None,
        caution(say(status.advice)) if status.advice else None,
        caution(say("remote.too_late"), ft.Icons.TIMER_OUTLINED) if status.too_late_for_cues else None,
        caution(say("remote.no_gyroscope")) if status.connected and not status.has_gyroscope else None,
    ]
