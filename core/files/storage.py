import os
from contextlib import suppress
from pathlib import Path

from django.core.files import File
from django.core.files.storage import FileSystemStorage

from core.disk import flush_to_disk


class DurableStorage(FileSystemStorage):
    """A saved file outlives a power cut, as the row that names it will. A failed one leaves no part behind."""

    def _save(self, name: str, content: File) -> str:
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            path, root = Path(self.path(name)), Path(self.location)
            flush_to_disk(path, *(folder for folder in path.parents if folder.is_relative_to(root)))
        except OSError:
            with suppress(OSError):
                os.remove(self.path(name))
            raise
        return name
