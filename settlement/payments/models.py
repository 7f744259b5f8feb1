from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.models import AppendOnly
from core.files.models import StoredFile
from settlement.acts.models import Act, Priced
from settlement.decades.models import Entry, Settlement


class Replaceable(Entry):
    """An act's latest is in force. A mistaken one is replaced by the next, never changed."""

    serial = models.PositiveIntegerField(default=1)
    number = models.CharField(max_length=50)
    reason = models.CharField(max_length=300, blank=True)
    """Why it replaces the one before it."""

    class Meta:
        abstract = True
        ordering = ["serial"]
        constraints = [models.UniqueConstraint(fields=["act", "serial"], name="one_%(class)s_a_serial")]

    def __str__(self) -> str:
        return self.number


class Invoice(AppendOnly, Replaceable, Priced):
    act = models.ForeignKey(Act, models.PROTECT, related_name="invoices")
    date = models.DateField()
    """The day of its dispatch."""
    iban = models.CharField(max_length=34)
    """The provider's on that day, which may no longer be the act's."""
    pdf = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta(Replaceable.Meta):
        pass


class TaxInvoice(AppendOnly, Replaceable):
    act = models.ForeignKey(Act, models.PROTECT, related_name="tax_invoices")
    registered_date = models.DateField()

    class Meta(Replaceable.Meta):
        pass


class Payment(AppendOnly, Entry):
    """Money that moved for a decade. A wrong entry is reversed by another, never changed."""

    class Purpose(models.TextChoices):
        PAYMENT = "payment", _("Payment")
        REFUND = "refund", _("Refund by the provider")
        REVERSAL = "reversal", _("Reversal of a wrong entry")

    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="payments")
    number = models.PositiveIntegerField()
    purpose = models.CharField(max_length=10, choices=Purpose)
    amount = models.BigIntegerField()
    """Kopecks with VAT, from the operator to the provider; negative the other way."""
    paid_date = models.DateField()
    reference = models.CharField(max_length=300)
    """The payment order's number, or the reason for a reversal."""
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["settlement", "number"], name="one_payment_a_number")]

    def __str__(self) -> str:
        return self.reference

    @property
    def stands(self) -> bool:
        return self.reverses_id is None and not hasattr(self, "reversal")
