"""The flags that say what an ambiguous file doesn't."""

import argparse

from stepreach.engine.checks.physics import ACC_UNITS, GYR_UNITS
from stepreach.storage.readers import Hints, limits
from stepreach.storage.readers.hints import DATE_ORDERS, DEVICES, SIGNS, TIME_UNITS
from stepreach.storage.wording import say
from stepreach.views.terminal.numbers import number_between


def add_hint_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(say("batch.hints"), say("batch.hints_about"))
    group.add_argument("--time", metavar="COLUMN", dest="time_column", help=say("batch.time"))
    group.add_argument("--acc", metavar="X,Y,Z", type=_three_columns, help=say("batch.acc"))
    group.add_argument("--gyr", metavar="X,Y,Z", type=_three_columns_or_none, help=say("batch.gyr"))
    group.add_argument("--time-unit", choices=TIME_UNITS, help=say("batch.time_unit"))
    group.add_argument("--acc-unit", choices=ACC_UNITS, help=say("batch.acc_unit"))
    group.add_argument("--gyr-unit", choices=GYR_UNITS, help=say("batch.gyr_unit"))
    group.add_argument(
        "--rate-hz", metavar="HZ", type=number_between(1, limits.HIGHEST_RATE_HZ), help=say("batch.rate")
    )
    group.add_argument("--date-order", choices=DATE_ORDERS, help=say("batch.date_order"))
    group.add_argument("--device", choices=DEVICES, help=say("batch.device"))
    group.add_argument("--signs", choices=SIGNS, help=say("batch.signs"))


def hints_of(arguments: argparse.Namespace) -> Hints:
    return Hints(
        time_column=arguments.time_column,
        acc_columns=arguments.acc,
        gyr_columns=arguments.gyr,
        time_unit=arguments.time_unit,
        acc_unit=arguments.acc_unit,
        gyr_unit=arguments.gyr_unit,
        rate_hz=arguments.rate_hz,
        date_order=arguments.date_order,
        device=arguments.device,
        signs=arguments.signs,
    )


def _three_columns(text: str) -> tuple[str, ...]:
    columns = tuple(column.strip() for column in text.split(","))
    if len(columns) != 3 or len(set(columns)) != 3:
        raise argparse.ArgumentTypeError(say("batch.three_columns"))
    return columns


def _three_columns_or_none(text: str) -> tuple[str, ...]:
    return () if text.lower() == "none" else _three_columns(text)
