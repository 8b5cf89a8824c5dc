"""An exercise's photo, which is part of its record and so must be small."""

import io

from stepreach.storage.vault.stores.photos import shrunk_and_stripped

LARGEST_PICKED_BYTES = 40 * 2**20
_LONGEST_SIDE_PX, _JPEG_QUALITY = 560, 70  # about 40 kB


def exercise_photo(picture: bytes) -> bytes:
    from PIL import Image

    with Image.open(io.BytesIO(shrunk_and_stripped(picture))) as image:
        image.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
        small = io.BytesIO()
        image.save(small, "JPEG", quality=_JPEG_QUALITY)
    return small.getvalue()
