"""Files named on the command line."""

import io
from pathlib import Path

from core.rules.refusals import BadInput, TooLarge

_PIECE_BYTES = 2**20


def read_file(path: Path, *, max_bytes: int) -> bytes:
    content = io.BytesIO()
    try:
        with path.open("rb") as file:
            too_large = path.stat().st_size > max_bytes
            # In pieces: a pipe has no size to ask for, and one read would reserve the whole limit.
            while not too_large and (piece := file.read(_PIECE_BYTES)):
                content.write(piece)
                too_large = content.tell() > max_bytes
    except OSError as error:
        raise BadInput("unreadable_file", f"Can't read {path}: {error.strerror}.") from error
    if too_large:
        raise TooLarge("file_too_large", f"{path} is larger than the limit of {max_bytes // 2**20} MB.")
    return content.getvalue()
