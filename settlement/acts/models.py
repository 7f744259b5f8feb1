from typing import TYPE_CHECKING
from uuid import UUID

from django.db import models
from django.urls import reverse

from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from settlement.decades.models import Entry, Settlement
from settlement.metering.models import MeteringVersion
from settlement.rules.act_flow import OPEN, State
from settlement.rules.ledger import NOTHING
from settlement.rules.statement import Totals

if TYPE_CHECKING:
    from settlement.payments.models import Invoice, TaxInvoice

ACT_FORMAT = 1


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
    """What an act says, which never changes. Its totals are the whole decade's, in a correcting act too."""

    format = models.PositiveSmallIntegerField(default=ACT_FORMAT)
    """Of `parties`, `lines` and what the two digests cover."""
    number = models.CharField(max_length=50, unique=True)
    date = models.DateField()
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    parties = models.JSONField()
    """{"provider": details, "operator": details}, as they were on that day."""
    lines = models.JSONField()
    """[{unit, name, fuel, delivered in watt-hours, amount in kopecks}]."""
    inputs_digest = models.CharField(max_length=64)
    outcome_digest = models.CharField(max_length=64)
    metering = models.ForeignKey(MeteringVersion, models.PROTECT, null=True, blank=True, related_name="+")
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    statement = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    workbook = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.number

    @property
    def delivered(self) -> int:
        return sum(line["delivered"] for line in self.lines)

    @property
    def difference(self) -> Totals:
        return self.totals.less(self.corrects.totals if self.corrects else NOTHING)


class Act(Model):
    """An issued act on its way to signing and payment."""

    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="acts")
    issued = models.OneToOneField(IssuedAct, models.PROTECT, related_name="act")
    serial = models.PositiveIntegerField()
    correction = models.PositiveIntegerField()
    """How many signed acts came before it."""
    state = models.CharField(max_length=12, choices=State.choices, default=State.ISSUED.value)
    submitted_at = models.DateTimeField(null=True, blank=True)
    is_late = models.BooleanField(default=False)
    signed_date = models.DateField(null=True, blank=True)
    """When both signatures were there."""
    lacks_signatures = models.JSONField(default=list)
    """Of a signed act: "provider" or "operator", whose signature was later found invalid."""
    defects = models.JSONField(default=list)
    review_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    payment_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    accrued_days_late = models.PositiveIntegerField(default=0)
    """How late payment was when a replaced invoice started its term again."""

    class Meta:
        ordering = ["serial"]
        constraints = [
            models.UniqueConstraint(fields=["settlement", "serial"], name="one_act_a_serial"),
            models.UniqueConstraint(
                fields=["settlement", "correction"],
                condition=~models.Q(state__in=[State.REFUSED.value, State.WITHDRAWN.value]),
                name="no_hour_in_two_acts",
            ),
        ]

    def __str__(self) -> str:
        return f"№ {self.issued.number}, {self.issued.parties['provider']['name']}"

    def get_absolute_url(self) -> str:
        return reverse("act", args=[self.pk])

    @property
    def provider_id(self) -> UUID:
        return self.settlement.provider_id

    @property
    def is_open(self) -> bool:
        return self.state in OPEN

    @property
    def invoice(self) -> "Invoice | None":
        return max(self.invoices.all(), key=lambda each: each.serial, default=None)

    @property
    def tax_invoice(self) -> "TaxInvoice | None":
        return max(self.tax_invoices.all(), key=lambda each: each.serial, default=None)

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
