"""The operator's books of its dealings with companies. A balance is a sum as of a date, never a stored field."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Case
from core.db.models import AppendOnly, Model
from providers.register.models import Provider


class Book(models.TextChoices):
    COMPANY = "company", _("Settlements with the company")
    PURCHASES = "purchases", _("Purchases")
    SALES = "sales", _("Sales")
    VAT = "vat", _("VAT")
    BANK = "bank", _("Bank account")
    SPECIAL = "special", _("Special-regime account")
    UNALLOCATED = "unallocated", _("Unallocated money")
    SET_OFF = "set_off", _("Set-off")
    OTHER = "other", _("Other business")


class Document(models.TextChoices):
    ACT = "act", _("Act")
    CORRECTION = "correction", _("Correcting act")
    PAYMENT = "payment", _("Payment")
    REFUND = "refund", _("Refund")
    REVERSAL = "reversal", _("Reversal of a wrong entry")
    UNALLOCATED = "unallocated", _("Unallocated money")


class Posting(AppendOnly, Model):
    """One leg of an entry. The legs of one `source_id` add up to 0."""

    source_id = models.UUIDField()
    """Of the act, payment or other row that it books."""
    document = models.CharField(max_length=12, choices=Document)
    reference = models.CharField(max_length=300)
    date = models.DateField(db_index=True)
    """The day on which it counts: an act's own date, or for a reversal that of the entry reversed."""
    book = models.CharField(max_length=12, choices=Book)
    company = models.ForeignKey(Provider, models.PROTECT, null=True, blank=True, related_name="postings")
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="postings")
    amount = models.BigIntegerField()
    """Kopecks; a debit is positive. So in `Book.COMPANY` a positive sum is owed to the operator."""
    created_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source_id", "book"], name="booked_once")]
        indexes = [
            models.Index(fields=["case", "book", "date", "company", "amount"], name="postings_to_sum"),
            models.Index(
                fields=["company"], condition=models.Q(book="unallocated"), name="unallocated_postings"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.document} {self.reference}"


class Bookmark(Model):
    """Where a case's postings end, so that years of paid cases needn't be read. It holds no sum."""

    case = models.OneToOneField(Case, models.PROTECT, related_name="+")
    square_date = models.DateField(null=True, blank=True, db_index=True)
    """From the end of this day on, the case owes nothing either way. None while it does."""

    def __str__(self) -> str:
        return str(self.case)
