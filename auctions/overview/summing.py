"""Sums an auction's published results for the market's pages, whenever another version comes to stand."""

import logging
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

import numpy as np
from django.db import transaction
from django.db.models import Q

from auctions.awards.holdings import reigns_of
from auctions.awards.selectors import outcome_of, published_results
from auctions.details.models import Auction
from auctions.overview import reruns, screening
from auctions.overview.models import (
    PROVIDER_SUMS,
    AuctionTotals,
    HeldBackDay,
    MarketDay,
    ProviderDay,
    ProviderMonth,
    SamePricesDay,
    sums_of,
)
from auctions.overview.scope import month_end
from auctions.rules.as_stood import Stood, as_stood
from auctions.rules.competition import Rivalry, hhi
from core.db.locks import lock
from core.rules.plant import Fuel
from core.rules.trading_time import Decade

logger = logging.getLogger(__name__)

FORMAT = "rezerv-sums/1"
"""Raise it when the sums change their meaning, and the next start makes them all again."""
_SUMMING = "summing the market"


def follow_results(auction: Auction, *, at: datetime) -> None:
    if not sum_auction(auction):
        return
    affected = reruns.counted_after(auction)
    if auction.edition.sealed_until_final and auction.first_final_at:
        # Until now its awards couldn't excuse a unit that offered less in a later auction.
        first_date, last_date = auction.period
        affected |= Q(
            first_date__lte=last_date, last_date__gte=first_date, gate_closes_at__gt=auction.gate[1]
        )
    for other in Auction.objects.filter(affected, totals__value__isnull=False).order_by("published_at"):
        sum_auction(other, again=True)


def sum_missing() -> None:
    """For results that an earlier release published. One that can't be read doesn't stop the platform."""
    published = Auction.objects.filter(appeal_deadline__isnull=False)
    missing = published.exclude(totals__basis__startswith=f"{FORMAT} ").order_by("gate_closes_at")
    for auction_id in list(missing.values_list("pk", flat=True)):
        try:
            with transaction.atomic():
                sum_auction(Auction.objects.get(pk=auction_id))
        except Exception:
            logger.exception("The results of auction %s are left out of the market's figures", auction_id)


def sum_auction(auction: Auction, *, again: bool = False) -> bool:
    """In a transaction. False if nothing has changed since the last time."""
    lock(_SUMMING)
    results = list(published_results(auction))
    in_force, is_disclosed = reigns_of(results), hasattr(results[-1], "disclosure")
    basis = f"{FORMAT} {'disclosed' if is_disclosed else 'sealed'} {[each.number for each in in_force]}"
    finals = [each for each in results if hasattr(each, "finality")]
    forfeited = sorted(finals[-1].forfeits) if finals else []
    basis += f" {forfeited}"
    if not again and AuctionTotals.objects.filter(auction=auction, basis=basis).exists():
        return False

    outcomes = {each.number: outcome_of(results[each.number - 1]) for each in in_force}
    stood = as_stood(outcomes, in_force, forfeited=forfeited)
    rivalry = Rivalry(stood.outcome)
    totals = _volumes(rivalry) | (_winners(rivalry) if is_disclosed else {})
    AuctionTotals.objects.update_or_create(auction=auction, defaults={"basis": basis, **totals})
    if is_disclosed:
        _store_days(auction, stood, rivalry)
        for month in {day.replace(day=1) for day in auction.period}:
            sum_month(month)
    return True


def sum_month(month: date) -> None:
    days = ProviderDay.objects.filter(date__range=(month, month_end(month)))
    rows = days.values_list("cross_section", "provider").annotate(*sums_of(PROVIDER_SUMS))
    ProviderMonth.objects.filter(date=month).delete()
    ProviderMonth.objects.bulk_create(
        ProviderMonth(
            date=month,
            cross_section_id=section,
            provider_id=provider,
            **dict(zip(PROVIDER_SUMS, sums, strict=True)),
        )
        for section, provider, *sums in rows
    )


def _volumes(rivalry: Rivalry) -> dict[str, Any]:
    """Sums of the hourly totals, which every edition publishes."""
    return {
        "need_mwh": int(rivalry.need_mw.sum()),
        "offered_mwh": int(rivalry.offered_mw.sum()),
        "accepted_mwh": int(rivalry.accepted_mw.sum()),
        "peak_mw": int(rivalry.accepted_mw.sum(axis=0).max()),
    }


def _winners(rivalry: Rivalry) -> dict[str, Any]:
    won = dict(zip(rivalry.provider_ids, rivalry.accepted_mw.sum(axis=1).tolist(), strict=True))
    largest = sorted(filter(won.get, won), key=lambda each: (-won[each], rivalry.names[each]))
    return {
        "value": int(rivalry.value.sum()),
        "bidders": int(rivalry.offered_mw.any(axis=1).sum()),
        "winners": [{"id": each, "name": rivalry.names[each], "accepted_mwh": won[each]} for each in largest],
    }


def _store_days(auction: Auction, stood: Stood, rivalry: Rivalry) -> None:
    found: dict[Any, Iterator[dict[str, Any]]] = {
        MarketDay: _market_days(auction, stood, rivalry),
        ProviderDay: _provider_days(rivalry),
        SamePricesDay: screening.same_price_days(stood, rivalry),
        HeldBackDay: screening.held_back_days(auction, stood, rivalry),
    }
    for model, rows in found.items():
        model.objects.filter(auction=auction).delete()
        model.objects.bulk_create(
            (model(auction=auction, cross_section_id=auction.cross_section_id, **row) for row in rows),
            batch_size=500,
        )


def _market_days(auction: Auction, stood: Stood, rivalry: Rivalry) -> Iterator[dict[str, Any]]:
    outcome, has_cost_price = stood.outcome, auction.edition.cost_price is not None
    is_gas = np.array([has_cost_price and each.fuel == Fuel.GAS for each in outcome.bidders], dtype=bool)
    gas_mw = outcome.accepted_mw * is_gas[outcome.offer]
    bidders = np.count_nonzero(rivalry.offered_mw, axis=0).tolist()
    indispensable = rivalry.is_indispensable.sum(axis=0).tolist()
    repeated = reruns.repeated_mw(auction)
    hourly = [
        (
            hour.hour, stood.versions[slot], hour.need_mw, repeated[slot], hour.offered_mw, hour.accepted_mw,
            hour.marginal_price, hour.weighted_price, outcome.value_by_hour[slot],
            bidders[slot], hhi(rivalry.accepted_mw[:, slot].tolist()), indispensable[slot],
        )
        for slot, hour in enumerate(outcome.hours)
    ]  # fmt: skip
    for day in rivalry.days:
        hours, steps = outcome.hours[day], (outcome.slot >= day.start) & (outcome.slot < day.stop)
        yield {
            "date": hours[0].date,
            "decade": Decade.containing(hours[0].date).first_date,
            "need_mwh": sum(hour.need_mw for hour in hours) - sum(repeated[day]),
            "offered_mwh": sum(hour.offered_mw for hour in hours),
            "accepted_mwh": sum(hour.accepted_mw for hour in hours),
            "value": sum(outcome.value_by_hour[day]),
            "highest_price": max(
                (hour.marginal_price or 0 for hour in hours if hour.accepted_mw), default=None
            ),
            "hours": sum(1 for hour in hours if hour.need_mw),
            "indispensable_hours": sum(map(bool, indispensable[day])),
            "gas_mwh": int(gas_mw[steps].sum()),
            "gas_value": int(gas_mw[steps] @ outcome.price[steps]),
            "hourly": hourly[day],
        }


def _provider_days(rivalry: Rivalry) -> Iterator[dict[str, Any]]:
    tables = np.stack([rivalry.offered_mw, rivalry.accepted_mw, rivalry.value, rivalry.is_indispensable])
    for day in rivalry.days:
        place = {"date": rivalry.outcome.need[day.start].date}
        for provider_id, sums in zip(
            rivalry.provider_ids, tables[..., day].sum(axis=2).T.tolist(), strict=True
        ):
            if any(sums):
                yield {**place, "provider_id": provider_id, **dict(zip(PROVIDER_SUMS, sums, strict=True))}
