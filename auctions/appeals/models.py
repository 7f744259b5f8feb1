from datetime import date, datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from auctions.awards.models import Result
from auctions.details.models import Auction
from auctions.rules.offer_difference import Span, spans
from core.accounts.models import User
from core.db.models import Model
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from core.rules.trading_time import TradingHour
from providers.register.models import Provider


class Stage(models.TextChoices):
    FILED = "filed", pgettext_lazy("appeal", "Waiting for the answer")
    ANSWERED = "answered", pgettext_lazy("appeal", "Answered")
    CLOSED = "closed", pgettext_lazy("appeal", "Closed by the provider")
    TACITLY_CLOSED = "tacitly_closed", pgettext_lazy("appeal", "Closed by silence")
    DISPUTED = "disputed", pgettext_lazy("appeal", "In dispute")


class Decision(models.TextChoices):
    REJECTED = "rejected", pgettext_lazy("appeal", "Rejected")
    UPHELD = "upheld", pgettext_lazy("appeal", "Upheld")


class Appeal(Model):
    """One provider's appeal against one version of the results. Each step fills in its fields once."""

    auction = models.ForeignKey(Auction, models.PROTECT, related_name="appeals")
    result = models.ForeignKey(Result, models.PROTECT, related_name="+")
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="appeals")
    number = models.CharField(max_length=30, unique=True)
    """The auction's number and a count, such as 2027-004/1."""
    grounds = models.TextField()
    units = models.JSONField(default=list)
    """Codes of the units that it is about, the provider's own or its rivals'."""
    hours = models.JSONField(default=list)
    """[["2027-01-15", hour]…]. Read it through `named_hours`."""
    attachments = models.ManyToManyField(StoredFile, related_name="+")
    filed_at = models.DateTimeField()
    recorded_at = models.DateTimeField(null=True, blank=True)
    """Set where it came by another way than the platform, and an officer entered it (6.2)."""
    recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    answer_deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")

    decision = models.CharField(max_length=10, choices=Decision, blank=True)
    answer = models.TextField(blank=True)
    correction = models.ForeignKey(Result, models.PROTECT, null=True, blank=True, related_name="+")
    answered_at = models.DateTimeField(null=True, blank=True)
    closing_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")

    ending = models.CharField(max_length=20, choices=Stage, blank=True)
    letter = models.TextField(blank=True)
    """What the provider wrote on closing it, or on starting a dispute."""
    ended_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.number} {self.provider}"

    def get_absolute_url(self) -> str:
        return reverse("appeal", args=[self.pk])

    @property
    def named_hours(self) -> list[TradingHour]:
        return [TradingHour(date.fromisoformat(day), hour) for day, hour in self.hours]

    @property
    def hour_spans(self) -> list[Span]:
        return [span for span, _none in spans(dict.fromkeys(self.named_hours))]

    @property
    def is_answered_late(self) -> bool:
        return self.answered_at is not None and self.answer_deadline.has_passed(self.answered_at)

    def is_overdue(self, now: datetime) -> bool:
        return self.answered_at is None and self.answer_deadline.has_passed(now)

    def stage(self, now: datetime) -> Stage:
        """By the clock, so silence closes an appeal whether or not a worker is alive."""
        if self.ending:
            return Stage(self.ending)
        if self.closing_deadline is None:
            return Stage.FILED
        return Stage.TACITLY_CLOSED if self.closing_deadline.has_passed(now) else Stage.ANSWERED
