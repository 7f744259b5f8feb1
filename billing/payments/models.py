from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Case, Entry
from billing.ledger.models import Book
from core.db.models import AppendOnly
from providers.register.models import Provider


class Unallocated(AppendOnly, Entry):
    """Money that moved before its act could be paid, or that matches none."""

    company = models.ForeignKey(Provider, models.PROTECT, null=True, blank=True, related_name="unallocated")
    amount = models.BigIntegerField()
    """Kopecks, as in the operator's bank statement: positive if it came in."""
    date = models.DateField()
    reference = models.CharField(max_length=300)

    class Meta:
        ordering = ["date", "created_at"]

    def __str__(self) -> str:
        return self.reference

    @property
    def left(self) -> int:
        """Signed as `amount` is."""
        allocated = -sum(each.case.outward * each.amount for each in self.payments.all())
        return self.amount - allocated - sum(each.amount for each in self.releases.all())

    def released_to(self, book: Book) -> int:
        return sum(each.amount for each in self.releases.all() if each.through == book)


class Release(AppendOnly, Entry):
    """Unallocated money that no act will take: it is other business, or the bank has taken it back."""

    money = models.ForeignKey(Unallocated, models.PROTECT, related_name="releases")
    amount = models.BigIntegerField()
    """Signed as the money is. The opposite sign undoes an earlier release."""
    through = models.CharField(max_length=12, choices=Book)
    date = models.DateField()

    def __str__(self) -> str:
        return str(self.money)


class Payment(AppendOnly, Entry):
    """Money that moved for a case. A wrong entry is reversed by another, never changed."""

    class Purpose(models.TextChoices):
        PAYMENT = "payment", _("Payment")
        REFUND = "refund", _("Refund")
        REVERSAL = "reversal", _("Reversal of a wrong entry")

    case = models.ForeignKey(Case, models.PROTECT, related_name="payments")
    number = models.PositiveIntegerField()
    purpose = models.CharField(max_length=10, choices=Purpose)
    amount = models.BigIntegerField()
    """Kopecks with VAT, from the case's payer to its payee; negative the other way."""
    paid_date = models.DateField()
    reference = models.CharField(max_length=300)
    """The payment order's number, or the reason for a reversal."""
    through = models.CharField(max_length=12, choices=Book, default=Book.BANK)
    """The other leg of its entry in the ledger."""
    out_of = models.ForeignKey(Unallocated, models.PROTECT, null=True, blank=True, related_name="payments")
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["case", "number"], name="one_payment_a_case_and_number")
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def stands(self) -> bool:
        return self.reverses_id is None and not hasattr(self, "reversal")
