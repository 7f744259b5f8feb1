from django.db import models

from core.db.models import AppendOnly, Model
from core.files.models import StoredFile


class IssuedDocument(AppendOnly, Model):
    """The PDF of one version of the details, opening, version of the results, or answer."""

    subject_id = models.UUIDField(unique=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.file)
