from datetime import date

from django.db import models
from django.urls import reverse

from billing.cases.kinds import Kind
from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with, staff_with
from core.db.models import Model
from core.deadlines.models import Deadline
from core.installation.models import OperatorProfile
from providers.register.models import Provider

SEVERAL_CASES = "settlements"
"""The lock to take before those of more than one case."""


class Case(Model):
    """One company's dealings of one kind over one period. Its lock guards its inputs, acts and payments."""

    kind_code = models.CharField(max_length=30)
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="cases")
    first_date = models.DateField(db_index=True)
    edition_code = models.CharField(max_length=10, blank=True)
    operator_pays = models.BooleanField(default=True)
    """Its sums are positive from the payer to the payee."""
    is_void = models.BooleanField(default=False)
    """A correction has left it nothing to settle."""
    needs_correction = models.BooleanField(default=False)
    """The inputs no longer give what the last signed act states."""
    supported_gross = models.BigIntegerField(null=True, blank=True)
    """While a correcting act is needed: the kopecks with VAT that the inputs in force still bear out."""
    uncontested_gross = models.BigIntegerField(null=True, blank=True)
    """The same, while a correction that would take a part away isn't final yet."""
    pays_vat = models.BooleanField(null=True, blank=True)
    """Fixed once an act is signed. Until then the Register says; the operator's own sales always bear VAT."""
    act_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["provider", "first_date", "kind_code", "edition_code"], name="one_case_a_period"
            )
        ]

    def __str__(self) -> str:
        label, mark = (
            f"{self.provider.name}, {self.first_date:%d}–{self.last_date:%d.%m.%Y}",
            self.kind.mark(self),
        )
        return f"{label} ({mark})" if mark else label

    def get_absolute_url(self) -> str:
        return reverse(self.kind.route, args=[self.pk])

    @property
    def kind(self) -> Kind:
        return Kind.known[self.kind_code]

    @property
    def recorded_as(self) -> str:
        return f"{self.kind.package}.{self.kind.model_name}"

    @property
    def last_date(self) -> date:
        return self.kind.last_date(self.first_date)

    @property
    def payee(self) -> Provider | OperatorProfile:
        return self.provider if self.operator_pays else OperatorProfile.load()

    @property
    def outward(self) -> int:
        """Turns a sum of the case into one from the operator to the company."""
        return 1 if self.operator_pays else -1

    @property
    def charges_vat(self) -> bool:
        if self.pays_vat is None:
            return self.kind.has_vat and bool(self.provider.vat_number or not self.operator_pays)
        return self.pays_vat

    @property
    def needs_tax_invoice(self) -> bool:
        """The company's. The operator's own are made in its books."""
        return self.kind.needs_invoice and self.operator_pays and self.charges_vat

    @property
    def accountants(self) -> models.QuerySet[User]:
        return members_with(Permission.ACCOUNT, company_ids=[self.provider_id])

    def side(self, *, is_operator: bool) -> list[User]:
        return list(staff_with(Permission.SETTLE) if is_operator else self.accountants)

    @property
    def both_sides(self) -> list[User]:
        return [*self.side(is_operator=False), *self.side(is_operator=True)]


class Entry(Model):
    """Something that a person added to a case."""

    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField()

    class Meta:
        abstract = True
