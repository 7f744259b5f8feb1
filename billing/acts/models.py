from uuid import UUID

from django.db import models
from django.urls import reverse

from billing.cases.models import Case, Entry
from billing.rules.debts import NOTHING
from billing.rules.flow import BINDING, OPEN, State
from billing.rules.unit_price import unit_price
from core.db.fields import DecimalText
from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from core.rules.totals import Totals

ACT_FORMAT = 2
"""2 added each party's bank and ground of authority, the place, and the contracts with their dates."""


class Priced(Entry):
    """Kopecks."""

    net = models.BigIntegerField()
    vat = models.BigIntegerField()
    gross = models.BigIntegerField()

    class Meta:
        abstract = True

    @property
    def totals(self) -> Totals:
        return Totals(self.net, self.vat, self.gross)


class IssuedAct(AppendOnly, Priced):
    """What an act says, which never changes. Its totals are the whole period's, in a correcting act too."""

    format = models.PositiveSmallIntegerField(default=ACT_FORMAT)
    """Of `parties`, `lines` and what the two digests cover."""
    number = models.CharField(max_length=50, unique=True)
    date = models.DateField()
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    parties = models.JSONField()
    """{"provider": details, "operator": details}, as they were on that day."""
    lines = models.JSONField()
    """As in `Figures`."""
    vat_percent = DecimalText(null=True, blank=True)
    """Format 1 kept it only in the statement."""
    reason = models.CharField(max_length=500, blank=True)
    """Of a correction."""
    inputs_digest = models.CharField(max_length=64)
    outcome_digest = models.CharField(max_length=64)
    basis = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    statement = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    workbook = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.number

    @property
    def delivered(self) -> int:
        return sum(line["delivered"] for line in self.lines)

    @property
    def price(self) -> int | None:
        return unit_price(self.net, self.delivered)

    @property
    def difference(self) -> Totals:
        return self.totals.less(self.corrects.totals if self.corrects else NOTHING)


class Act(Model):
    """An issued act on its way to signing and payment."""

    case = models.ForeignKey(Case, models.PROTECT, related_name="acts")
    issued = models.OneToOneField(IssuedAct, models.PROTECT, related_name="act")
    serial = models.PositiveIntegerField()
    correction = models.PositiveIntegerField()
    """How many signed acts came before it."""
    state = models.CharField(max_length=12, choices=State.choices, default=State.ISSUED.value)
    submitted_at = models.DateTimeField(null=True, blank=True)
    is_late = models.BooleanField(default=False)
    signed_date = models.DateField(null=True, blank=True)
    """When both signatures were there."""
    is_tacit = models.BooleanField(default=False)
    """The company's silence stands for its signature."""
    disputed_date = models.DateField(null=True, blank=True)
    lacks_signatures = models.JSONField(default=list)
    """Of a signed act: "provider" or "operator", whose signature was later found invalid."""
    defects = models.JSONField(default=list)
    """Why it was refused or disputed."""
    refusal = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    vat_to_adjust = models.BigIntegerField(default=0)
    """Kopecks of VAT that it takes from tax invoices which were registered before it was signed."""
    review_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    payment_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    accrued_days_late = models.PositiveIntegerField(default=0)
    """How late payment was when a replaced invoice started its term again."""

    class Meta:
        ordering = ["serial"]
        constraints = [
            models.UniqueConstraint(fields=["case", "serial"], name="one_act_a_case_and_serial"),
            models.UniqueConstraint(
                fields=["case", "correction"],
                condition=~models.Q(state__in=[State.REFUSED.value, State.WITHDRAWN.value]),
                name="one_standing_act_a_correction",
            ),
        ]

    def __str__(self) -> str:
        return f"№ {self.issued.number}, {self.issued.parties['provider']['name']}"

    def get_absolute_url(self) -> str:
        return reverse("act", args=[self.pk])

    @property
    def recorded_as(self) -> str:
        return f"{self.case.kind.package}.act"

    @property
    def provider_id(self) -> UUID:
        return self.case.provider_id

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def binds(self) -> bool:
        return self.state in BINDING

    @property
    def invoice(self) -> "Invoice | None":
        return max(self.invoices.all(), key=lambda each: each.serial, default=None)

    @property
    def tax_invoice(self) -> "TaxInvoice | None":
        return max(self.tax_invoices.all(), key=lambda each: each.serial, default=None)

    @property
    def vat_adjustment(self) -> "VatAdjustment | None":
        return max(self.vat_adjustments.all(), key=lambda each: each.serial, default=None)

    @property
    def replaced_invoices(self) -> list["Invoice"]:
        return list(self.invoices.all())[:-1]

    @property
    def replaced_tax_invoices(self) -> list["TaxInvoice"]:
        return list(self.tax_invoices.all())[:-1]


class InformationRequest(Model):
    act = models.ForeignKey(Act, models.PROTECT, related_name="requests")
    question = models.TextField()
    asked_at = models.DateTimeField()
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    files = models.ManyToManyField(StoredFile, related_name="+")

    class Meta:
        ordering = ["asked_at"]

    def __str__(self) -> str:
        return str(self.act)

    @property
    def is_late(self) -> bool:
        return self.answered_at is not None and self.deadline.has_passed(self.answered_at)


class Replaceable(Entry):
    """An act's latest is in force. A mistaken one is replaced by the next, never changed."""

    serial = models.PositiveIntegerField(default=1)
    number = models.CharField(max_length=50)
    reason = models.CharField(max_length=300, blank=True)
    """Why it replaces the one before it."""

    class Meta:
        abstract = True
        ordering = ["serial"]
        constraints = [
            models.UniqueConstraint(fields=["act", "serial"], name="one_%(class)s_an_act_and_serial")
        ]

    def __str__(self) -> str:
        return self.number


class Invoice(AppendOnly, Replaceable, Priced):
    act = models.ForeignKey(Act, models.PROTECT, related_name="invoices")
    date = models.DateField()
    """The day of its dispatch."""
    iban = models.CharField(max_length=34)
    """The payee's on that day, which may no longer be the act's."""
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta(Replaceable.Meta):
        pass


class TaxInvoice(AppendOnly, Replaceable):
    act = models.ForeignKey(Act, models.PROTECT, related_name="tax_invoices")
    registered_date = models.DateField()

    class Meta(Replaceable.Meta):
        pass


class VatAdjustment(AppendOnly, Replaceable):
    """The розрахунок коригування that a lowering correction needs (Tax Code, 192.1)."""

    act = models.ForeignKey(Act, models.PROTECT, related_name="vat_adjustments")
    registered_date = models.DateField()

    class Meta(Replaceable.Meta):
        pass
