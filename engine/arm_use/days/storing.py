"""A day of arm use is one result, whichever files it came in, and none if the sensor wasn't worn."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import count

from stepreach.engine.arm_use.days.adding import added_up, in_ms
from stepreach.engine.arm_use.days.day_file import DayFile, stored_days
from stepreach.engine.arm_use.days.diary import Diary, Entry, read_day
from stepreach.engine.arm_use.measure import ArmUseDetails
from stepreach.engine.arm_use.summary import zone_of
from stepreach.engine.merging import ArrivingDays, Effect, Imported, StoredResults, takes_date
from stepreach.engine.result import UNDATED, Measurement, Occasion, Origin, Result, Side

_MOST_IDLE_DAYS = 60
_IDLE = "idle_days"  # the name that they are stored under


@dataclass(frozen=True)
class _IdleDay:
    """It is no result, but its stillness may be the rest of a stillness in a file yet to come."""

    side: Side | None
    started_at: datetime
    details: ArmUseDetails


@dataclass(frozen=True)
class _IdleDays:
    days: list[_IdleDay] = field(default_factory=list)


def store_days(arrival: ArrivingDays, vault: StoredResults) -> list[Imported]:
    file = DayFile(arrival)
    idle = vault.recall(_IDLE, _IdleDays).days
    near_idle = [day for day in idle if file.has_clock and day.side == file.side and file.is_near(day.started_at)]
    entries = stored_days(vault, file)
    taken = {entry.started_at.date() for entry in entries if entry.result and entry.result.conditions.side == file.side}
    near_idle = [day for day in near_idle if day.started_at.date() not in taken]
    diary = Diary(
        entries + [Entry(day.started_at, read_day(day.started_at, 0, day.details)) for day in near_idle], file.pieces
    )
    dated, redated = _place(diary, file)
    stored, idle = [], [day for day in idle if day not in near_idle]
    for entry in sorted((entry for entry in diary.entries if entry.pieces), key=lambda entry: entry.started_at):
        earlier = entry.result
        goal_min = (earlier or file.days[0]).details.goal_min
        day = added_up(entry.pieces, entry.started_at, goal_min)
        if not (day.details.worn_s or (earlier and (earlier.note or earlier.pain is not None))):
            entry.pieces = []
            idle += [_IdleDay(file.side, entry.started_at, day.details)] if entry.joinable else []
        elif entry.touched:
            result = _result_of(vault, file, entry, day, dated=dated, redated=redated)
            stored.append(_saved(vault, entry, result, known=entry in diary.holders))
        elif earlier and day.details.worn_s < earlier.details.worn_s - 0.01:
            vault.save(_with_measurement(earlier, day))
    _drop_emptied(vault, [entry.result for entry in diary.entries if entry.result and not entry.pieces], stored)
    if idle != vault.recall(_IDLE, _IdleDays).days:
        vault.remember(_IDLE, _IdleDays(idle[-_MOST_IDLE_DAYS:]))
    return stored


def _place(diary: Diary, file: DayFile) -> tuple[bool, bool]:
    """Returns whether the days that this makes are dated, and whether by a person."""
    arrival, when, today = file.arrival, file.arrival.when, file.arrival.today
    first = next((entry.result for entry in diary.holders if entry.result), None)
    credible, stored_start = arrival.has_credible_date, diary.renew()
    start = in_ms(file.starts[0] if file.has_clock else arrival.likeliest_start)
    zone, dated = zone_of(file.starts[0]), credible
    if when and file.given and (first is None or _moves(first, stored_start, when, today)):
        diary.take_back()
        start, zone, dated = in_ms(file.given), zone_of(file.given), True
    elif first and stored_start is not None and not credible:
        start, dated = round(stored_start), first.is_dated(today)
    for entry in diary.entries:
        if entry.result and entry.pieces and entry.result.is_dated(today) != dated:
            entry.joinable = False
    diary.place(start, zone, joining=file.has_clock)
    diary.settle_wear()
    return dated, dated and not credible


def _moves(first: Result, file_start_ms: float | None, when: date, today: date) -> bool:
    start = datetime.fromtimestamp((file_start_ms or 0) / 1000, first.started_at.tzinfo)
    return takes_date(replace(first, started_at=start), when, today)


def _result_of(
    vault: StoredResults, file: DayFile, entry: Entry, day: Measurement, *, dated: bool, redated: bool
) -> Result:
    if (result := entry.result) is None:
        taken = {brief.id for brief in vault.briefs}
        ids = (file.day_id(entry.started_at.date(), 0, attempt) for attempt in count())
        free = next(each for each in ids if each not in taken and not vault.holds(each))
        arrival = file.arrival
        result = Result.of(day, Occasion(entry.started_at, Origin.FILE, arrival.conditions, arrival.plan_item_id, free))
    result = replace(_with_measurement(result, day), started_at=entry.started_at)
    if not (file.has_clock and result.conditions.side):  # otherwise another arm's file is another day
        result = result.relabelled(**file.arrival.stated)
    if redated:
        return result.redated(entry.started_at)
    warnings = tuple(warning for warning in result.warnings if warning != UNDATED)
    undated = not dated and not (entry.result and entry.result.is_dated(file.arrival.today))
    return replace(result, warnings=(UNDATED, *warnings) if undated else warnings)


def _with_measurement(result: Result, day: Measurement) -> Result:
    measured = Result.of(day, Occasion(result.started_at, result.origin))
    names = ("duration_s", "figures", "details", "series", "engine_version")
    warnings = (*([UNDATED] if result.undated else []), *day.warnings)
    return replace(result, warnings=warnings, **{name: getattr(measured, name) for name in names})


def _saved(vault: StoredResults, entry: Entry, result: Result, *, known: bool) -> Imported:
    if (earlier := entry.result) is None:
        vault.save(result)
        return Imported(result, new=True)
    deleted = not vault.holds(earlier.id)
    changed = result.figures.keys() != earlier.figures.keys() or _differs(result.details, earlier.details)
    effects = {
        Effect.BROUGHT_BACK: deleted,
        Effect.CORRECTED: known and (result.started_at != earlier.started_at or result.corrected != earlier.corrected),
        Effect.SHARED_HOURS: entry.shared and not known,
        Effect.MEASURED_AGAIN if known else Effect.ADDED: changed,
    }
    effect = next((effect for effect, holds in effects.items() if holds), Effect.NONE)
    vault.save(result)
    return Imported(result, False, effect)


def _differs(new: ArmUseDetails, old: ArmUseDetails) -> bool:
    """By more than the rounding of times to milliseconds."""

    def numbers(details: ArmUseDetails) -> list[float]:
        parts = (details.elbow, details.shoulder, details.both_arms)
        more = [value or 0 for part in parts if part for value in vars(part).values()]
        return [details.use_s, details.worn_s, details.tremor_s or 0, details.movements, *more]

    return any(abs(one - other) > 0.5 for one, other in zip(numbers(new), numbers(old), strict=False))


def _drop_emptied(vault: StoredResults, emptied: list[Result], stored: list[Imported]) -> None:
    """Their hours moved to another day, or proved not to have been worn. What a person wrote follows the hours."""
    for result in emptied:
        vault.delete(result.id)
        if stored and (result.note or result.pain is not None):
            heir = stored[0].result
            pain = max((each for each in (heir.pain, result.pain) if each is not None), default=None)
            heir = replace(heir, pain=pain, note="\n".join(filter(None, (heir.note, result.note))))
            vault.save(heir)
            stored[0] = replace(stored[0], result=heir)
