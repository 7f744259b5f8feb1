from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Case, Entry
from core.db.models import AppendOnly
from core.files.models import StoredFile
from core.signatures.models import CheckReport
from providers.signers.models import RegisteredSigner
from providers.signers.selectors import signers_of
from providers.signers.signatories import Signatory, have_authority, signatories_in


class Verdict(models.TextChoices):
    VERIFIED = "verified", _("Verified by the platform")
    UNCHECKED = "unchecked", _("Not verified by the platform")
    ACCEPTED = "accepted", _("Found valid by an officer, outside the platform")
    REJECTED = "rejected", _("Found invalid")


class Signature(AppendOnly, Entry):
    """A party's electronic signature of one stored file, or its record of a signed paper copy."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="signatures")
    document = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    by_operator = models.BooleanField()
    is_paper = models.BooleanField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    """The signature file, or a scan of the paper."""
    signers = models.JSONField()
    """[{name, position, organisation, edrpou, issuer, serial_number, algorithm}]; on paper, the first two."""
    is_verified = models.BooleanField()
    """When it was received. `verdict` takes later checks into account."""
    signed_date = models.DateField()
    """The day of uploading; for paper, the day on which it was signed and sent."""
    reference = models.CharField(max_length=100, blank=True)

    known_signers: list[RegisteredSigner] | None = None
    """Set where many signatures are read at once."""

    class Meta:
        ordering = ["created_at", "by_operator"]

    def __str__(self) -> str:
        return self.document.name

    @property
    def reports(self) -> list[CheckReport]:
        """Earliest first. Paper has none, and nor has a signature from release 1.0.0 until it is checked again."""
        return list(self.file.signature_reports.all()) if self.file and not self.is_paper else []

    @property
    def report_ids(self) -> list[UUID]:
        return [report.pk for report in self.reports]

    @property
    def report(self) -> CheckReport | None:
        return next(reversed(self.reports), None)

    @property
    def verdict(self) -> Verdict:
        outcomes, check = {report.outcome for report in self.reports}, getattr(self, "outside_check", None)
        if CheckReport.Outcome.INVALID in outcomes or (check and not check.is_valid):
            return Verdict.REJECTED
        if self.is_verified or CheckReport.Outcome.VALID in outcomes:
            return Verdict.VERIFIED
        return Verdict.ACCEPTED if check else Verdict.UNCHECKED

    @property
    def signatories(self) -> list[Signatory]:
        provider_id = None if self.by_operator else self.case.provider_id
        known = signers_of(provider_id) if self.known_signers is None else self.known_signers
        own = (each for each in known if each.provider_id == provider_id)
        if self.report is None:
            return []
        code = "" if self.by_operator else self.case.provider.edrpou
        return signatories_in(self.report.signers, list(own), party_code=code)

    @property
    def lacks_authority(self) -> bool:
        """It is genuine, but nothing shows that its signers could sign for the company."""
        if self.verdict != Verdict.VERIFIED or hasattr(self, "outside_check"):
            return False
        return not have_authority(self.signatories)

    @property
    def awaits_officer(self) -> bool:
        return self.verdict == Verdict.UNCHECKED or self.lacks_authority

    @property
    def other_named_signer(self) -> str:
        """Whom the act names for this party, if no signer shares a word of that name."""
        parties = self.case.acts.filter(issued__pdf=self.document).values_list("issued__parties", flat=True)
        named = next(
            (each["operator" if self.by_operator else "provider"]["signer_name"] for each in parties), ""
        )
        signed = {word for signer in self.signers for word in signer["name"].casefold().split()}
        return "" if signed & set(named.casefold().split()) else named

    @property
    def is_trusted(self) -> bool:
        return self.verdict in (Verdict.VERIFIED, Verdict.ACCEPTED)


class OutsideCheck(AppendOnly, Entry):
    """An officer's check of what the platform can't confirm: paper, an unknown authority, or a signer's right."""

    signature = models.OneToOneField(Signature, models.PROTECT, related_name="outside_check")
    is_valid = models.BooleanField()
    note = models.TextField()
    protocol = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return str(self.signature)
