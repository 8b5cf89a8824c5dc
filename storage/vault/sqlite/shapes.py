"""Keeps the fields that only a newer release knows when a stored record is edited."""

import json
from typing import Any

from stepreach.engine.messages import UnreadableError
from stepreach.storage.codec import from_plain, to_plain
from stepreach.storage.sealing import to_json


def body_of(value: object, stored: object = None) -> Any:
    """`value` as JSON values, with those fields of `stored` that its class doesn't know."""
    body = json.loads(to_json(to_plain(value)))
    if not stored:
        return body
    try:
        understood = body_of(from_plain(stored, type(value)))
    except UnreadableError:
        return body
    return _with_unknown_fields(body, stored, understood)


def _with_unknown_fields(new: Any, stored: Any, understood: Any) -> Any:
    if new == understood:
        return stored
    if not all(isinstance(part, dict) for part in (new, stored, understood)):
        return new
    unknown = {key: value for key, value in stored.items() if key not in understood}
    return unknown | {
        key: _with_unknown_fields(value, stored[key], understood[key]) if key in stored and key in understood else value
        for key, value in new.items()
    }
