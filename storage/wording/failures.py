"""What to say of an error, and what to log of it."""

import logging

from stepreach.engine.messages import Message, StepreachError, message

_log = logging.getLogger(__name__)


def failure_message(error: BaseException, unexpected_key: str = "app.unexpected") -> Message:
    """An error that a user can act on brings its own sentence. Any other is logged."""
    if isinstance(error, StepreachError):
        return error.message
    # The error's own text may quote the patient's data, so the log gets its kind and place alone.
    _log.error("%s", type(error).__name__, exc_info=(Exception, Exception(), error.__traceback__))
    return message(unexpected_key)
