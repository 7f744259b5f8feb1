from dataclasses import dataclass

from django.core.files import File
from django.utils.translation import gettext as _

from core.rules.refusals import BadInput, TooLarge
from core.tables.limits import MB
from core.uploads import FileKind


@dataclass(frozen=True)
class ToldByContent(FileKind):
    """Tools name these files as they please, so the name decides nothing."""

    forms: str = ""

    @property
    def limits(self) -> str:
        return _("%(types)s; up to %(size)s MB.") % {
            "types": self.forms or _("Any type"),
            "size": self.max_mb,
        }

    def check(self, upload: File) -> None:
        if upload.size > self.max_mb * MB:
            facts = {"name": upload.name, "limits": self.limits}
            raise TooLarge("file_too_large", _("“%(name)s” is too large. Allowed: %(limits)s") % facts)
        if not upload.size:
            raise BadInput("file_empty", _("“%s” is empty.") % upload.name)

    def read(self, upload: File) -> bytes:
        self.check(upload)
        return b"".join(upload.chunks())


SIGNATURE = ToldByContent((), 25, "CAdES (.p7s, .sig), ASiC, XAdES, PAdES")
CERTIFICATES = ToldByContent((), 5, "P7B, CER, PEM")
REVOCATION_LIST = ToldByContent((), 20, "CRL")
