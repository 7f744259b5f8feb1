"""A unit's day: what it was allotted and told to do, and what was found."""

from collections.abc import Iterator, Mapping

from django.db import models

from billing.cases.models import Entry
from core.db.models import AppendOnly, Model
from core.rules.trading_time import TradingHour
from monitoring.rules.findings import Finding, Service, Verdict
from monitoring.rules.pay import AllottedHour, Ruling
from monitoring.units.models import ReserveUnit

FORMAT = 1
"""Of the JSON in monitoring's tables. Its keys for hours are their numbers, as text."""


class UnitDay(Model):
    """It is also the workers' piece of work."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="days", db_index=False)
    date = models.DateField(db_index=True)
    format = models.PositiveSmallIntegerField(default=FORMAT)
    allotments = models.JSONField(default=dict)
    """{service: {hour: [MW, kopecks for each]}}."""
    plan = models.JSONField(default=dict)
    """{hour: watts}, without bids."""

    revision = models.PositiveIntegerField(default=0)
    """Rises with each change to what its findings rest on."""
    is_current = models.BooleanField(default=False)
    """Whether its findings are of this revision."""
    has_failed = models.BooleanField(default=False)

    findings = models.JSONField(default=dict)
    """{service: {hour: a `Finding`}}."""
    coverage = models.JSONField(default=list)
    """For each hour, the seconds with telemetry."""
    warnings = models.JSONField(default=list)
    """[block, code, the first hour or null]."""
    sources = models.JSONField(default=list)
    """[block or "" for the operator's frequency, date, version, SHA-256] of each file that was read."""

    class Meta:
        constraints = [models.UniqueConstraint(fields=["unit", "date"], name="one_day_a_unit_and_date")]

    def __str__(self) -> str:
        return f"{self.unit}, {self.date:%d.%m.%Y}"

    def allotment(self, service: Service, hour: int) -> tuple[int, int]:
        return self.allotments.get(service, {}).get(str(hour), (0, 0))

    def finding(self, service: Service, hour: int) -> Finding:
        if row := self.findings.get(service, {}).get(str(hour)):
            return Finding.from_row(row).against(self.allotment(service, hour)[0])
        return Finding(Verdict.NOT_MONITORED if self.findings else Verdict.NO_DATA)

    def allotted_hours(self, rulings: Mapping[tuple[str, int], Ruling]) -> Iterator[AllottedHour]:
        for service in Service:
            for hour in sorted(map(int, self.allotments.get(service, {}))):
                yield self.allotted_hour(service, hour, rulings)

    def allotted_hour(
        self, service: Service, hour: int, rulings: Mapping[tuple[str, int], Ruling]
    ) -> AllottedHour:
        """At 0 MW if it isn't allotted."""
        finding = self.finding(service, hour)
        ruling = rulings.get((service, hour)) if finding.verdict is Verdict.NO_DATA else None
        place = self.unit.code, service, TradingHour(self.date, hour)
        return AllottedHour(*place, *self.allotment(service, hour), finding, ruling)

    @property
    def rulings(self) -> dict[tuple[str, int], Ruling]:
        """By service and hour, each the latest."""
        return {
            (each.service, each.hour): Ruling(each.is_provided, each.reason) for each in self.decisions.all()
        }


class Decision(AppendOnly, Entry):
    """An officer's, on an hour without data. A later one takes its place."""

    day = models.ForeignKey(UnitDay, models.PROTECT, related_name="decisions")
    serial = models.PositiveIntegerField()
    service = models.CharField(max_length=4)
    hour = models.PositiveSmallIntegerField()
    is_provided = models.BooleanField()
    reason = models.TextField()

    class Meta:
        ordering = ["serial"]

    def __str__(self) -> str:
        return f"{self.day}, {self.hour}"


class Activation(Model):
    """A dispatcher's command that activates a bid of mFRR or replacement reserve."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="activations", db_index=False)
    reference = models.CharField(max_length=60)
    service = models.CharField(max_length=4)
    bid = models.CharField(max_length=10)
    """A `BidKind`."""
    power = models.BigIntegerField()
    """Watts; negative downwards."""
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(db_index=True)
    cancelled_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["starts_at", "reference"]
        constraints = [
            models.UniqueConstraint(fields=["unit", "reference"], name="one_activation_a_reference")
        ]

    def __str__(self) -> str:
        return self.reference

    @property
    def hour(self) -> TradingHour:
        return TradingHour.containing(self.starts_at)

    @property
    def service_label(self) -> str:
        return Service(self.service).label
