"""A BSP's units and their blocks of equipment. What a block is set to is dated, so that past hours keep theirs."""

from datetime import date, timedelta

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from core.db.fields import DecimalText
from core.db.models import AppendOnly, Model
from core.rules.trading_time import KYIV, LAST_DATE, TradingHour, kyiv_date
from monitoring.rules.constants import constants_on
from monitoring.rules.equipment import Equipment
from providers.register.models import Provider


class ReserveUnit(Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="reserve_units")
    code = models.CharField(max_length=40, unique=True)
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("monitoring-unit", args=[self.pk])

    def nominal_on(self, day: date) -> int:
        """Watts."""
        return sum(rating.nominal for block in self.blocks.all() if (rating := block.rating_on(day)))


class Block(Model):
    """One piece of equipment, with telemetry of its own. In a workbook, its code names its sheet."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="blocks")
    code = models.CharField(max_length=30)

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(fields=["unit", "code"], name="one_block_a_unit_and_code")]

    def __str__(self) -> str:
        return self.code

    def rating_on(self, day: date) -> "Rating | None":
        """None on a day when it isn't part of its unit."""
        rating = next((each for each in reversed(self.ratings.all()) if each.first_date <= day), None)
        return rating if rating and rating.duty != Rating.Duty.OUT else None

    def serves_between(self, first_date: date, last_date: date, *, duty: str | None = None) -> bool:
        changes = (
            each.first_date for each in self.ratings.all() if first_date < each.first_date <= last_date
        )
        return any(each and duty in (None, each.duty) for each in map(self.rating_on, (first_date, *changes)))

    def equipment_in(self, hour: TradingHour, rating: "Rating") -> Equipment:
        """The latest order for that hour outweighs the others."""
        orders = (each for each in reversed(self.unit.orders.all()) if each.block_id in (None, self.pk))
        ordered = next((each.dead_band for each in orders if each.covers(hour)), None)
        return rating.equipment(ordered)


class Rating(AppendOnly, Entry):
    """Of two with one date, the later entry corrects the earlier."""

    class Duty(models.TextChoices):
        FCR = "fcr", _("Carries FCR")
        POWER = "power", _("Counts only in the unit's power")
        OUT = "out", _("Is no longer part of the unit")

    block = models.ForeignKey(Block, models.PROTECT, related_name="ratings")
    first_date = models.DateField()
    serial = models.PositiveIntegerField()
    duty = models.CharField(max_length=5, choices=Duty)
    nominal = models.BigIntegerField()
    """Watts."""
    droop = DecimalText()
    dead_band = models.PositiveIntegerField(null=True, blank=True)
    """µHz. None for that of the Rules."""
    step = models.PositiveSmallIntegerField()
    """The declared seconds between its samples."""

    class Meta:
        ordering = ["first_date", "serial"]

    def __str__(self) -> str:
        return f"{self.unit} / {self.block}, {self.first_date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring-equipment", args=[self.block.unit_id])

    @property
    def unit(self) -> ReserveUnit:
        return self.block.unit

    @property
    def days(self) -> tuple[date, date]:
        return self.first_date, LAST_DATE

    @property
    def own_dead_band(self) -> int:
        return self.equipment().dead_band_under(constants_on(self.first_date))

    def equipment(self, ordered_dead_band: int | None = None) -> Equipment:
        dead_band = self.dead_band if ordered_dead_band is None else ordered_dead_band
        return Equipment(nominal=self.nominal, droop=self.droop, dead_band=dead_band)


class DeadBandOrder(AppendOnly, Entry):
    """The operator's order for another dead band (annex 6, 10). It covers whole hours."""

    unit = models.ForeignKey(ReserveUnit, models.PROTECT, related_name="orders")
    block = models.ForeignKey(Block, models.PROTECT, null=True, blank=True, related_name="+")
    """None for all of them."""
    serial = models.PositiveIntegerField()
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField(null=True, blank=True)
    dead_band = models.PositiveIntegerField(null=True, blank=True)
    """µHz. None lifts earlier orders."""
    reference = models.CharField(max_length=200)

    class Meta:
        ordering = ["serial"]

    def __str__(self) -> str:
        return f"{self.unit}, {self.starts_at.astimezone(KYIV):%d.%m.%Y %H:%M}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring-equipment", args=[self.unit_id])

    @property
    def days(self) -> tuple[date, date]:
        last = kyiv_date(self.ends_at - timedelta.resolution) if self.ends_at else LAST_DATE
        return kyiv_date(self.starts_at), last

    def covers(self, hour: TradingHour) -> bool:
        return self.starts_at <= hour.starts_at and (self.ends_at is None or hour.starts_at < self.ends_at)
