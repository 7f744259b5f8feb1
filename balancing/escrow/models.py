"""Money that moves, or is to. A balance is a sum as of a date, never a stored field."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from balancing.parties.models import Party
from balancing.reports.models import Bill
from billing.bank.models import ReportedEntry
from billing.cases.models import Entry
from billing.orders.progress import OrderState
from billing.payments.models import Payment
from core.accounts.models import User
from core.db.models import AppendOnly
from core.deadlines.models import Deadline
from core.files.models import StoredFile


class Order(Entry):
    """What the bank is asked to move. It books nothing: a statement does."""

    serial = models.PositiveIntegerField(unique=True)

    class Meta:
        ordering = ["-serial"]

    def __str__(self) -> str:
        return f"RZE{self.serial:05d}"

    def get_absolute_url(self) -> str:
        return reverse("balancing-order", args=[self.pk])


class Transfer(Entry):
    """One sum between a party, its escrow or its guarantor, and the special-regime account."""

    class Purpose(models.TextChoices):
        COLLECTION = "collection", _("From escrow to the operator")
        GUARANTEE = "guarantee", _("From the guarantor to the operator")
        CREDIT = "credit", _("From the operator to the party")
        REFUND = "refund", _("From escrow back to the party")

    number = models.CharField(max_length=35, unique=True)
    """The end-to-end id."""
    order = models.ForeignKey(Order, models.PROTECT, null=True, blank=True, related_name="transfers")
    """None for a claim on a guarantor, and for what the bank moved with no order of ours."""
    party = models.ForeignKey(Party, models.PROTECT, related_name="transfers")
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="transfers")
    purpose = models.CharField(max_length=12, choices=Purpose)
    amount = models.BigIntegerField(db_index=True)
    payer = models.JSONField()
    payee = models.JSONField()
    """Each has a name, an EDRPOU code and an account."""
    wording = models.CharField(max_length=200)

    cancelled_at = models.DateTimeField(null=True, blank=True)
    cancel_reason = models.CharField(max_length=300, blank=True)
    paid_date = models.DateField(null=True, blank=True)
    """By a statement, which outweighs a cancellation."""
    returned_date = models.DateField(null=True, blank=True)
    booked_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    payment = models.OneToOneField(Payment, models.PROTECT, null=True, blank=True, related_name="+")
    """In the operator's books, once the act binds."""
    assigned_entry = models.OneToOneField(
        "Movement", models.PROTECT, null=True, blank=True, related_name="assigned_to"
    )
    """A guarantor's payment that an officer has recognised."""

    class Meta:
        ordering = ["created_at", "number"]
        indexes = [models.Index(fields=["paid_date", "cancelled_at"])]

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("balancing-party", args=[self.party_id])

    @property
    def state(self) -> OrderState:
        if self.paid_date:
            return OrderState.RETURNED if self.returned_date else OrderState.PAID
        return OrderState.CANCELLED if self.cancelled_at else OrderState.WAITING

    @property
    def to_operator(self) -> int:
        return {"credit": -self.amount, "refund": 0}.get(self.purpose, self.amount)


FROM_ESCROW = (Transfer.Purpose.COLLECTION, Transfer.Purpose.REFUND)
IS_WAITING = models.Q(paid_date=None, cancelled_at=None)


class Booking(AppendOnly, Entry):
    """One upload of statements, and what came of it."""

    files = models.ManyToManyField(StoredFile, related_name="+")
    through_date = models.DateField(null=True, blank=True)
    """The officer's word that all statements up to this day are now in."""
    new = models.PositiveIntegerField()
    known = models.PositiveIntegerField()
    refused = models.JSONField()
    """Faults, each naming its account."""

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"{self.created_at:%Y-%m-%d %H:%M} UTC"

    def get_absolute_url(self) -> str:
        return reverse("balancing-statements")


class Movement(AppendOnly, ReportedEntry):
    """An entry on a party's escrow account, or with no party on the special-regime account."""

    OPENING = "opening"

    booking = models.ForeignKey(Booking, models.PROTECT, related_name="movements")
    position = models.PositiveIntegerField()
    party = models.ForeignKey(Party, models.PROTECT, null=True, blank=True, related_name="movements")
    own_account = models.CharField(max_length=34, db_index=True)
    transfer = models.ForeignKey(Transfer, models.PROTECT, null=True, blank=True, related_name="movements")
    """Which then counts in its place, since either account's statement may show it first."""
    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """The party's, to make good what the bank has taken."""

    def __str__(self) -> str:
        return f"{self.date} {self.document}"


class Refund(Entry):
    """A party's request for its free funds."""

    party = models.ForeignKey(Party, models.PROTECT, related_name="refunds")
    amount = models.BigIntegerField()
    deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")
    transfer = models.OneToOneField(Transfer, models.PROTECT, null=True, blank=True, related_name="+")
    ended_at = models.DateTimeField(null=True, blank=True)
    """When it was ordered, or found to have nothing free to return."""

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return str(self.party)

    def get_absolute_url(self) -> str:
        return reverse("balancing-party", args=[self.party_id])
