from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet
from django.shortcuts import get_object_or_404

from balancing.parties.models import Market, Party
from balancing.rules.statement import Period
from core.accounts.models import User
from core.accounts.roles import Permission
from core.accounts.selectors import members_with, seen_by
from core.db.locks import lock
from core.db.search import containing

PARTIES_A_PIECE = 50


def all_parties() -> QuerySet[Party]:
    return Party.objects.select_related("provider").order_by("provider__name", "role", "pk")


def parties_for(user: User, *, text: str = "", role: str = "") -> QuerySet[Party]:
    rows = seen_by(user, all_parties())
    if text:
        rows = rows.filter(containing(text, "provider__name", "provider__eic", "provider__edrpou"))
    return rows.filter(role=role) if role else rows


def party_for(user: User, party_id: UUID) -> Party:
    return get_object_or_404(parties_for(user), pk=party_id)


def during(period: Period) -> Q:
    """Of dated rows: those that count on any of its days."""
    return Q(first_date__lte=period.last_date) & (Q(last_date=None) | Q(last_date__gte=period.first_date))


def held(party_ids: Iterable[UUID | str]) -> list[Party]:
    """Lock them, all in one order."""
    ids = sorted({str(each) for each in party_ids})
    for some in in_pieces(ids, 500):
        lock(some[0], then=some[1:])
    return list(all_parties().filter(pk__in=ids))


def in_pieces(ids: Iterable[Any], size: int = PARTIES_A_PIECE) -> Iterator[list[str]]:
    texts = [str(each) for each in ids]
    return (texts[start : start + size] for start in range(0, len(texts), size))


def accountants_of(parties: Sequence[Party]) -> dict[Party, list[User]]:
    people = defaultdict(list)
    for user in members_with(Permission.ACCOUNT, company_ids=[each.provider_id for each in parties]):
        people[user.company_id].append(user)
    return {party: people[party.provider_id] for party in parties}


def special_accounts() -> list[str]:
    return list(Market.objects.values_list("special_iban", flat=True))
