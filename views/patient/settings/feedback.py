"""Choosing and trying sound, vibration and voice."""

import flet as ft

from stepreach.engine.guided import Signal
from stepreach.storage.wording import say
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import icon_button
from stepreach.views.widgets.inputs import toggle
from stepreach.views.widgets.panels import card
from stepreach.views.widgets.text import paragraph


def feedback_card(app: PatientApp) -> ft.Control:
    """Sound, vibration and voice. Each can be tried, since a phone's own settings may silence it."""
    device = app.shell.device
    ways = (
        ("sound", ft.Icons.VOLUME_UP, lambda: device.speaker.tone(Signal.UNEVEN)),
        ("vibration", ft.Icons.VIBRATION, lambda: device.motor.pulse(Signal.UNEVEN)),
        ("voice", ft.Icons.RECORD_VOICE_OVER, lambda: device.speaker.speak("spoken.run.voice_sample")),
    )

    def row(name: str, icon: ft.IconData, sample: Action) -> ft.Control:
        label = say(f"feedback.{name}")
        switch = toggle(label, getattr(app.preferences, name), lambda on: app.prefer(**{name: on}))
        trial = icon_button(say("feedback.try", what=label), icon, sample)
        return ft.Row([ft.Container(switch, expand=True), trial])

    return card([*(row(*way) for way in ways), paragraph(say("feedback.how"))], title=say("feedback.title"))
