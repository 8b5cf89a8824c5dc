"""Decodes results without their details, twice as fast as the general codec, for long lists."""

from functools import lru_cache
from typing import Any

from cattrs.preconf.json import make_converter

from stepreach.engine.messages import UnreadableError
from stepreach.engine.result import Conditions, Result
from stepreach.storage.codec import from_plain


def brief_of(body: dict[str, Any]) -> Result | None:
    """None where it is no result, or has no UTC offset and so can't be sorted among the others."""
    try:
        brief = _converter.structure(body, Result)
    except (UnreadableError, ValueError, TypeError, KeyError, AttributeError):
        return None
    return brief if brief.started_at.tzinfo is not None else None


def _figures(plain: dict[str, Any], _: object) -> dict[str, float | None]:
    return {key: None if value is None else float(value) for key, value in plain.items()}


def _conditions(plain: dict[str, Any], _: object) -> Conditions:
    return _shared_conditions(tuple(map(plain.get, _FIELDS, _DEFAULTS)))


@lru_cache(maxsize=256)
def _shared_conditions(values: tuple[Any, ...]) -> Conditions:
    """A patient has a handful of them."""
    return from_plain(dict(zip(_FIELDS, values, strict=True)), Conditions)


_FIELDS, _DEFAULTS = zip(*vars(Conditions()).items(), strict=True)
_converter = make_converter(detailed_validation=False)
_converter.register_structure_hook_func(lambda shape: shape == dict[str, float | None], _figures)
_converter.register_structure_hook(Conditions, _conditions)
