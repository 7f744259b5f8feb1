"""A provider's decade, with its reports, objections and penalties."""

from datetime import datetime
from uuid import UUID

from django.db import models
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from billing.cases.pairs import CasePair
from core.accounts.models import User
from core.db.models import AppendOnly
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from monitoring.days.models import FORMAT
from monitoring.rules.pay import AllottedHour
from monitoring.units.models import ReserveUnit

PAY, PENALTY = "reserve_pay", "reserve_penalty"
"""The codes of its two kinds of act."""


class Period(CasePair):
    """A provider's decade of monitored reserves."""


class Report(AppendOnly, Entry):
    """The decade's hours as they stood. When they change, another report takes its place."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="reports")
    serial = models.PositiveIntegerField()
    format = models.PositiveSmallIntegerField(default=FORMAT)
    net = models.BigIntegerField()
    penalty = models.BigIntegerField()
    """Kopecks without VAT."""
    digests = models.JSONField()
    """By the kind of act, of all that bears on its sum."""
    content = models.JSONField()
    """`hours`, `penalties`, `warnings` and `sources`, as rows."""
    objection_deadline = models.ForeignKey(Deadline, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["serial"]
        constraints = [
            models.UniqueConstraint(fields=["period", "serial"], name="one_report_a_period_and_serial")
        ]

    def __str__(self) -> str:
        return str(self.period)

    @property
    def hours(self) -> list[AllottedHour]:
        return [AllottedHour.from_row(row) for row in self.content["hours"]]

    def takes_objections(self, now: datetime) -> bool:
        return self.objection_deadline.is_running and not self.objection_deadline.has_passed(now)


class Objection(Entry):
    class State(models.TextChoices):
        OPEN = "open", _("With the operator for review")
        UPHELD = "upheld", _("Objection upheld")
        REJECTED = "rejected", _("Objection rejected")

    period = models.ForeignKey(Period, models.PROTECT, related_name="objections")
    serial = models.PositiveIntegerField()
    report_serial = models.PositiveIntegerField()
    grounds = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, null=True, blank=True, related_name="+")
    """New telemetry, which counts only once the objection is upheld."""
    state = models.CharField(max_length=8, choices=State, default=State.OPEN)
    deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    answer = models.TextField(blank=True)
    answered_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["serial"]

    def __str__(self) -> str:
        return str(self.period)

    def get_absolute_url(self) -> str:
        return self.period.get_absolute_url()

    @property
    def provider_id(self) -> UUID:
        return self.period.provider_id

    @property
    def colour(self) -> str:
        return {"upheld": "green", "rejected": "red"}.get(self.state, "blue")


class Penalty(AppendOnly, Entry):
    """For account A-D (5.22.5). We haven't seen its formula, so an officer enters it."""

    period = models.ForeignKey(Period, models.PROTECT, related_name="penalties")
    serial = models.PositiveIntegerField()
    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="+")
    amount = models.BigIntegerField()
    """Kopecks. A negative entry takes a wrong one back."""
    reason = models.TextField()

    class Meta:
        ordering = ["serial"]

    def __str__(self) -> str:
        return str(self.period)
