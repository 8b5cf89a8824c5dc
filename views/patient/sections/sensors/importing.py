"""Measures a walk or a reach test from a file."""

import asyncio
from collections.abc import Callable
from functools import partial

import flet as ft

from stepreach.engine import gait
from stepreach.engine.arm_use.declaration import ARM_USE
from stepreach.engine.gait.declaration import WALK
from stepreach.engine.messages import UnmeasurableError
from stepreach.engine.result import Conditions, Measurement, Side
from stepreach.engine.workspace import analysis as workspace
from stepreach.engine.workspace.declaration import WORKSPACE
from stepreach.engine.workspace.tracking.calibration import calibrate
from stepreach.engine.workspace.tracking.device import Calibration
from stepreach.storage.readers import OpenRecording, Recording
from stepreach.storage.recording.imports import store_imported
from stepreach.storage.wording import has_wording, kind_name, say
from stepreach.views.components import component, use_optional
from stepreach.views.measures.workspace.screens.calibrations import CALIBRATIONS
from stepreach.views.patient.activities import activities
from stepreach.views.patient.opening.imported import show_imported
from stepreach.views.patient.opening.open_recording import OpenARecording
from stepreach.views.patient.state import PatientApp
from stepreach.views.shell import Action
from stepreach.views.widgets.buttons import button, tile
from stepreach.views.widgets.inputs import choice
from stepreach.views.widgets.loading import use_loaded
from stepreach.views.widgets.panels import Parts, stack
from stepreach.views.widgets.screen import Screen
from stepreach.views.widgets.text import paragraph, small

_OWN_ROUTES = {WALK.kind: "/open/walk", WORKSPACE.kind: "/open/reach"}


@component
def WhatToImport(app: PatientApp) -> ft.Control:
    """Arm use has questions of its own about a file, so it opens them itself."""
    tiles = [
        tile(say(f"open.kind.{kind}"), "", link.icon, partial(app.shell.go, _OWN_ROUTES.get(kind, link.route)))
        for kind, link in activities().items()
        if kind in (*_OWN_ROUTES, ARM_USE.kind)
    ]
    return Screen(say("open.title"), [paragraph(say("open.which")), stack(tiles, gap_dp=10)], help_key="open.help")


@component
def ImportWalk(app: PatientApp) -> ft.Control:
    profile = app.profile

    def measure(recording: Recording) -> Measurement:
        found = gait.analyse(
            recording.samples,
            height_m=profile.height_m,
            weaker_side=profile.weaker_side,
            signs_known=recording.signs_known,
        )
        if not found.steps:
            raise UnmeasurableError("open.no_walk")
        return found.measurement

    conditions = Conditions(aid=profile.aid, brace=profile.brace)
    return _import(app, say("open.kind.walk"), measure, conditions, [paragraph(say("open.walk_about"))])


@component
def ImportReach(app: PatientApp) -> ft.Control:
    side, set_side = ft.use_state(app.profile.weaker_side)
    calibration, set_calibration = use_optional(Calibration)
    step, set_step = ft.use_state("device")
    stored = use_loaded(lambda: app.vault.settings.load(CALIBRATIONS).by_sensor, [])
    usable = {sensor: each for sensor, each in (stored.value or {}).items() if each.usable}
    title = kind_name(WORKSPACE.kind)

    def measure(recording: Recording) -> Measurement:
        found = workspace.analyse(recording.samples, calibration)
        if not found.details.reaches:
            raise UnmeasurableError("open.no_reach")
        return found

    def use(chosen: Calibration | None) -> None:
        set_calibration(chosen)
        set_step("reaches")

    if stored.value is None:
        return Screen(title, stored.parts(lambda _: []), key="waiting")
    if step == "device" and usable:
        return _which_device(usable, use)
    if step == "calibration":
        about = [paragraph(say("open.calibration.about"))]
        return OpenARecording(app, title, _calibration, use, partial(use, None), intro=about, key="calibration")
    intro = [
        paragraph(say("open.reach_about")),
        choice(say("open.which_arm"), {each: say(f"side.{each}") for each in Side}, side, set_side),
        small(say("open.calibration.chosen" if calibration else "open.calibration.none")),
        button(say("open.calibration.remove"), ft.Icons.CLOSE, partial(use, None))
        if calibration
        else button(say("open.calibration.add"), ft.Icons.TUNE, partial(set_step, "calibration")),
    ]
    return _import(app, title, measure, Conditions(side=side), intro, partial(set_step, "device") if usable else True)


def _calibration(opened: OpenRecording) -> Calibration:
    return calibrate(opened.whole().samples)


def _which_device(calibrations: dict[str, Calibration], on_chosen: Callable[[Calibration | None], None]) -> ft.Control:
    """Another device's calibration is worse than none, so it is never assumed."""

    def name(sensor: str) -> str:
        remote = f"remote.kind.{sensor.removeprefix('remote ')}"
        return say("open.calibration.own" if sensor == "own" else remote if has_wording(remote) else "remote.title")

    tiles = [
        tile(name(sensor), say("open.calibration.uses"), ft.Icons.TUNE, partial(on_chosen, calibration))
        for sensor, calibration in calibrations.items()
    ]
    another = tile(say("open.calibration.another"), "", ft.Icons.DEVICES_OTHER, partial(on_chosen, None))
    body = [paragraph(say("open.calibration.why")), stack([*tiles, another], gap_dp=10)]
    return Screen(say("signs.title"), body, key="device")


def _import(
    app: PatientApp,
    title: str,
    measure: Callable[[Recording], Measurement],
    conditions: Conditions,
    intro: Parts,
    on_leave: Action | bool = True,
) -> ft.Control:
    def work(opened: OpenRecording) -> tuple[Recording, Measurement]:
        recording = opened.whole()
        return recording, measure(recording)

    async def store(found: tuple[Recording, Measurement]) -> None:
        recording, measurement = found
        (stored,) = await asyncio.to_thread(store_imported, app.vault, recording, [measurement], conditions)
        show_imported(app, stored)

    return OpenARecording(app, title, work, store, on_leave, intro=intro, key="recording")
