"""Files named on the command line."""

from pathlib import Path

from core.rules.refusals import BadInput, TooLarge


def read_file(path: Path, *, max_bytes: int) -> bytes:
    try:
        # A pipe has no size to ask for, so the read is bounded too.
        with path.open("rb") as file:
            content = b"" if path.stat().st_size > max_bytes else file.read(max_bytes + 1)
        too_large = max(len(content), path.stat().st_size) > max_bytes
    except OSError as error:
        raise BadInput("unreadable_file", f"Can't read {path}: {error.strerror}.") from error
    if too_large:
        raise TooLarge("file_too_large", f"{path} is larger than the limit of {max_bytes // 2**20} MB.")
    return content
