"""A taught exercise as a JSON file."""

import json
from pathlib import Path

from stepreach.engine.care.exercises.model import MODEL_VERSION, Exercise
from stepreach.engine.care.exercises.validity import validated
from stepreach.engine.messages import UnreadableError
from stepreach.storage.codec import from_plain, to_plain

_FORMAT = "stepreach exercise"
# Ten times a model of the largest training set, with a photo.
LARGEST_MB = 2


def write_exercise(exercise: Exercise, path: Path) -> None:
    content = {"format": _FORMAT, "version": MODEL_VERSION, "exercise": to_plain(exercise)}
    path.write_text(json.dumps(content, allow_nan=False) + "\n", encoding="utf-8")


def read_exercise(path: Path) -> Exercise:
    with path.open("rb") as file:
        text = file.read(LARGEST_MB * 2**20 + 1)
    if len(text) > LARGEST_MB * 2**20:
        raise UnreadableError("exercise.error.large_model", megabytes=LARGEST_MB)
    try:
        content = json.loads(text)
    except (ValueError, RecursionError) as error:
        cut_short = _FORMAT.encode() in text
        raise UnreadableError(f"exercise.error.{'damaged_model' if cut_short else 'not_a_model'}") from error
    if not isinstance(content, dict) or content.get("format") != _FORMAT:
        raise UnreadableError("exercise.error.not_a_model")
    version = content.get("version")
    if not isinstance(version, int | float):
        raise UnreadableError("exercise.error.damaged_model")
    if version > MODEL_VERSION:
        raise UnreadableError("exercise.error.newer_model")
    try:
        exercise = from_plain(content.get("exercise"), Exercise)
    except (UnreadableError, RecursionError) as error:
        raise UnreadableError("exercise.error.damaged_model") from error
    return validated(exercise)
