from dataclasses import asdict
from typing import Any

from django.db import models
from django.urls import reverse

from billing.cases.models import Entry
from billing.orders.models import OrderLine
from billing.payments.models import Payment, Unallocated
from billing.rules.bank import statement as rules
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile


class StatementFile(Entry):
    """An upload, with one statement or several. Nothing is booked from it until a person confirms."""

    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    first_date = models.DateField(null=True, blank=True)
    """Of its entries, as is `last_date`."""
    last_date = models.DateField(null=True, blank=True)
    booked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.file.name

    def get_absolute_url(self) -> str:
        return reverse("bank-statement", args=[self.pk])


class ReportedEntry(Model):
    """An entry of a statement, as it was read."""

    amount = models.BigIntegerField()
    """Kopecks; positive if it came in."""
    date = models.DateField(db_index=True)
    source = models.CharField(max_length=10)
    name = models.TextField(blank=True)
    edrpou = models.CharField(max_length=12, blank=True)
    account = models.TextField(blank=True)
    purpose = models.TextField(blank=True)
    document = models.TextField(blank=True)
    document_date = models.DateField(null=True, blank=True)
    bank_references = models.JSONField(default=list)
    is_reversal = models.BooleanField(default=False)

    class Meta:
        abstract = True

    @property
    def as_read(self) -> rules.Entry:
        return rules.Entry(
            counterparty=rules.Party(name=self.name, edrpou=self.edrpou, account=self.account),
            bank_references=tuple(self.bank_references),
            **{name: getattr(self, name) for name in SAME_FIELDS},
        )

    @staticmethod
    def fields_of(entry: rules.Entry) -> dict[str, Any]:
        same = {name: getattr(entry, name) for name in SAME_FIELDS}
        return same | asdict(entry.counterparty) | {"bank_references": list(entry.bank_references)}


class BankEntry(AppendOnly, ReportedEntry):
    """A transfer as the bank first reported it. Other business is kept too, so that it is known when it comes again."""

    statement = models.ForeignKey(StatementFile, models.PROTECT, related_name="entries")
    position = models.PositiveIntegerField()
    own_account = models.TextField()
    order_line = models.ForeignKey(OrderLine, models.PROTECT, null=True, blank=True, related_name="+")
    """A line that the bank returns and executes again has several."""
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["statement", "position"], name="one_entry_a_position")]

    def __str__(self) -> str:
        return self.reference

    @property
    def reference(self) -> str:
        """What its payments go by."""
        return next(
            filter(None, [self.document, *self.bank_references]), f"{self.date:%d.%m.%Y}/{self.position}"
        )[:100]


SAME_FIELDS = ("amount", "date", "source", "purpose", "document", "document_date", "is_reversal")
"""Those that a `ReportedEntry` and the rules' entry have alike."""


class Booking(AppendOnly, Model):
    """Where a part of an entry went: to a payment, or into unallocated money. Each belongs to one entry only."""

    entry = models.ForeignKey(BankEntry, models.PROTECT, related_name="bookings")
    payment = models.OneToOneField(Payment, models.PROTECT, null=True, blank=True, related_name="booking")
    kept = models.OneToOneField(Unallocated, models.PROTECT, null=True, blank=True, related_name="booking")

    def __str__(self) -> str:
        return str(self.payment or self.kept)
