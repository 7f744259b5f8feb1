from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.db import models

from billing.cases.models import Entry
from core.db.fields import DecimalText
from core.db.models import AppendOnly
from core.files.models import StoredFile
from core.rules.plant import Fuel
from core.rules.refusals import Fault
from providers.register.models import Station, Unit
from settlement.decades.models import Settlement
from settlement.inputs.confirmations import as_asked
from settlement.rules.evidence import FIGURE_OF, Topic
from settlement.rules.statement import FuelFigures

PURPOSES = ("quantity", "heat_quantity", "other_quantity")


class DailyGas(NamedTuple):
    date: date
    quantity: Decimal


class FuelUse(Entry):
    """A decade's use of one fuel by purpose, in m³ or kg. The highest number is in force."""

    number = models.PositiveIntegerField()
    fuel = models.CharField(max_length=10, choices=Fuel.choices)
    quantity = DecimalText()
    """For the service."""
    heat_quantity = DecimalText(null=True, blank=True)
    other_quantity = DecimalText(null=True, blank=True)
    certified_quantity = DecimalText(null=True, blank=True)
    """Gas, as the gas network operator certifies it."""

    class Meta:
        abstract = True
        ordering = ["number"]

    @property
    def declared(self) -> Decimal:
        return sum((getattr(self, purpose) or Decimal(0) for purpose in PURPOSES), Decimal(0))


class FuelReport(AppendOnly, FuelUse):
    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="fuel_reports")
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    calorific_value = DecimalText(null=True, blank=True)
    specific_consumption = DecimalText(null=True, blank=True)
    price = DecimalText(null=True, blank=True)
    daily_quantities = models.JSONField(default=dict)
    """Form 3-ТЕХ, where only the station is certified: {ISO date: m³ as a plain decimal}."""
    confirmed = models.JSONField(default=list)
    """The unusual figures that the sender vouched for, as `confirmations` writes them."""

    def __str__(self) -> str:
        return f"{self.unit} {self.fuel}"

    @property
    def questions(self) -> list[Fault]:
        """Away from its field, each must name its figure."""
        names = {figure: topic.label for topic, figure in FIGURE_OF.items()}
        return [
            replace(each, message=f"{names[str(each.field)]}: {each.message}")
            for each in as_asked(self.confirmed)
        ]

    @property
    def figures(self) -> FuelFigures:
        return FuelFigures(self.quantity, self.calorific_value, self.specific_consumption, self.price)

    @property
    def days(self) -> list[DailyGas]:
        stored = sorted(self.daily_quantities.items())
        return [DailyGas(date.fromisoformat(day), Decimal(gas)) for day, gas in stored]

    @property
    def daily_total(self) -> Decimal | None:
        return (
            sum(map(Decimal, self.daily_quantities.values()), Decimal(0)) if self.daily_quantities else None
        )


class StationFuelReport(AppendOnly, FuelUse):
    """The whole station, where its blocks are the units."""

    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="station_reports")
    station = models.ForeignKey(Station, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return f"{self.station} {self.fuel}"


class Evidence(AppendOnly, Entry):
    settlement = models.ForeignKey(Settlement, models.PROTECT, related_name="evidence")
    file = models.ForeignKey(StoredFile, models.PROTECT, related_name="+")
    topics = models.JSONField()
    units = models.JSONField()
    """The codes of the units that it speaks for."""
    fuel = models.CharField(max_length=10, choices=Fuel.choices)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.file.name

    @property
    def topic_labels(self) -> list[str]:
        return [Topic(topic).label for topic in self.topics]
