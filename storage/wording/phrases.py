"""A measure's own words, in the reader's language."""

from stepreach.engine.describing.phrases import Duration, Phrase, Quantity, Words
from stepreach.storage.wording import duration_text, figure_text, say


def worded(words: Words) -> str:
    match words:
        case Phrase(key, values):
            return say(
                key, **{name: worded(each) if isinstance(each, Words) else each for name, each in values.items()}
            )
        case Quantity(figure, value):
            return figure_text(figure, value)
        case Duration(seconds):
            return duration_text(seconds)
    return words
