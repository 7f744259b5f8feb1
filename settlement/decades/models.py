from django.db import models
from django.urls import reverse

from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with
from core.db.models import Model
from core.deadlines.models import Deadline
from core.rules import editions
from core.rules.trading_time import Decade
from providers.register.models import Provider


class Settlement(Model):
    """One provider's decade under one edition. Its lock guards its inputs, acts and payments."""

    provider = models.ForeignKey(Provider, models.PROTECT, related_name="settlements")
    first_date = models.DateField()
    edition_code = models.CharField(max_length=10)
    won_mwh = models.BigIntegerField(default=0)
    """0 where corrected results have taken all its awards away."""
    awards_digest = models.CharField(max_length=64, blank=True)
    needs_correction = models.BooleanField(default=False)
    """The inputs no longer give what the last signed act states."""
    supported_gross = models.BigIntegerField(null=True, blank=True)
    """While a correcting act is needed: the kopecks with VAT that the awards and inputs in force still bear out."""
    uncontested_gross = models.BigIntegerField(null=True, blank=True)
    """The same, while corrected results that would take awards away aren't final yet."""
    pays_vat = models.BooleanField(null=True, blank=True)
    """Fixed once an act is signed. Until then the Register says."""
    whole_results_until = models.DateTimeField(null=True, blank=True)
    """Set by the upgrade where release 1.0.0 had a signed act, whose readings the decade then keeps."""
    metering_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    act_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["provider", "first_date", "edition_code"], name="one_settlement")
        ]

    def __str__(self) -> str:
        label = f"{self.provider.name}, {self.first_date:%d}–{self.decade.last_date:%d.%m.%Y}"
        return label if self.edition is editions.DEFAULT_EDITION else f"{label} ({self.edition_code})"

    def get_absolute_url(self) -> str:
        return reverse("settlement", args=[self.pk])

    @property
    def decade(self) -> Decade:
        return Decade(self.first_date)

    @property
    def edition(self) -> editions.Edition:
        return editions.edition(self.edition_code)

    @property
    def charges_vat(self) -> bool:
        return bool(self.provider.vat_number) if self.pays_vat is None else self.pays_vat

    @property
    def keeps_old_terms(self) -> bool:
        """A decade without a signed act would be calculated otherwise."""
        return self.whole_results_until is not None or self.charges_vat != bool(self.provider.vat_number)

    @property
    def accountants(self) -> models.QuerySet[User]:
        return members_with(Permission.ACCOUNT, company_ids=[self.provider_id])


class Entry(Model):
    """Something that a person added to a settlement."""

    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField()

    class Meta:
        abstract = True
