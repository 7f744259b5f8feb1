"""A producer's month, with its metering and claims."""

from datetime import datetime

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from billing.cases.pairs import CasePair
from core.accounts.models import User
from core.db.models import AppendOnly, Model
from core.deadlines.models import Deadline
from core.files.models import StoredFile
from core.rules.trading_time import DAY, day_end
from curtailment.rules.constants import constants_on
from curtailment.rules.review import is_far
from curtailment.rules.series import Series
from curtailment.units.models import GreenUnit

FORMAT = 1
"""Of the JSON in this file's tables."""


class Month(CasePair):
    format = models.PositiveSmallIntegerField(default=FORMAT)
    published = models.JSONField(default=dict)
    """{technology: [watt-hours, kopecks without VAT]}, by the last claim that was accepted."""

    @property
    def claim_due_at(self) -> datetime:
        return self._end_of_next_months(constants_on(self.first_date).claim_day)

    @property
    def acts_due_at(self) -> datetime:
        return self._end_of_next_months(constants_on(self.first_date).act_day)

    def _end_of_next_months(self, day: int) -> datetime:
        """A day of the month doesn't move for a day off."""
        return day_end(self.last_date + day * DAY)


class Readings(Model):
    """One meter's, as last uploaded. An act keeps its own copy of those that count."""

    month = models.ForeignKey(Month, models.PROTECT, related_name="readings")
    unit = models.ForeignKey(GreenUnit, models.PROTECT, related_name="+")
    reference = models.CharField(max_length=200, blank=True)
    """Empty for the unit's own meter."""
    format = models.PositiveSmallIntegerField(default=FORMAT)
    first_at = models.DateTimeField()
    period_minutes = models.PositiveSmallIntegerField()
    energies = models.JSONField()
    """As in `Series`."""
    curtailed = models.JSONField(default=list)
    """The starts, in ISO 8601, of the periods in which a reference was itself curtailed."""
    is_operators = models.BooleanField(default=False)
    """An officer has entered some of them."""

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["month", "unit", "reference"], name="one_series_a_meter")
        ]

    def __str__(self) -> str:
        return f"{self.unit} {self.reference}"

    @property
    def series(self) -> Series:
        return Series(self.first_at, self.period_minutes, self.energies)


class Claim(Entry):
    """The producer's calculation (5.20.1). Its figures never change: another claim takes its place."""

    class State(models.TextChoices):
        SENT = "sent", _("With the operator for review")
        ACCEPTED = "accepted", _("Claim accepted")
        RETURNED = "returned", _("Claim returned")
        OUTDATED = "outdated", _("Overtaken by changed commands or metering")

    month = models.ForeignKey(Month, models.PROTECT, related_name="claims")
    serial = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.SENT)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    figures = models.JSONField()
    """{a command's id: [watt-hours claimed, watt-hours estimated or null]}."""
    basis = models.JSONField()
    """{a command's id: the mark of the command and metering that its figure rests on}."""
    net = models.BigIntegerField()
    """Kopecks without VAT, at the tariffs known when it was sent."""
    explanation = models.TextField(blank=True)
    evidence = models.ManyToManyField(StoredFile, related_name="+")
    is_late = models.BooleanField(default=False)
    review_deadline = models.ForeignKey(Deadline, models.PROTECT, null=True, blank=True, related_name="+")
    """None where an officer set the figures, since the producer sent no new claim."""
    decided_by = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    decided_at = models.DateTimeField(null=True, blank=True)
    remarks = models.TextField(blank=True)

    class Meta:
        ordering = ["serial"]
        constraints = [
            models.UniqueConstraint(fields=["month", "serial"], name="one_claim_a_month_and_serial")
        ]

    def __str__(self) -> str:
        return str(self.month)

    @property
    def undelivered(self) -> dict[str, int]:
        return {command_id: claimed for command_id, (claimed, _estimated) in self.figures.items()}

    @property
    def own_figures(self) -> dict[str, int]:
        return {key: claimed for key, (claimed, estimated) in self.figures.items() if claimed != estimated}

    @property
    def claimed(self) -> int:
        return sum(self.undelivered.values())

    @property
    def estimated(self) -> int | None:
        known = [estimated for _claimed, estimated in self.figures.values() if estimated is not None]
        return sum(known) if known else None

    @property
    def far_count(self) -> int:
        return sum(is_far(*pair) for pair in self.figures.values())

    @property
    def colour(self) -> str:
        return {"sent": "blue", "accepted": "green", "returned": "red"}.get(self.state, "grey")


class Disclosure(AppendOnly, Entry):
    """Other producers' commands, given to a party for its dispute (4.22.3)."""

    month = models.ForeignKey(Month, models.PROTECT, related_name="disclosures")
    serial = models.PositiveIntegerField()
    reason = models.TextField()
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["serial"]

    def __str__(self) -> str:
        return str(self.month)

    def get_absolute_url(self) -> str:
        return reverse("green-disclosed-log", args=[self.month_id, self.serial])
