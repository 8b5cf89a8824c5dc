"""Keeps the screen on during a test: Android gives no readings to an app that isn't showing."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import flet as ft

from stepreach.views.device.platforms import is_phone_app, unawaited

DIM = 0.25


class Display:
    def __init__(self, page: ft.Page) -> None:
        self._wakelock = ft.Wakelock()
        self._brightness = ft.ScreenBrightness() if is_phone_app(page) else None

    def stay_awake(self) -> None:
        """Within `awake`, for a page that was loaded again."""
        unawaited(self._wakelock.enable())

    @asynccontextmanager
    async def awake(self, *, dimmed: bool) -> AsyncIterator[None]:
        """A `dimmed` screen saves the battery while the phone is worn."""
        brightness = self._brightness if dimmed else None
        self.stay_awake()
        if brightness is not None:
            unawaited(brightness.set_application_screen_brightness(DIM))
        try:
            yield
        finally:
            unawaited(self._wakelock.disable())
            if brightness is not None:
                unawaited(brightness.reset_application_screen_brightness())
