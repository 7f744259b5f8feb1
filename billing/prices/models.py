"""Prices may be mended, since each act copies those that it used and the audit log keeps the rest."""

from datetime import date

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from billing.rules.day_ahead import Trade, weighted_price
from core.db.fields import DecimalText
from core.db.models import Model
from core.rules.refusals import BadInput
from core.rules.trading_time import Decade


class Rate(Model):
    """In force from its date until the next of its kind."""

    class Kind(models.TextChoices):
        GAS_CAP = "gas_cap", _("Gas price cap")
        VAT = "vat", _("VAT rate")

    recorded_as = "settlement.rate"

    kind = models.CharField(max_length=10, choices=Kind)
    first_date = models.DateField()
    value = DecimalText()
    """UAH/m³ without VAT, or per cent."""
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["kind", "-first_date"]
        constraints = [
            models.UniqueConstraint(fields=["kind", "first_date"], name="one_rate_a_kind_and_date")
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.first_date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return reverse("settlement-prices")


class DayAhead(Model):
    """One decade of the day-ahead market."""

    recorded_as = "settlement.dayahead"

    first_date = models.DateField(unique=True)
    price = models.BigIntegerField(null=True, blank=True)
    """DAM in kopecks per MWh, once an officer has set it."""
    source = models.CharField(max_length=300, blank=True)
    days = models.JSONField(default=dict)
    """{ISO date: [[kopecks per MWh, watt-hours traded] for each trading hour]}."""

    class Meta:
        ordering = ["-first_date"]

    def __str__(self) -> str:
        return f"{self.first_date:%d}–{self.decade.last_date:%d.%m.%Y}"

    def get_absolute_url(self) -> str:
        return reverse("settlement-prices")

    @property
    def decade(self) -> Decade:
        return Decade(self.first_date)

    @property
    def trades(self) -> dict[tuple[date, int], Trade]:
        return {
            (date.fromisoformat(day), hour): Trade(*trade)
            for day, trades in self.days.items()
            for hour, trade in enumerate(trades, 1)
        }

    @property
    def computed_price(self) -> int | None:
        try:
            return weighted_price(self.decade, self.trades)
        except BadInput:
            return None
