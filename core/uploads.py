"""Checking an upload against the types and the size that its kind allows."""

from dataclasses import dataclass
from pathlib import PurePath

from django.core.files import File
from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, TooLarge
from core.tables.limits import MB

_ZIP, _OLE = (b"PK\x03\x04",), (b"\xd0\xcf\x11\xe0",)
_FIRST_BYTES = {
    "pdf": (b"%PDF-",),
    "png": (b"\x89PNG",),
    "jpg": (b"\xff\xd8\xff",),
    "jpeg": (b"\xff\xd8\xff",),
    "docx": _ZIP,
    "zip": _ZIP,
    "asice": _ZIP,
    "doc": _OLE,
}


@dataclass(frozen=True)
class FileKind:
    extensions: tuple[str, ...]
    max_mb: int

    @property
    def limits(self) -> str:
        types = ", ".join(extension.upper() for extension in self.extensions)
        return _("%(types)s; up to %(size)s MB.") % {"types": types, "size": self.max_mb}

    def check(self, upload: File) -> None:
        name = upload.name or ""
        extension = PurePath(name).suffix.lower().removeprefix(".")
        facts = {"name": name, "limits": self.limits}
        if extension not in self.extensions:
            raise BadInput("file_type", _("“%(name)s” is not of an allowed type: %(limits)s") % facts)
        if upload.size > self.max_mb * MB:
            raise TooLarge("file_too_large", _("“%(name)s” is too large. Allowed: %(limits)s") % facts)
        if not upload.size:
            raise BadInput("file_empty", _("“%s” is empty.") % name)
        upload.seek(0)
        start = upload.read(8)
        upload.seek(0)
        if not start.startswith(_FIRST_BYTES.get(extension, b"")):
            raise BadInput("file_type", _("“%s” is damaged, or not of the type that its name says.") % name)
