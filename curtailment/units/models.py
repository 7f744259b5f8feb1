"""Green producers' units. What a unit is rated at and paid are dated, so that past months keep theirs."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.cases.models import Entry
from core.db.fields import DecimalText
from core.db.models import AppendOnly, Model
from providers.register.models import Provider

PERIODS = (1, 5, 10, 15, 30, 60)


def kilo(value: int) -> Decimal:
    """Watts as kW, or watt-hours as kWh, without trailing zeros."""
    return Decimal(f"{Decimal(value).scaleb(-3).normalize():f}")


class Technology(models.TextChoices):
    SOLAR = "solar", _("Solar")
    WIND = "wind", _("Wind")


class GreenUnit(Model):
    provider = models.ForeignKey(Provider, models.PROTECT, related_name="green_units")
    code = models.CharField(max_length=40, unique=True)
    name = models.CharField(max_length=200)
    technology = models.CharField(max_length=10, choices=Technology)
    last_date = models.DateField(null=True, blank=True)
    """In service, if it was closed or sold."""

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("green-unit", args=[self.pk])

    def rating_on(self, day: date) -> "Rating":
        """The first one holds for earlier months too."""
        ratings = list(self.ratings.all())
        since = max(day, ratings[0].first_date)
        return [each for each in ratings if each.first_date <= since][-1]

    def serves_on(self, day: date) -> bool:
        """From its first tariff to its last day."""
        return self.tariff_on(day) is not None and day <= (self.last_date or day)

    def tariff_on(self, day: date) -> "Tariff | None":
        return next((each for each in reversed(self.tariffs.all()) if each.first_date <= day), None)


class Dated(Entry):
    """Of two with one date, the later entry corrects the earlier."""

    first_date = models.DateField()
    serial = models.PositiveIntegerField()

    class Meta:
        abstract = True
        ordering = ["first_date", "serial"]

    def __str__(self) -> str:
        return self.first_date.isoformat()


class Rating(AppendOnly, Dated):
    """It starts on a month's first day, since a month is calculated with one."""

    unit = models.ForeignKey(GreenUnit, models.PROTECT, related_name="ratings")
    installed = models.BigIntegerField()
    """Watts."""
    ramp_kw_per_min = DecimalText()
    period_minutes = models.PositiveSmallIntegerField()
    references = models.JSONField(default=list)
    """The names of the inverters or turbines that are metered apart and left running."""

    @property
    def installed_kw(self) -> Decimal:
        return kilo(self.installed)


class Tariff(AppendOnly, Dated):
    unit = models.ForeignKey(GreenUnit, models.PROTECT, related_name="tariffs")
    price = models.BigIntegerField()
    """Kopecks per MWh, without VAT."""
    is_auction_price = models.BooleanField(default=False)
