"""Money across decades."""

from collections.abc import Iterable
from datetime import datetime
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple, Self
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from auctions.awards.binding import offered_and_won
from billing.payments.account import Account, with_accounts
from core.rules.amounts import rounded_text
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
    def of(cls, accounts: Iterable[Account]) -> Self:
        rows = [(a.owed.net, a.due, a.paid, a.outstanding, a.overdue, a.overpaid) for a in accounts]
        return cls._make(sum(row[index] for row in rows) for index in range(len(cls._fields)))


class Balance(NamedTuple):
    provider: Provider
    money: Money


def accounts(settlements: QuerySet[Settlement], *, now: datetime) -> list[Account]:
    rows = with_accounts(settlements.select_related("provider")).order_by(
        "provider__name", "provider", "first_date"
    )
    return [Account.of(settlement, now) for settlement in rows]


def balances(rows: Iterable[Account]) -> list[Balance]:
    grouped = groupby(rows, lambda account: account.case.provider)
    return [Balance(provider, Money.of(own)) for provider, own in grouped]


def provider_money(provider_id: UUID, *, now: datetime) -> Money:
    """One provider's revenue and money outstanding, from its signed acts."""
    return Money.of(accounts(Settlement.objects.filter(provider=provider_id), now=now))


def percent(part: int, whole: int) -> str | None:
    return rounded_text(Fraction(100 * part, whole), 1) if whole else None


def performance(provider_id: UUID, *, now: datetime) -> dict[str, Any]:
    auctions = [
        {
            "id": row["result__auction"],
            "number": row["result__auction__number"],
            "title": row["result__auction__title"],
            "offered_mwh": row["offered"],
            "won_mwh": row["won"],
            "win_rate": percent(row["won"], row["offered"]),
            "value": row["worth"],
        }
        for row in offered_and_won(provider_id)
    ]
    won, offered = (sum(row[key] for row in auctions) for key in ("won_mwh", "offered_mwh"))
    return {
        "win_rate": percent(won, offered),
        "money": provider_money(provider_id, now=now),
        "auctions": auctions,
    }


def balances_workbook(rows: list[Account]) -> bytes:
    titles = [_("Revenue without VAT"), _("Owed"), _("Paid"), _("Outstanding"), _("Overdue"), _("Overpaid")]
    money = [Heading(title, 2) for title in titles]
    decades = (
        (each.case.provider.name, each.case.first_date, str(each.stage.label), *Money.of([each]))
        for each in rows
    )
    providers = ((provider.name, provider.edrpou, *sums) for provider, sums in balances(rows))
    return to_xlsx(
        Sheet(_("Providers"), [_("Provider"), _("EDRPOU code"), *money], providers),
        Sheet(_("Decades"), [_("Provider"), _("Decade"), _("Stage"), *money], decades),
    )
