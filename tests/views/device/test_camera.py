import asyncio

import pytest

from tests.views.device.plugins import PICTURE, with_device


def test_a_photo_is_handed_over_and_its_plain_file_is_gone(cache):
    async def story(phone, device):
        assert await device.camera.open()
        assert await device.camera.photo() == PICTURE
        assert list(cache.iterdir()) == []

    with_device(story, cache)


@pytest.mark.parametrize("cancelled", [False, True])
def test_a_photo_that_is_written_after_nobody_waits_for_it_is_deleted(cache, cancelled):
    async def story(phone, device):
        phone.photo_takes_s = 15.5
        await device.camera.open()
        taking = asyncio.create_task(device.camera.photo())
        await asyncio.sleep(1)
        if cancelled:
            taking.cancel()
        await asyncio.wait([taking])
        device.camera.close()
        assert list(cache.iterdir()) == []
        await asyncio.sleep(17 - phone.loop.time())
        assert list(cache.iterdir()) == []

    with_device(story, cache)


def test_looking_for_a_late_photo_costs_no_later_one(cache):
    async def story(phone, device):
        phone.photo_takes_s = 30
        await device.camera.open()
        assert await device.camera.photo() is None
        phone.photo_takes_s = 0.95  # written just before a look, and read just after
        assert await device.camera.photo() == PICTURE

    with_device(story, cache)
    assert list(cache.iterdir()) == []


@pytest.fixture
def cache(tmp_path, monkeypatch):
    (folder := tmp_path / "cache").mkdir()
    monkeypatch.setenv("FLET_APP_STORAGE_CACHE", str(folder))
    return folder


def test_nothing_is_deleted_on_a_computer(cache):
    async def story(phone, device):
        device.cache.delete_plain_copies()

    (cache / "CAP1.jpg").touch()
    with_device(story, cache, platform="linux")
    assert (cache / "CAP1.jpg").exists()
