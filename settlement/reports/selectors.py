"""Money across decades."""

from collections.abc import Iterable
from datetime import datetime
from itertools import groupby
from typing import Any, NamedTuple, Self
from uuid import UUID

from django.db.models import Sum
from django.utils.translation import gettext as _

from auctions.overview.models import ProviderDay
from auctions.rules.competition import percent
from billing.balances.positions import Position, positions
from core.rules.trading_time import kyiv_date
from core.tables import Heading, Sheet, to_xlsx
from providers.register.models import Provider
from settlement.decades.models import Settlement


class Money(NamedTuple):
    """Kopecks. All but the revenue are with VAT."""

    revenue: int
    owed: int
    paid: int
    outstanding: int
    overdue: int
    overpaid: int

    @classmethod
    def of(cls, decades: Iterable[Position]) -> Self:
        rows = [cls._of_one(each) for each in decades]
        return cls._make(sum(row[index] for row in rows) for index in range(len(cls._fields)))

    @classmethod
    def _of_one(cls, decade: Position) -> Self:
        """What a pending correction withholds is known only for today."""
        account, owed, paid = decade.account, decade.owed, decade.paid
        if decade.is_current:
            return cls(owed.net, account.due, paid, account.outstanding, account.overdue, account.overpaid)
        overdue = sum(claim.amount for claim in decade.claims if claim.days_late)
        return cls(owed.net, owed.gross, paid, max(owed.gross - paid, 0), overdue, max(paid - owed.gross, 0))


class Balance(NamedTuple):
    provider: Provider
    money: Money


def balances(rows: Iterable[Position]) -> list[Balance]:
    grouped = groupby(rows, lambda decade: decade.case.provider)
    return [Balance(provider, Money.of(own)) for provider, own in grouped]


def provider_money(provider_id: UUID, *, now: datetime) -> Money:
    """One provider's revenue and money outstanding, from its signed acts."""
    return Money.of(positions(Settlement.objects.filter(provider=provider_id), day=kyiv_date(now), now=now))


def performance(provider_id: UUID, *, now: datetime) -> dict[str, Any]:
    """`auctions` is a query, whose rows go through `with_win_rates`."""
    days = ProviderDay.objects.filter(provider=provider_id, auction__first_final_at__isnull=False)
    sums = {"offered": Sum("offered_mwh", default=0), "won": Sum("accepted_mwh", default=0)}
    totals, rows = days.aggregate(**sums), days.values_list("auction", "auction__number", "auction__title")
    return {
        "win_rate": percent(int(totals["won"]), int(totals["offered"])),
        "money": provider_money(provider_id, now=now),
        "auctions": rows.annotate(**sums, worth=Sum("value")).order_by("-auction__number"),
    }


def with_win_rates(rows: Iterable[Any]) -> list[dict[str, Any]]:
    names = ("id", "number", "title", "offered_mwh", "won_mwh", "value")
    auctions = [dict(zip(names, (*row[:3], *map(int, row[3:])), strict=True)) for row in rows]
    return [each | {"win_rate": percent(each["won_mwh"], each["offered_mwh"])} for each in auctions]


def balances_workbook(rows: list[Position]) -> bytes:
    titles = [_("Revenue without VAT"), _("Owed"), _("Paid"), _("Outstanding"), _("Overdue"), _("Overpaid")]
    money = [Heading(title, 2) for title in titles]
    decades = (
        (each.case.provider.name, each.case.first_date, str(each.account.stage.label), *Money.of([each]))
        for each in rows
    )
    stage = _("Stage") if all(each.is_current for each in rows) else _("Stage today")
    providers = ((provider.name, provider.edrpou, *sums) for provider, sums in balances(rows))
    return to_xlsx(
        Sheet(_("Providers"), [_("Provider"), _("EDRPOU code"), *money], providers),
        Sheet(_("Decades"), [_("Provider"), _("Decade"), stage, *money], decades),
    )
