from django.db import models
from django.urls import reverse

from core.accounts.models import Company, User
from core.db.models import AppendOnly, Model


class StoredFile(AppendOnly, Model):
    """An upload or an issued document. Staff and its company can download it; anyone, if it is public."""

    name = models.CharField(max_length=200)
    content = models.FileField(max_length=200)
    size = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    company = models.ForeignKey(Company, models.PROTECT, null=True, blank=True, related_name="+")
    is_public = models.BooleanField(default=False)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        indexes = [models.Index(fields=["name", "company", "created_by"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("file", args=[self.pk])

    def read(self) -> bytes:
        with self.content.open("rb") as file:
            return file.read()
