"""What a screen started ends when the screen is left, however often it was drawn meanwhile."""

import flet as ft

from stepreach.views.widgets.polling import use_every
from tests.views.patient.phone import on_phone


def test_polling_ends_with_its_component(data_folder):
    ticks, clock = [], []

    @ft.component
    def Ticking():
        count, set_count = ft.use_state(0)

        async def tick():
            ticks.append(count)
            set_count(count + 1)

        use_every(0.01, tick)
        return ft.Text(f"tick {count}")

    async def note_the_time():
        clock.append(True)

    @ft.component
    def Leavable():
        left, set_left = ft.use_state(False)
        use_every(0.01, note_the_time)
        stay = [Ticking(), ft.TextButton(ft.Text("Leave"), on_click=lambda: set_left(True))]
        return ft.Column([ft.Text("Gone")] if left else stay)

    async def story(phone):
        phone.page.render(Leavable)
        await phone.until(lambda: 3 in ticks)
        await phone.tap("Leave")
        await phone.sees("Gone")
        await phone.drawn()
        ticked, passed = len(ticks), len(clock)
        await phone.until(lambda: len(clock) > passed + 3)
        assert len(ticks) == ticked

    on_phone(story, data_folder, {})
