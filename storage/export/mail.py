"""An email for the patient's own mail program to send. The app holds no mail password."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from email.message import EmailMessage
from email.policy import SMTP

from stepreach.engine.messages import StepreachError
from stepreach.storage.plain_text import one_line, plain_text

# Narrower than RFC 5322, on purpose: nothing that passes can add a header or a second recipient.
_ADDRESS = re.compile(r"[A-Za-z0-9_%+'&-]+(\.[A-Za-z0-9_%+'&-]+)*@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+")
_LONGEST_ADDRESS = 254


@dataclass(frozen=True)
class ExportFile:
    name: str
    content: bytes
    media_type: str


def checked_address(typed: str) -> str:
    """It may be empty, to be filled in the mail program. A domain with accents comes back in its ASCII form."""
    if not (typed := typed.strip()):
        return ""
    local, _, domain = typed.rpartition("@")
    try:
        address = f"{local}@{domain.encode('idna').decode()}"
    except UnicodeError:
        address = ""
    if len(address) > _LONGEST_ADDRESS or not _ADDRESS.fullmatch(address):
        raise StepreachError("export.bad_address")
    return address


def draft_eml(address: str, subject: str, text: str, files: Sequence[ExportFile], made_at: datetime) -> bytes:
    draft = EmailMessage(policy=SMTP)
    draft["X-Unsent"] = "1"  # opens it ready to send, rather than as mail received
    if address := checked_address(address):
        draft["To"] = address
    draft["Subject"] = one_line(subject)
    draft["Date"] = made_at
    draft.set_content(plain_text(text), cte="quoted-printable")
    for file in files:
        main_type, _, subtype = file.media_type.partition("/")
        draft.add_attachment(file.content, main_type, subtype, filename=file.name, params={"charset": "utf-8"})
    return draft.as_bytes()
