from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from core.rules.signatures.report import Report, SignerReport


class TrustedAuthority(Model):
    """A trusted certificate: an authority's, or that of one of its services."""

    class Kind(models.TextChoices):
        AUTHORITY = "authority", _("Certification authority")
        TIME_STAMPS = "time_stamps", _("Time-stamping service")
        OCSP = "ocsp", _("OCSP service")
        OTHER = "other", _("Other service, not used")

    name = models.CharField(max_length=200)
    fingerprint = models.CharField(max_length=64, unique=True)
    """SHA-256 of the certificate."""
    certificate = models.BinaryField()
    expires_at = models.DateTimeField()
    kind = models.CharField(max_length=12, choices=Kind, default=Kind.AUTHORITY)
    algorithm = models.CharField(max_length=12, blank=True)

    class Meta:
        ordering = ["name", "fingerprint"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("settlement-authorities")


class Bundle(AppendOnly, Model):
    """A loaded file of several certificates, and how it differs from the one before."""

    number = models.PositiveIntegerField(unique=True)
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    size = models.PositiveIntegerField()
    added = models.JSONField()
    """[{name, fingerprint, kind, algorithm, expires_at}], as is `dropped`."""
    dropped = models.JSONField()

    class Meta:
        ordering = ["-number"]

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("authority-changes")


class Exhibit(AppendOnly, models.Model):
    """A certificate, an OCSP answer or a revocation list, kept once however many checks rely on it."""

    name = models.CharField(max_length=70, primary_key=True)
    """Its SHA-256 and an extension."""
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class KeptList(Model):
    """A revocation list that an officer uploaded or a worker fetched."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Its signature is being checked")
        VERIFIED = "verified", _("In use")
        FORGED = "forged", _("Not used: its signature is wrong")

    exhibit = models.OneToOneField(Exhibit, models.PROTECT, related_name="+")
    issuer_name = models.CharField(max_length=200)
    issuer_key = models.CharField(max_length=64, db_index=True, blank=True)
    """SHA-256 of the key that it was verified against."""
    scope = models.TextField(blank=True)
    """The addresses of the part that it covers, where an issuer divides its list."""
    is_delta = models.BooleanField()
    issued_at = models.DateTimeField()
    next_at = models.DateTimeField(null=True, blank=True)
    entries = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    address = models.TextField(blank=True)
    """Where it was fetched from; empty for an upload."""

    class Meta:
        ordering = ["-issued_at", "exhibit_id"]

    def __str__(self) -> str:
        return self.issuer_name

    def get_absolute_url(self) -> str:
        return reverse("revocation-lists")


class OnlinePolicy(models.Model):
    """The one row that says whether authorities are asked about revocation."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    is_on = models.BooleanField(default=False)
    allows_private_addresses = models.BooleanField(default=False)

    def __str__(self) -> str:
        return "OCSP, CRL"

    @classmethod
    def load(cls) -> "OnlinePolicy":
        return cls.objects.first() or cls()


class KeptDigest(Model):
    """A national hash of an issued document, which takes too long to compute for each signature."""

    sha256 = models.CharField(max_length=64)
    hash = models.CharField(max_length=20)
    digest = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["sha256", "hash"], name="one_digest_of_a_hash")]

    def __str__(self) -> str:
        return f"{self.hash} {self.sha256}"


class CheckReport(AppendOnly, Model):
    """One check of a stored signature file against its document."""

    class Outcome(models.TextChoices):
        VALID = "valid", _("The signature is valid")
        INVALID = "invalid", _("The signature is not valid")
        UNDECIDED = "undecided", _("The signature couldn't be confirmed")

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="signature_reports")
    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    body = models.JSONField()
    counted = models.JSONField()
    """The places of the party's own signers. The file may hold the other party's too."""
    outcome = models.CharField(max_length=10, choices=Outcome)
    enquiries = models.JSONField(default=list)
    """[{address, outcome}], if authorities were asked online."""
    created_at = models.DateTimeField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["file", "number"], name="one_report_of_a_number")]

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("signature-report", args=[self.pk])

    @cached_property
    def report(self) -> Report:
        return Report.from_json(self.body)

    @property
    def signers(self) -> list[SignerReport]:
        return [self.report.signers[place] for place in self.counted]
