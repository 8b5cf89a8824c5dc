"""The only place that touches Flet's services: sensors, speaker, motor, camera, keystore, files and screen."""

from functools import cached_property

import flet as ft

from stepreach.views.device.cache import Cache
from stepreach.views.device.camera import Camera
from stepreach.views.device.feedback import Speaker
from stepreach.views.device.files import Files
from stepreach.views.device.keystore import Keystore
from stepreach.views.device.motion import MotionSensor
from stepreach.views.device.motor import Motor
from stepreach.views.device.screen import Display


class Device:
    """Each part is made when first used, and then kept: Flet drops a service that nothing refers to."""

    def __init__(self, page: ft.Page) -> None:
        self._page = page

    @cached_property
    def motion(self) -> MotionSensor:
        return MotionSensor(self._page)

    @cached_property
    def speaker(self) -> Speaker:
        return Speaker(self._page)

    @cached_property
    def motor(self) -> Motor:
        return Motor(self._page)

    @cached_property
    def camera(self) -> Camera:
        return Camera(self._page, self.cache)

    @cached_property
    def cache(self) -> Cache:
        return Cache(self._page)

    @cached_property
    def keystore(self) -> Keystore:
        return Keystore(self._page)

    @cached_property
    def files(self) -> Files:
        return Files(self._page)

    @cached_property
    def display(self) -> Display:
        return Display(self._page)
