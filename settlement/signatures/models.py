from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from settlement.decades.models import Entry, Settlement


class TrustedAuthority(Model):
    name = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64, unique=True)
    """SHA-256 of the certificate."""
    certificate = models.BinaryField()
    expires_at = models.DateTimeField()

    class Meta:
        ordering = ["name", "fingerprint"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("settlement-authorities")


class Verdict(models.TextChoices):
    VERIFIED = "verified", _("Verified by the platform")
    UNCHECKED = "unchecked", _("Not verified by the platform")
    ACCEPTED = "accepted", _("Found valid by an officer, outside the platform")
    REJECTED = "rejected", _("Found invalid by an officer, outside the platform")


class Signature(AppendOnly, Entry):
    """A party's electronic signature of one stored file, or its record of a signed paper copy."""

    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="signatures")
    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    by_operator = models.BooleanField()
    is_paper = models.BooleanField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    """The .p7s, or a scan of the paper."""
    signers = models.JSONField()
    """[{name, position, organisation, edrpou, issuer, serial_number, algorithm}]; on paper, the first two."""
    is_verified = models.BooleanField()
    signed_date = models.DateField()
    """The day of uploading; for paper, the day on which it was signed and sent."""
    reference = models.CharField(max_length=100, blank=True)

    class Meta:
        ordering = ["created_at", "by_operator"]

    def __str__(self) -> str:
        return self.document.name

    @property
    def verdict(self) -> Verdict:
        if self.is_verified:
            return Verdict.VERIFIED
        if not hasattr(self, "outside_check"):
            return Verdict.UNCHECKED
        return Verdict.ACCEPTED if self.outside_check.is_valid else Verdict.REJECTED

    @property
    def is_trusted(self) -> bool:
        return self.verdict in (Verdict.VERIFIED, Verdict.ACCEPTED)


class OutsideCheck(AppendOnly, Entry):
    """An officer's check of what the platform can't verify: DSTU 4145, or paper."""

    signature = models.OneToOneField(Signature, models.PROTECT, related_name="outside_check")
    is_valid = models.BooleanField()
    note = models.TextField()
    protocol = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.signature)
