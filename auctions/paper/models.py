"""Who came to a paper auction, what they handed in, and how it was opened."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from auctions.details.models import Auction
from core.accounts.models import User
from core.db.models import AppendOnly, Model
from core.files.models import StoredFile
from providers.register.models import Provider, Unit


class Representative(AppendOnly, Model):
    """Registered only once an officer has seen the passport, of which nothing is kept (3.11)."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="representatives")
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    authority = models.CharField(max_length=300)
    """The power of attorney or job description that was shown."""
    registered_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"{self.name} · {self.provider}"


class State(models.TextChoices):
    SEALED = "sealed", pgettext_lazy("envelope", "Sealed")
    REPLACED = "replaced", pgettext_lazy("envelope", "Replaced, not opened")
    TAKEN_BACK = "taken_back", pgettext_lazy("envelope", "Taken back")
    OPENED = "opened", pgettext_lazy("envelope", "Opened, to be entered")
    ENTERED = "entered", pgettext_lazy("envelope", "Entered, to be confirmed")
    CONFIRMED = "confirmed", pgettext_lazy("envelope", "Confirmed")
    REJECTED = "rejected", pgettext_lazy("envelope", "Rejected")


SET_ASIDE = (State.REPLACED, State.TAKEN_BACK)
DECIDED = (State.CONFIRMED, State.REJECTED)


class Cause(models.TextChoices):
    NOT_SEALED = "not_sealed", _("The envelope is not sealed, or not marked with the company and unit.")
    NOT_ONE_SHEET = "not_one_sheet", _("The offer is not one document on one sheet.")
    NOT_SIGNED = "not_signed", _("The sheet is not signed by the head or an authorised person.")
    NOT_DATED = "not_dated", _("The sheet has no date.")
    NO_SIGNER = "no_signer", _("The sheet doesn't give its signer's full name.")
    BROKEN_FORM = "broken_form", _("The offer is not in the required form.")
    OVER_LIMIT = "over_limit", _("A volume or price is above its limit.")
    OTHER_FUEL = "other_fuel", _("The unit may not burn this fuel in the delivery period.")
    NOT_ADMITTED = "not_admitted", _("The unit is not admitted to this auction.")


class Envelope(Model):
    """It changes until the opening is finished, and then stands in the record as an `OfferVersion`."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="envelopes")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    serial = models.PositiveIntegerField()
    """Counts within one auction and unit, so it says nothing of rivals."""
    position = models.PositiveIntegerField()
    """Orders envelopes with one hand-in time. It counts rivals' too, so it is never shown."""
    representative = models.ForeignKey(Representative, models.PROTECT, related_name="+")
    handed_in_at = models.DateTimeField()
    registered_at = models.DateTimeField()
    state = models.CharField(max_length=12, choices=State, default=State.SEALED)
    taken_back_at = models.DateTimeField(null=True, blank=True)

    opened_at = models.DateTimeField(null=True, blank=True)
    damage = models.TextField(blank=True)
    """Empty for an envelope that was shown intact."""

    sealed = models.BinaryField(null=True)
    entry = models.PositiveIntegerField(default=0)
    """Counts the times that the content was entered. A confirmation names the one that was checked."""
    is_signed = models.BooleanField(default=False)
    signer_name = models.CharField(max_length=200, blank=True)
    sheet_date = models.DateField(null=True, blank=True)
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    rejection = models.TextField(blank=True)
    """The cause with its clause, in Ukrainian, as the public record will have it."""

    class Meta:
        ordering = ["handed_in_at", "position"]
        constraints = [
            models.UniqueConstraint(fields=["auction", "unit", "serial"], name="one_envelope_a_serial")
        ]

    def __str__(self) -> str:
        return f"{self.auction.number} {self.unit} #{self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("paper-desk", args=[self.auction_id])


class Recording(AppendOnly, Model):
    """A film or photographs of the opening (3.14)."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="recordings")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return str(self.file)


class Opening(AppendOnly, Model):
    auction = models.OneToOneField(Auction, models.PROTECT, related_name="opening")
    finished_at = models.DateTimeField()
    remarks = models.TextField(blank=True)
    """Such as the information that the operator asked of those present."""

    def __str__(self) -> str:
        return str(self.auction)
