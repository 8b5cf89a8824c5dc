"""Removes from typed or synced text the characters that would break a file."""

_CONTROLS = (*range(0x20), *range(0x7F, 0xA0))
_NO_CHARACTERS = (*range(0xD800, 0xE000), 0xFFFE, 0xFFFF)
_REPLACEMENTS = {
    **dict.fromkeys(_CONTROLS, ""),
    **dict.fromkeys(_NO_CHARACTERS, "\N{REPLACEMENT CHARACTER}"),
    **dict.fromkeys(map(ord, "\n\r\v\f\x85"), "\n"),
    ord("\t"): "\t",
}


def plain_text(text: str) -> str:
    """Without control characters, but for tabs and line breaks. A lone surrogate is replaced."""
    return text if text.isprintable() else "\r\n".join(line.translate(_REPLACEMENTS) for line in text.split("\r\n"))


def one_line(text: str) -> str:
    return " ".join(plain_text(text).split())
