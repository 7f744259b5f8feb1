from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from uuid import UUID

from django.db.models import BigIntegerField, Max, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce
from django.shortcuts import get_object_or_404

from balancing.guarantees.models import Assessment, Instrument
from balancing.parties.models import Party, Side
from balancing.parties.selectors import during, parties_for
from balancing.rules.statement import Period
from core.accounts.models import User
from core.rules.trading_time import LAST_DATE


def instruments() -> QuerySet[Instrument]:
    """A claim takes its sum from the moment it is made, unless it comes to nothing."""
    stands = Q(claims__returned_date=None) & (
        Q(claims__cancelled_at=None) | Q(claims__paid_date__isnull=False)
    )
    claimed = Coalesce(Sum("claims__amount", filter=stands), 0, output_field=BigIntegerField())
    return Instrument.objects.annotate(**{"claimed": claimed}).order_by(*Instrument._meta.ordering or ())


def live_instruments(party_ids: Collection[UUID], *, since: date) -> dict[UUID, list[Instrument]]:
    """Those that are neither released nor expired before that day."""
    found = defaultdict(list)
    for each in instruments().filter(party__in=party_ids, released_at=None).exclude(last_date__lt=since):
        found[each.party_id].append(each)
    return found


def valid_on(day: date, live: Iterable[Instrument]) -> list[Instrument]:
    return [each for each in live if each.first_date <= day <= (each.last_date or day) and each.left > 0]


def cover_on(day: date, live: Iterable[Instrument]) -> int:
    """F."""
    return sum(each.left for each in valid_on(day, live))


def latest_assessments(party_ids: Collection[UUID]) -> dict[UUID, Assessment]:
    own = Assessment.objects.filter(party=OuterRef("pk")).order_by("-trading_date", "-serial")
    latest = Party.objects.filter(pk__in=party_ids).values(latest=Subquery(own.values("pk")[:1]))
    return {each.party_id: each for each in Assessment.objects.filter(pk__in=latest)}


def last_trading_date() -> date | None:
    return Assessment.objects.aggregate(last=Max("trading_date"))["last"]


def standing_assessments() -> QuerySet[Assessment]:
    """The last of each party's day."""
    later = Assessment.objects.filter(party=OuterRef("party"), trading_date=OuterRef("trading_date"))
    return Assessment.objects.filter(serial=Subquery(later.order_by("-serial").values("serial")[:1]))


def limits_for(user: User, day: date | None) -> QuerySet[Assessment]:
    rows = standing_assessments().filter(trading_date=day or LAST_DATE).select_related("party__provider")
    rows = rows if user.is_operator else rows.filter(party__in=parties_for(user))
    return rows.order_by("party__provider__name", "party")


def unchecked(user: User, day: date | None) -> QuerySet[Party]:
    """The BRPs that have no limit for the day, as when 30 days' prices are missing."""
    groups = parties_for(user, role=Side.BRP).exclude(assessments__trading_date=day or LAST_DATE)
    return groups.filter(during(Period(day, day))) if day else groups


def assessment_of(party: Party, day: date | None) -> Assessment | None:
    """For that trading day, or else the latest."""
    rows = party.assessments.filter(trading_date=day) if day else party.assessments.all()
    return rows.order_by("trading_date", "serial").last()


def assessment_for(user: User, assessment_id: UUID) -> Assessment:
    return get_object_or_404(Assessment, pk=assessment_id, party__in=parties_for(user))
