"""Reads parties' months from the database, many at a time."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from typing import Any
from uuid import UUID

from django.db.models import Q

from balancing.inputs.models import PartyDays, StoredSeries
from balancing.parties.models import BalancingUnit, Membership, Party, Point
from balancing.parties.selectors import all_parties, during, in_pieces
from balancing.rules.groups import Days, Group, Member, Source
from balancing.rules.months import Month, month_of, pack, unpack
from balancing.rules.series import Input, Series
from balancing.rules.statement import Period
from core.rules.trading_time import LAST_DATE


def load_series(month: Month, codes: Collection[str], **only: Any) -> dict[tuple[Input, str], Series]:
    rows = StoredSeries.objects.filter(first_date=month.first_date, source__in=codes, **only)
    return {
        (Input(kind), source): Series(unpack(figures), *unpack(days))
        for kind, source, figures, days in rows.values_list("kind_code", "source", "figures", "days")
    }


def _sources(
    model: type[Point | BalancingUnit], owner: str, chosen: Q, month: Month
) -> dict[UUID, list[Source]]:
    rows = model.objects.filter(chosen, during(month.period)).order_by("code")
    sources = defaultdict(list)
    for owner_id, code, name, first, last in rows.values_list(
        owner, "code", "name", "first_date", "last_date"
    ):
        sources[owner_id].append(Source(code, name, Period(first, last or LAST_DATE)))
    return sources


def load_groups(parties: Sequence[Party], month: Month) -> dict[Party, Group]:
    memberships = Membership.objects.filter(during(month.period), party__in=parties)
    of_members = Q(member__in=memberships.values("member"))
    points, member_units = (_sources(model, "member", of_members, month) for model in (Point, BalancingUnit))
    units = _sources(BalancingUnit, "party", Q(party__in=parties), month)

    members: dict[UUID, dict[UUID, Member]] = defaultdict(dict)
    for each in memberships.select_related("member").order_by("member__code"):
        id = each.member_id
        new = Member(each.member.code, each.member.name, points=points[id], units=member_units[id])
        member = members[each.party_id].setdefault(id, new)
        member.days.append(each.days)
        member.trading_days += [each.days] * each.only_trades

    sources = [
        each.code for by_owner in (points, member_units, units) for own in by_owner.values() for each in own
    ]
    inputs = load_series(month, [*sources, *(each.code for own in members.values() for each in own.values())])
    return {
        party: Group(party.code, month, inputs, members[party.pk].values(), units[party.pk])
        for party in parties
    }


def refresh_days(party_ids: Iterable[UUID], month: Month) -> None:
    """After a change to their series or groups, under the lock `INPUTS`."""
    for some in in_pieces(party_ids, 100):
        groups = load_groups(list(all_parties().filter(pk__in=some)), month)
        PartyDays.objects.bulk_create(
            [
                PartyDays(party=party, first_date=month.first_date, rows=pack(group.days.rows))
                for party, group in groups.items()
            ],
            update_conflicts=True,
            unique_fields=["first_date", "party"],
            update_fields=["rows"],
        )


def load_days(period: Period, party_ids: Iterable[UUID] | None = None) -> dict[UUID, dict[date, Days]]:
    """By party, and the first day of each month that has data."""
    rows = PartyDays.objects.filter(
        first_date__range=(month_of(period.first_date).first_date, period.last_date)
    )
    if party_ids is not None:
        rows = rows.filter(party__in=party_ids)
    found: dict[UUID, dict[date, Days]] = defaultdict(dict)
    for party_id, first_date, packed in rows.values_list("party", "first_date", "rows"):
        found[party_id][first_date] = Days.of(unpack(packed))
    return found
