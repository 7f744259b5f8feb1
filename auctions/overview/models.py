"""Published results, summed once. These are no legal records: `summing` makes them again when a version changes.

Volumes are sums over hours, and values are kopecks at the offered prices, without VAT.
"""

from collections.abc import Iterable
from typing import Any

from django.db import models

from auctions.details.models import Auction
from auctions.rules.outcome import weighted_price
from core.db.models import Model
from providers.admission.models import CrossSection
from providers.register.models import Provider, Unit

WINNERS_NAMED = 3
PROVIDER_SUMS = ("offered_mwh", "accepted_mwh", "value", "indispensable_hours")


def sums_of(names: Iterable[str]) -> list[Any]:
    return [models.Sum(name) for name in names]


class AuctionTotals(Model):
    """The only row of an auction whose offers are still confidential. It then has volumes alone."""

    auction = models.OneToOneField(Auction, models.CASCADE, related_name="totals")
    basis = models.TextField()
    """What was summed, so that the same isn't summed twice."""
    need_mwh = models.BigIntegerField()
    offered_mwh = models.BigIntegerField()
    accepted_mwh = models.BigIntegerField()
    peak_mw = models.BigIntegerField()
    """The most that was accepted in one hour."""
    value = models.BigIntegerField(null=True)
    bidders = models.PositiveIntegerField(null=True)
    winners = models.JSONField(default=list)
    """[{"id", "name", "accepted_mwh"}…], the largest first."""

    def __str__(self) -> str:
        return str(self.auction)

    @property
    def is_disclosed(self) -> bool:
        return self.value is not None

    @property
    def shortfall_mwh(self) -> int:
        return self.need_mwh - self.accepted_mwh

    @property
    def weighted_price(self) -> int | None:
        return None if self.value is None else weighted_price(self.value, self.accepted_mwh)

    @property
    def largest_winners(self) -> list[dict[str, object]]:
        return self.winners[:WINNERS_NAMED]

    @property
    def other_winners(self) -> int:
        return len(self.winners[WINNERS_NAMED:])


class Dated(Model):
    """What a reader chooses rows by."""

    date = models.DateField(db_index=True)
    cross_section = models.ForeignKey(
        CrossSection, models.CASCADE, null=True, related_name="+", db_index=False
    )

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.date.isoformat()


class MarketDay(Dated):
    auction = models.ForeignKey(Auction, models.CASCADE, related_name="market_days")
    decade = models.DateField()
    """Its first day. Months are added up from decades, which cost prices go by."""
    need_mwh = models.BigIntegerField()
    """Without what an earlier auction has asked for already, and left uncovered."""
    offered_mwh = models.BigIntegerField()
    accepted_mwh = models.BigIntegerField()
    value = models.BigIntegerField()
    highest_price = models.BigIntegerField(null=True)
    hours = models.PositiveSmallIntegerField()
    indispensable_hours = models.PositiveSmallIntegerField()
    gas_mwh = models.BigIntegerField()
    gas_value = models.BigIntegerField()
    """These two are of awards on gas, and only under an edition that pays no more than the cost price."""
    hourly = models.JSONField()
    """The fields of `selectors.MarketHour` from `hour` on, for each hour."""


class ProviderSums(Dated):
    offered_mwh = models.BigIntegerField()
    accepted_mwh = models.BigIntegerField()
    value = models.BigIntegerField()
    indispensable_hours = models.PositiveIntegerField()

    class Meta:
        abstract = True


class ProviderDay(ProviderSums):
    auction = models.ForeignKey(Auction, models.CASCADE, related_name="provider_days")
    provider = models.ForeignKey(Provider, models.CASCADE, related_name="+", db_index=False)

    class Meta:
        indexes = [models.Index(fields=["provider", "date"])]


class ProviderMonth(ProviderSums):
    """The days of a month added up, so that years of them are read as fast as one month. Dated the 1st."""

    provider = models.ForeignKey(Provider, models.CASCADE, related_name="+")


class Pattern(Dated):
    """What a screen of `rules.screens` found on one day, with the hour that shows it."""

    auction = models.ForeignKey(Auction, models.CASCADE, related_name="+")
    hours = models.PositiveSmallIntegerField()
    hour = models.PositiveSmallIntegerField()
    version = models.PositiveIntegerField()
    """Of the results that stood for that hour."""

    class Meta:
        abstract = True


class SamePricesDay(Pattern):
    provider = models.ForeignKey(Provider, models.CASCADE, related_name="+", db_index=False)
    rival = models.ForeignKey(Provider, models.CASCADE, related_name="+", db_index=False)
    same_prices = models.PositiveIntegerField()
    compared_prices = models.PositiveIntegerField()
    price = models.BigIntegerField()


class HeldBackDay(Pattern):
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="+", db_index=False)
    held_mwh = models.BigIntegerField()
    possible_mw = models.PositiveIntegerField()
    offered_mw = models.PositiveIntegerField()
