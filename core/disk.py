import os
from pathlib import Path


def flush_to_disk(*paths: Path) -> None:
    """A new file outlives a power cut only once both it and its folder have been flushed."""
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
