"""What became of a file, in the same words on a screen and in the terminal."""

from stepreach.engine.merging import Imported
from stepreach.storage.wording import moment_text, say


def effect_sentence(imported: Imported) -> str:
    result = imported.result
    when = say("open.with_no_date") if result.undated else say("open.dated", moment=moment_text(result.started_at))
    return say(f"open.effect.{imported.effect}", when=when)
