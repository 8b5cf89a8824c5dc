"""Dataclasses to plain JSON values and back: the form in which they are sealed and synced."""

from dataclasses import replace
from datetime import date, datetime
from typing import Any, TypeVar

from cattrs import BaseValidationError
from cattrs.preconf.json import make_converter

from stepreach.engine.measures import MEASURES
from stepreach.engine.messages import UnreadableError
from stepreach.engine.result import Result

T = TypeVar("T")

_converter = make_converter()
_converter.register_unstructure_hook(datetime, datetime.isoformat)
_converter.register_unstructure_hook(date, date.isoformat)
# A graph has thousands of numbers, and the general hooks make several calls for each.
_converter.register_structure_hook_func(
    lambda shape: shape == tuple[float, ...], lambda values, _: tuple(map(float, values))
)
_converter.register_structure_hook_func(
    lambda shape: shape == tuple[float | None, ...],
    lambda values, _: tuple([None if value is None else float(value) for value in values]),
)


def to_plain(value: object) -> Any:
    return _converter.unstructure(value)


def from_plain(plain: object, shape: type[T]) -> T:
    """Unknown fields are ignored and missing ones take their defaults, so a shape can grow."""
    try:
        value = _converter.structure(plain, shape)
        if isinstance(value, Result):
            return _with_typed_details(value)  # type: ignore[return-value]
    except (BaseValidationError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise UnreadableError("codec.wrong_shape", shape=shape.__name__) from error
    return value


def _with_typed_details(result: Result) -> Result:
    """The details of a kind that this release doesn't know stay plain, and so are kept."""
    measure = MEASURES.get(result.kind)
    if measure is None or measure.details_type is None or result.details is None:
        return result
    return replace(result, details=_converter.structure(result.details, measure.details_type))
