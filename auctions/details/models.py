"""An auction, the versions of its details, and who is admitted to it."""

from datetime import date, datetime
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from auctions.details.usual_texts import for_reader
from auctions.rules.steps import HourNeed
from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from core.rules import editions
from providers.admission.models import CrossSection
from providers.register.models import Unit


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("auction", "Draft")
    ANNOUNCED = "announced", pgettext_lazy("auction", "Announced")
    OPEN = "open", pgettext_lazy("auction", "Gate open")
    CLOSED = "closed", pgettext_lazy("auction", "Gate closed")
    RESULTS_PUBLISHED = "results_published", pgettext_lazy("auction", "Results published")
    FINAL = "final", pgettext_lazy("auction", "Final")
    CANCELLED = "cancelled", pgettext_lazy("auction", "Cancelled")


class Venue(models.TextChoices):
    ONLINE = "online", _("Online")
    PAPER = "paper", _("In person, on paper")


class Auction(Model):
    """The details as they stand. Each published state of them is kept as a `DetailsVersion`."""

    number = models.CharField(max_length=20, blank=True)
    """Given on publishing, such as 2027-004."""
    title = models.CharField(max_length=200)
    justification = models.TextField(blank=True)
    edition_code = models.CharField(max_length=10, default=editions.DEFAULT_EDITION.code)
    venue = models.CharField(max_length=10, choices=Venue, default=Venue.ONLINE)
    cross_section = models.ForeignKey(
        CrossSection, models.PROTECT, null=True, blank=True, related_name="auctions"
    )
    listed_units = models.JSONField(default=list)
    """Codes of the only units that may offer for the cross-section."""
    gate_opens_at = models.DateTimeField(null=True, blank=True)
    gate_closes_at = models.DateTimeField(null=True, blank=True)
    results_at = models.DateTimeField(null=True, blank=True)
    publishes_itself = models.BooleanField(default=False)
    appeals_until = models.DateTimeField(null=True, blank=True)
    """Can only lengthen the term of clause 6.1."""
    outage_extends_appeals = models.BooleanField(default=True)
    """False for those that release 1.0.0 announced, whose details didn't say so."""
    place = models.CharField(max_length=300, blank=True)
    offer_address = models.CharField(max_length=300, blank=True)
    offer_form = models.TextField(blank=True)
    access = models.TextField(blank=True)
    contacts = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    need_by_day = models.JSONField(default=dict)
    """{"2027-01-15": [MW or null for each trading hour]}. Read it through `need`."""
    first_date = models.DateField(null=True, blank=True)
    last_date = models.DateField(null=True, blank=True)

    shortfall_of = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="reruns")
    """The auction whose results left this need uncovered."""

    created_at = models.DateTimeField()
    published_at = models.DateTimeField(null=True, blank=True)
    cancelled_at = models.DateTimeField(null=True, blank=True)
    cancellation_reason = models.TextField(blank=True)
    opened_at = models.DateTimeField(null=True, blank=True)
    """When the offers were opened and first cleared."""
    appeal_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """The appeal period of the latest published results."""
    first_final_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [
            models.Index(fields=["gate_closes_at", "created_at"]),
            models.Index(fields=["last_date", "first_date"]),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["number"], condition=~models.Q(number=""), name="one_auction_a_number"
            )
        ]

    def __str__(self) -> str:
        return f"{self.number} {self.title}".strip()

    def get_absolute_url(self) -> str:
        return reverse("auction", args=[self.pk])

    def refresh_from_db(self, *args: object, **kwargs: object) -> None:
        self.__dict__.pop("need", None)
        super().refresh_from_db(*args, **kwargs)  # type: ignore[arg-type]

    @property
    def edition(self) -> editions.Edition:
        return editions.edition(self.edition_code)

    @cached_property
    def need(self) -> list[HourNeed]:
        days = sorted((date.fromisoformat(day), volumes) for day, volumes in self.need_by_day.items())
        return [
            HourNeed(day, hour, volume)
            for day, volumes in days
            for hour, volume in enumerate(volumes, 1)
            if volume is not None
        ]

    @property
    def need_mwh(self) -> int:
        return sum(sum(filter(None, volumes)) for volumes in self.need_by_day.values())

    @property
    def peak_need_mw(self) -> int:
        return max((mw or 0 for volumes in self.need_by_day.values() for mw in volumes), default=0)

    @property
    def gate(self) -> tuple[datetime, datetime]:
        """Of an announced auction: open from the first instant up to, not including, the second."""
        assert self.gate_opens_at
        assert self.gate_closes_at
        return self.gate_opens_at, self.gate_closes_at

    @property
    def period(self) -> tuple[date, date]:
        """Of an announced auction: the first and last day of delivery."""
        assert self.first_date
        assert self.last_date
        return self.first_date, self.last_date

    @property
    def is_on_paper(self) -> bool:
        return self.venue == Venue.PAPER

    @property
    def shown_texts(self) -> dict[str, str]:
        return for_reader(is_on_paper=self.is_on_paper, offer_form=self.offer_form, access=self.access)

    @property
    def appeal_due_at(self) -> datetime | None:
        return self.appeal_deadline.due_at if self.appeal_deadline else None

    def status(self, now: datetime) -> Status:
        """By the clock, so a gate opens and closes whether or not a worker is alive."""
        if self.cancelled_at:
            return Status.CANCELLED
        if not (self.published_at and self.gate_opens_at and self.gate_closes_at):
            return Status.DRAFT
        if self.appeal_due_at:
            return Status.FINAL if now >= self.appeal_due_at else Status.RESULTS_PUBLISHED
        if self.opened_at or now >= self.gate_closes_at:
            return Status.CLOSED
        return Status.OPEN if now >= self.gate_opens_at else Status.ANNOUNCED


class DetailsVersion(AppendOnly, Model):
    auction = models.ForeignKey(Auction, models.PROTECT, related_name="versions")
    number = models.PositiveIntegerField()
    reason = models.TextField(blank=True)
    document = models.JSONField()
    """As it stands in the public record."""
    published_at = models.DateTimeField()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["auction", "number"], name="one_details_version")]

    def __str__(self) -> str:
        return f"{self.auction} v{self.number}"


class CoalFinding(Model):
    """The operator's finding that admits a coal unit to one auction (3.11)."""

    auction = models.ForeignKey(Auction, models.CASCADE, related_name="coal_findings")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    grounds = models.TextField()
    stock_days = models.PositiveSmallIntegerField(null=True, blank=True)
    """Days of coal at minimum load, rounded up."""
    found_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["auction", "unit"], name="one_coal_finding")]

    def __str__(self) -> str:
        return f"{self.auction}: {self.unit}"
