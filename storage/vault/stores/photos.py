"""Making a camera's picture fit to keep."""

import io

from stepreach.engine.messages import UnreadableError

LONGEST_SIDE_PX = 1024  # enough to recognise a place
MOST_PIXELS = 64_000_000  # after a JPEG's own scaling, which takes any phone's picture far under it
_JPEG_QUALITY = 80


def shrunk_and_stripped(picture: bytes) -> bytes:
    """An upright JPEG of the pixels alone: no place, time, camera or comment."""
    from PIL import Image, ImageOps

    try:
        with Image.open(io.BytesIO(picture), formats=("JPEG", "PNG", "WEBP")) as taken:
            taken.draft("RGB", (LONGEST_SIDE_PX, LONGEST_SIDE_PX))
            if taken.width * taken.height > MOST_PIXELS:
                raise UnreadableError("vault.bad_photo")
            upright = (ImageOps.exif_transpose(taken) or taken).convert("RGB")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise UnreadableError("vault.bad_photo") from error
    upright.thumbnail((LONGEST_SIDE_PX, LONGEST_SIDE_PX))
    kept = io.BytesIO()
    Image.frombytes("RGB", upright.size, upright.tobytes()).save(kept, "JPEG", quality=_JPEG_QUALITY)
    return kept.getvalue()
