"""A stand-in for pyjnius, with only the classes and methods that an API level has."""

import sys
from types import SimpleNamespace as Java

HOST = "com.flet.serious_python_android.PythonActivity"
AUDIO_ALARM, VIBRATION_ALARM = 4, 17


def install_java(monkeypatch, level, *, has_vibrator=True, permitted=True):
    """Returns the list that gets each pattern, in milliseconds off and on."""
    felt = []

    def waveform(timings, strengths, repeat):
        assert strengths == [0, 255] * (len(timings) // 2)
        return Java(timings=timings, repeat=repeat)

    def vibrate(*arguments):
        if not permitted:
            raise Exception("java.lang.SecurityException")
        *what, usage = arguments
        timings, repeat = (what[0].timings, what[0].repeat) if level >= 26 else what
        assert repeat == -1 and all(type(each) is int for each in timings)
        assert usage == (("vibration", VIBRATION_ALARM) if level >= 33 else ("audio", AUDIO_ALARM))
        felt.append(timings)

    vibrator = Java(hasVibrator=lambda: has_vibrator, vibrate=vibrate)
    services = {"vibrator": vibrator}
    classes = {
        HOST: Java(mActivity=Java(getSystemService=services.get)),
        "android.os.Build$VERSION": Java(SDK_INT=level),
        "android.os.Vibrator": Java(),
        "android.media.AudioAttributes": Java(USAGE_ALARM=AUDIO_ALARM),
        "android.media.AudioAttributes$Builder": lambda: Java(setUsage=lambda use: Java(build=lambda: ("audio", use))),
    }
    if level >= 26:
        classes["android.os.VibrationEffect"] = Java(createWaveform=waveform)
    if level >= 30:
        classes["android.os.VibrationAttributes"] = Java(USAGE_ALARM=VIBRATION_ALARM)
    if level >= 31:
        classes["android.os.VibratorManager"] = Java()
        services["vibrator_manager"] = Java(getDefaultVibrator=lambda: vibrator)
    if level >= 33:
        classes["android.os.VibrationAttributes"].createForUsage = lambda use: ("vibration", use)
    jnius = Java(autoclass=classes.__getitem__, cast=lambda name, value: classes[name] and value)
    monkeypatch.setitem(sys.modules, "jnius", jnius)
    monkeypatch.setenv("MAIN_ACTIVITY_HOST_CLASS_NAME", HOST)
    return felt
