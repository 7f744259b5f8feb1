from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from auctions.details.models import Auction
from auctions.rules.documents import ReceiptKind
from core.accounts.models import User
from core.db.models import AppendOnly, Model
from providers.register.models import Unit


class OfferVersion(AppendOnly, Model):
    """One submission or withdrawal. A unit's highest serial number is what stands."""

    class Kind(models.TextChoices):
        OFFER = ReceiptKind.OFFER.value, pgettext_lazy("receipt", "Offer")
        WITHDRAWAL = ReceiptKind.WITHDRAWAL.value, pgettext_lazy("receipt", "Withdrawal")
        VOIDING = ReceiptKind.VOIDING.value, pgettext_lazy("receipt", "Voided by an amendment")

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="offer_versions", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="offer_versions")
    serial = models.PositiveIntegerField()
    """Counts within one auction and unit, so it says nothing of rivals."""
    kind = models.CharField(max_length=10, choices=Kind)
    received_at = models.DateTimeField()
    arrived_ns = models.BigIntegerField()
    """Orders versions whose `received_at` is equal, as envelopes' often is. A standing offer has its lot here."""
    author = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False)
    receipt = models.JSONField()
    sealed = models.BinaryField(null=True)
    content_tag = models.CharField(max_length=64, blank=True)
    fuel_tag = models.CharField(max_length=64, blank=True)
    """Keyed tags, by which a repeat and a clash of fuels are found without opening anything."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["auction", "unit", "serial"], name="one_offer_a_serial")
        ]

    def __str__(self) -> str:
        return f"{self.receipt['auction_number']} {self.receipt['unit']} #{self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("offer-list", args=[self.auction_id])


class OfferDraft(Model):
    """One unit's offer as one person has typed it and not sent it."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="+", db_index=False)
    author = models.ForeignKey(User, models.CASCADE, related_name="+", db_index=False)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+", db_index=False)
    sealed = models.BinaryField()
    saved_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["auction", "author", "unit"], name="one_draft_a_unit")]

    def __str__(self) -> str:
        return f"{self.auction} {self.unit}"


class Closing(AppendOnly, Model):
    """The signed list of all receipts, made once, when the gate has closed."""

    auction = models.OneToOneField(Auction, models.PROTECT, related_name="closing")
    document = models.JSONField()

    def __str__(self) -> str:
        return str(self.auction)


class Reason(AppendOnly, Model):
    """Why the platform rejected or excluded an offer. The record has it in Ukrainian, the Procedure's language."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="reasons")
    ukrainian = models.TextField()
    english = models.TextField()

    def __str__(self) -> str:
        return self.ukrainian
