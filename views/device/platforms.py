"""What kind of device a page is on, and calls to it that may fail without harm."""

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

import flet as ft

T = TypeVar("T")

_running: set[asyncio.Task[object]] = set()


def is_phone_app(page: ft.Page) -> bool:
    """The installed app, not a phone's browser."""
    return not page.web and page.platform is not None and page.platform.is_mobile()


def is_android_app(page: ft.Page) -> bool:
    return not page.web and page.platform is ft.PagePlatform.ANDROID


def may_have_sensors(page: ft.Page) -> bool:
    """On a desktop's native client, Flet's sensors and camera raise."""
    return page.web or is_phone_app(page)


async def if_it_works(call: Awaitable[T], timeout_s: float | None = 5.0) -> T | None:
    """For what a test can go on without, such as a tone. Flet reports every refusal as a RuntimeError."""
    try:
        return await asyncio.wait_for(call, timeout_s)
    except (RuntimeError, TimeoutError):
        return None


def unawaited(call: Awaitable[object], timeout_s: float | None = 5.0) -> asyncio.Task[object]:
    """The same, without making the caller wait."""
    task = asyncio.create_task(if_it_works(call, timeout_s))
    _running.add(task)  # the event loop keeps only a weak reference
    task.add_done_callback(_running.discard)
    return task
