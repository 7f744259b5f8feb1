"""Money across decades."""

from collections.abc import Iterable
from datetime import date, datetime
from itertools import groupby
from typing import Any, NamedTuple, Self
from uuid import UUID

from django.db.models import Q, QuerySet, Sum
from django.utils.translation import gettext as _

from auctions.overview.models import ProviderDay
from auctions.rules.competition import percent
from billing.balances.positions import Position, positions
from billing.ledger.models import Book, Posting
from billing.ledger.selectors import owing_on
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
        return cls.total(map(cls._of_one, decades))

    @classmethod
    def total(cls, rows: Iterable[tuple[int, ...]]) -> Self:
        return cls._make(map(sum, zip([0] * len(cls._fields), *rows, strict=True)))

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


def summed_balances(
    settlements: QuerySet[Settlement], *, day: date, now: datetime
) -> tuple[list[Balance], list[Position]]:
    """As `balances`, with the decades that aren't square. Years of paid ones are summed in the ledger."""
    postings = Posting.objects.filter(case__in=settlements.values("pk"), date__lte=day)
    # No act is signed yet, or a correction is under way.
    is_open = Q(pays_vat=None) | Q(supported_gross__isnull=False) | Q(uncontested_gross__isnull=False)
    ids = list(settlements.filter(is_open | Q(pk__in=owing_on(day))).values_list("pk", flat=True))
    unsettled = positions(Settlement.objects.filter(pk__in=ids), day=day, now=now)
    square = postings.filter(book__in=[Book.PURCHASES, Book.VAT]).exclude(case__in=ids)
    booked = {row[:2]: int(row[2]) for row in square.values_list("company", "book").annotate(Sum("amount"))}
    found = []
    for provider in Provider.objects.filter(pk__in=settlements.values("provider")).order_by("name", "pk"):
        net = booked.get((provider.pk, Book.PURCHASES), 0)
        gross = net + booked.get((provider.pk, Book.VAT), 0)
        rest = Money.of(each for each in unsettled if each.case.provider_id == provider.pk)
        found.append(Balance(provider, Money.total([Money(net, gross, gross, 0, 0, 0), rest])))
    return found, unsettled


def provider_money(provider_id: UUID, *, now: datetime) -> Money:
    """One provider's revenue and money outstanding, from its signed acts."""
    decades = Settlement.objects.filter(provider=provider_id)
    return Money.total(each.money for each in summed_balances(decades, day=kyiv_date(now), now=now)[0])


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
