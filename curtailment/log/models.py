"""The dispatcher's commands as they now stand, and the log of all that was ever said of them (4.22.1)."""

from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from core.db.models import AppendOnly, Model
from core.rules.trading_time import KYIV
from curtailment.rules.periods import Span
from curtailment.units.models import GreenUnit, kilo


class Ordered(models.Model):
    """What a command orders."""

    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    limit = models.BigIntegerField()
    """Watts."""
    force_majeure = models.BooleanField(default=False)
    bids_exhausted = models.BooleanField(default=False)
    """The dispatcher's statement that all downward bids were accepted first (4.18.3)."""

    class Meta:
        abstract = True

    @property
    def span(self) -> Span:
        return Span(self.starts_at, self.ends_at)

    @property
    def limit_kw(self) -> Decimal:
        return kilo(self.limit)


ORDERED = ("starts_at", "ends_at", "limit", "force_majeure", "bids_exhausted")


class Command(Ordered, Model):
    """Each change of it is also a `LogEntry`."""

    unit = models.ForeignKey(GreenUnit, models.PROTECT, related_name="commands")
    batch_id = models.UUIDField(db_index=True)
    """Shared by the commands that were given together."""
    month_date = models.DateField(db_index=True)
    """The first day of the Kyiv month in which it starts."""
    given_at = models.DateTimeField()
    acknowledged_at = models.DateTimeField(null=True, blank=True)
    is_cancelled = models.BooleanField(default=False)
    waiver = models.TextField(blank=True)
    """An officer's reason for charging no penalty."""

    def __str__(self) -> str:
        return f"{self.unit}, {self.starts_at.astimezone(KYIV):%d.%m.%Y %H:%M}"

    def get_absolute_url(self) -> str:
        return reverse("green-command", args=[self.pk])


class LogEntry(AppendOnly, Ordered, Entry):
    """It holds the command as it stood after the step."""

    class Step(models.TextChoices):
        GIVEN = "given", _("Command given")
        CHANGED = "changed", _("Command changed")
        CANCELLED = "cancelled", _("Command cancelled")
        ACKNOWLEDGED = "acknowledged", _("Command acknowledged")
        FAILED = "failed", _("Command not followed")

    id = models.BigAutoField(primary_key=True)  # type: ignore[assignment]  # it orders the log, and is never shown
    command = models.ForeignKey(Command, models.PROTECT, related_name="entries")
    step = models.CharField(max_length=12, choices=Step)
    happened_at = models.DateTimeField()
    """Earlier than `created_at` where it was recorded afterwards."""
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.command}: {self.step}"
