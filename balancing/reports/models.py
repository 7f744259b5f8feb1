from functools import cached_property
from uuid import UUID

from django.db import models
from django.urls import reverse

from balancing.inputs.models import MonthPrices
from balancing.parties.models import Party
from balancing.rules.escrow import ReportKind
from balancing.rules.months import Month, month_of
from balancing.rules.statement import Period
from billing.cases.models import Case
from core.db.fields import DecimalText
from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from core.rules.totals import Totals

REPORT_FORMAT = 1
_MARKS = {"unscheduled": "ПП", "decade": "Д", "monthly": "М", "preliminary": "ПК", "correction": "К"}


class Bill(Model):
    """A party's month, or one of its corrections: what ends in one act. Money is counted towards it."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="bills")
    first_date = models.DateField()
    serial = models.PositiveSmallIntegerField(default=0)
    """Of the correction."""
    case = models.OneToOneField(Case, models.PROTECT, null=True, blank=True, related_name="bill")
    """Once its last report has shown who pays."""
    transfer_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """The officers', shared by the reports of one day. Money moves on its last day."""
    square_date = models.DateField(null=True, blank=True)
    """After this day it asks nothing of either side, so that years of paid months needn't be read."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["party", "first_date", "serial"], name="one_bill_a_month")
        ]
        indexes = [models.Index(fields=["square_date", "party"])]

    def __str__(self) -> str:
        return f"{self.first_date:%m.%Y}" + (f" К{self.serial}" if self.serial else "")


class Report(AppendOnly, Model):
    """It holds every input of its own arithmetic. Sums are kopecks, and volumes watt-hours."""

    format = models.PositiveSmallIntegerField(default=REPORT_FORMAT)
    party = models.ForeignKey(Party, models.PROTECT, related_name="reports")
    code = models.CharField(max_length=16)
    name = models.CharField(max_length=200)
    """The party's, as they were."""
    kind_code = models.CharField(max_length=12)
    first_date = models.DateField()
    last_date = models.DateField()
    serial = models.PositiveSmallIntegerField(default=0)
    """Of the correction, or among a decade's unscheduled reports."""
    issued_at = models.DateTimeField(db_index=True)
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="reports")
    """A preliminary report has none."""
    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """The party's: to fund it, or for a preliminary report to make remarks."""

    lines = models.JSONField()
    """The code and name of each member or unit."""
    figures = models.BinaryField()
    """Packed: a row of hours for each member's imbalance, or four for each unit's volumes and prices."""
    versions = models.JSONField()
    prices = models.ForeignKey(MonthPrices, models.PROTECT, null=True, blank=True, related_name="+")
    k_im = DecimalText()
    vat_rate = DecimalText()
    pays_vat = models.BooleanField()
    previous = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    share = models.BigIntegerField(default=0)
    """Of subaccount UA-4."""

    up = models.BigIntegerField()
    down = models.BigIntegerField()
    """Surplus and shortage, or energy upwards and downwards. In a correction, the hours' changes."""
    credit_net = models.BigIntegerField()
    credit_vat = models.BigIntegerField()
    debit_net = models.BigIntegerField()
    debit_vat = models.BigIntegerField()
    required = models.BigIntegerField()
    """On the escrow account."""

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["first_date", "kind_code", "serial", "party"], name="one_report_a_period"
            )
        ]

    def __str__(self) -> str:
        return f"№ {self.number}, {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-report", args=[self.pk])

    @property
    def number(self) -> str:
        side, mark = "НБ" if self.prices_id else "БЕ", _MARKS[self.kind_code]
        return f"{self.code}-{self.first_date:%y%m%d}-{side}-{mark}{self.serial or ''}"

    @property
    def case_id(self) -> UUID | None:
        return self.bill.case_id if self.bill and self.kind.has_act else None

    @property
    def is_brp(self) -> bool:
        return self.prices_id is not None

    @property
    def kind(self) -> ReportKind:
        return ReportKind(self.kind_code)

    @property
    def period(self) -> Period:
        return Period(self.first_date, self.last_date)

    @cached_property
    def month(self) -> Month:
        return month_of(self.first_date)

    @property
    def credit(self) -> Totals:
        return Totals(self.credit_net, self.credit_vat, self.credit_net + self.credit_vat)

    @property
    def debit(self) -> Totals:
        return Totals(self.debit_net, self.debit_vat, self.debit_net + self.debit_vat)

    @property
    def totals(self) -> Totals:
        """Negative where the party pays."""
        return self.credit.less(self.debit)

    @property
    def amount(self) -> int:
        """With VAT, whoever pays."""
        return abs(self.totals.gross)
