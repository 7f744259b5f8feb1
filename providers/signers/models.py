from datetime import date

from django.db import models
from django.urls import reverse

from core.accounts.models import User
from core.db.models import Model
from core.files.models import StoredFile
from providers.register.models import Provider


class RegisteredSigner(Model):
    """A person who may sign for a company between two dates (7.2, 8.1). Only the last date ever changes."""

    provider = models.ForeignKey(Provider, models.PROTECT, null=True, blank=True, related_name="signers")
    """None for the operator's own."""
    name = models.CharField(max_length=200)
    position = models.CharField(max_length=200)
    rnokpp = models.CharField(max_length=10)
    basis = models.CharField(max_length=200)
    """What gives the authority: the charter and an appointment, or a power of attorney."""
    proof = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    first_date = models.DateField()
    last_date = models.DateField(null=True, blank=True)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField()

    class Meta:
        ordering = ["name", "first_date", "created_at"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return signers_url(self.provider_id)

    def covers(self, day: date) -> bool:
        return self.first_date <= day <= (self.last_date or day)


def signers_url(provider_id: object) -> str:
    return reverse("signer-list", args=[provider_id]) if provider_id else reverse("operator-signers")
