"""A demo patient's day of arm use."""

from datetime import UTC, datetime

from stepreach.engine.arm_use.log import ArmLog
from stepreach.engine.arm_use.movements.counting import Movement
from stepreach.engine.arm_use.summary import days_of
from stepreach.engine.result import Measurement

_HOUR_S = 3600.0
_USE_MIN = {7: 6, 8: 14, 10: 5, 12: 16, 13: 7, 15: 4, 18: 17, 19: 8}  # by the hour: mostly meals


def day_of_use(ability: float) -> Measurement:
    """From spans alone: a day of samples would take longer than all the rest."""
    day, worn = (0.0, 24 * _HOUR_S), (7 * _HOUR_S, 21 * _HOUR_S)
    use = [(hour * _HOUR_S, hour * _HOUR_S + 60 * minutes * (0.3 + ability)) for hour, minutes in _USE_MIN.items()]
    movements = [Movement(at_s, at_s + 3, 0.8) for start_s, end_s in use for at_s in range(int(start_s), int(end_s), 5)]
    log = ArmLog(day, [day], [worn], use, [], movements, has_gyroscope=True)
    return next(days_of(log, None, datetime(2026, 1, 1, tzinfo=UTC), UTC)).measurement
