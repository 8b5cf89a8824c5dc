"""Which way acceleration counts, which the motion itself can't show."""

import numpy as np
import pytest

from tests.storage.readers.exports import EXPORTS, logger_table
from tests.storage.readers.writing import (
    ACC,
    GRAVITY,
    GYR,
    LINEAR,
    START_S,
    TIME_S,
    G,
    assert_is_the_motion,
    notes,
    plain,
    read,
    table,
    zipped,
)


def unknown_tables(sign):
    acc, linear, gravity = sign * ACC, sign * LINEAR, sign * GRAVITY
    return [
        table("timestamp,x,y,z", TIME_S, acc / G),
        table("t,ax,ay,az", TIME_S, acc),
        table("time_s,acc_x,acc_y,acc_z", TIME_S, acc / G),
        table("Time,Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g)", TIME_S, acc / G),
        table("time,gFx,gFy,gFz,gFTotal", TIME_S, acc / G, np.linalg.norm(acc, axis=1)),
        table("t,userAcc.x,userAcc.y,userAcc.z,gravity.x,gravity.y,gravity.z", TIME_S, linear / G, gravity / G),
        table("", TIME_S + START_S, acc / G),
        zipped({"Accelerometer.csv": table("time,x,y,z", TIME_S, acc)}),
        zipped({"Accelerometer.csv": logger_table(linear), "Gravity.csv": logger_table(gravity)}),
    ]


@pytest.mark.parametrize(("signs", "sign"), [("standard", 1), ("iphone", -1)])
def test_a_table_of_unknown_origin_has_unknown_signs_until_they_are_stated(signs, sign):
    for content in unknown_tables(sign):
        unstated, stated = read(content), read(content, signs=signs)
        assert (unstated.signs_known, stated.signs_known) == (False, True)
        assert_is_the_motion(stated.samples, gyroscope=False)
        assert stated.fingerprint == unstated.fingerprint


def test_a_plain_recording_keeps_its_contract_unless_it_is_said_not_to():
    assert read(plain()).signs_known
    inverted = table("time_s,acc_x,acc_y,acc_z,gyr_x,gyr_y,gyr_z", TIME_S, -ACC, GYR)
    assert_is_the_motion(read(inverted, signs="iphone").samples)


@pytest.mark.parametrize(
    ("name", "told"), [("SensorLog", False), ("Sensor Logger, iOS", False), ("phyphox zip", True), ("MetaWear", True)]
)
def test_a_format_that_fixes_its_signs_is_not_turned_again(name, told):
    assert read(EXPORTS[name].content).signs_known
    recording = read(EXPORTS[name].content, signs="iphone")
    assert_is_the_motion(recording.samples)
    assert ("signs_fixed" in notes(recording)) == told
